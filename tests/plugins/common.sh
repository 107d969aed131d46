# shellcheck shell=bash
# What the shell tests of the plugins share.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

plugin=$TOP_BUILDDIR/plugins/seeder/.libs/lstrie_seeder.so
unset LSTRIE_SEEDER

need_plugin() { [[ -f $plugin ]] || skip 'the plugin needs shared libraries, which are off'; }
need_lstrie_bwa() { [[ -x $TOP_BUILDDIR/lstrie-bwa ]] || skip 'configure did not find libbwa'; }

# simulate genome|reads [-v NAME=VALUE]... [FASTA]: see simulate.awk.
simulate() { awk -f "$TOP_SRCDIR/tests/plugins/simulate.awk" -v make="$1" "${@:2}"; }

# interleave FASTQ FASTQ: a record from each in turn.
interleave() { paste -d '\n' <(paste - - - - <"$1") <(paste - - - - <"$2") | tr '\t' '\n'; }
