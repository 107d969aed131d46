#!/usr/bin/env bash
# What lstrie-bwa does around BWA-MEM: its index, its input, its output and its refusals.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_lstrie_bwa

simulate genome >ref.fa
simulate reads -v count=1000 -v size=150 ref.fa >reads.fq
simulate reads -v count=50 -v size=100 -v mates=r2.fq ref.fa >r1.fq
lstrie-bwa index ref.fa 2>log

records() { lstrie-bwa mem -v 1 "$@" | sed '/^@/d'; }
records ref.fa reads.fq >expected.sam

# A few reads fit two copies of a repeat equally well, and get a MAPQ of 0.
test_reads_map_to_their_origin() {
    awk '$5 > 0 {
             split($1, name, ":")
             start = $4 - 1 - ($6 ~ /^[0-9]+S/ ? $6 + 0 : 0)
             if ($3 != name[2] || start != name[3] || $2 != (name[4] == "-") * 16) print
             placed++
         }
         END { if (placed < 990) print "only " placed " reads are placed" }' expected.sam >wrong
    is_empty wrong
}

test_a_sparse_index_gives_the_same_records() {
    lstrie-bwa index --sparse 19 -p small ref.fa 2>log
    records small reads.fq >actual.sam
    same expected.sam actual.sam
    refused 1 'at least 19 bases.* asks for 17' lstrie-bwa mem -x pacbio small reads.fq
    is_empty ran.out
    refused 2 'from 8 to 128' lstrie-bwa index --sparse 7 ref.fa
}

test_threads_do_not_change_the_output() {
    records -t 3 ref.fa reads.fq >actual.sam
    same expected.sam actual.sam
}

test_the_index_is_one_file_and_needs_no_fasta() {
    mkdir own
    echo 'of another genome' | tee own/g.pac >before
    gzip <ref.fa | lstrie-bwa index -t 2 -p own/g - 2>log
    [[ $(echo own/*) == 'own/g.lsti own/g.pac' ]] || fail "index left $(echo own/*)"
    same before own/g.pac
    records own/g reads.fq >actual.sam
    same expected.sam actual.sam
    records own/g.lsti reads.fq >actual.sam
    same expected.sam actual.sam
}

test_empty_and_tiny_sequences_shift_nothing() {
    { printf '>none\n>tiny\nACG\n>gap\nNN\n' && cat ref.fa && echo '>last'; } >odd.fa
    lstrie-bwa index odd.fa 2>log
    records odd.fa reads.fq >actual.sam
    same expected.sam actual.sam
}

test_reads_are_taken_as_people_have_them() {
    sed -e '2~4y/ACGT/acgu/' -e 's/$/\r/' reads.fq | gzip | records ref.fa - >actual.sam
    same expected.sam actual.sam
}

test_reads_without_seeds_are_unmapped() {
    printf '>short\nACGT\n>unknown\nNNNNNNNNNNNNNNNNNNNNNNNN\n>gapped\nAC-G.T\n' >poor.fa
    records ref.fa poor.fa | cut -f 1,2,10 >actual
    printf 'short\t4\tACGT\nunknown\t4\tNNNNNNNNNNNNNNNNNNNNNNNN\ngapped\t4\tACNGNT\n' >expected
    same expected actual
    [[ -z $(records ref.fa /dev/null) ]] || fail 'no reads give records'
}

test_bad_reads_are_refused_and_leave_no_output() {
    gzip <reads.fq >whole.fq.gz
    head -c 20000 whole.fq.gz >cut.fq.gz
    refused 1 'cut\.fq\.gz' lstrie-bwa mem -K 1000 -o out.sam ref.fa cut.fq.gz
    [[ ! -e out.sam ]] || fail 'half a result was left behind'
    echo earlier | tee out.sam >before
    refused 1 'cut\.fq\.gz' lstrie-bwa mem -K 1000 -o out.sam ref.fa cut.fq.gz
    same before out.sam
    refused 1 'absent\.fq' lstrie-bwa mem ref.fa absent.fq
}

test_files_of_mates_must_match() {
    head -n 196 r2.fq >fewer.fq
    refused 1 'r1\.fq: line 197: .* fewer\.fq has ended' lstrie-bwa mem ref.fa r1.fq fewer.fq
    refused 1 'r1\.fq: line 197: .* fewer\.fq has ended' lstrie-bwa mem ref.fa fewer.fq r1.fq
    tail -n +5 r2.fq >shifted.fq
    refused 1 'shifted\.fq: line 1: .* not the mate' lstrie-bwa mem ref.fa r1.fq shifted.fq
}

test_unsuitable_references_are_refused() {
    refused 1 'no absent.fa.lsti and no absent.fa.pac' lstrie-bwa mem absent.fa reads.fq
    refused 1 'r1.fq: this is FASTQ, where the reference' lstrie-bwa mem r1.fq r2.fq
    printf '>p\nMEEPQSDPSVEPPLSQETF\n' >protein.fa
    refused 1 'protein\.fa' lstrie-bwa index protein.fa
    refused 1 'protein\.fa: ' lstrie-bwa mem protein.fa reads.fq
    lstrie index --quiet protein.fa
    refused 1 'not of protein' lstrie-bwa mem protein.fa reads.fq
    cat ref.fa ref.fa >twice.fa
    lstrie-bwa index twice.fa 2>log
    refused 1 "two sequences are called 'chr1'" lstrie-bwa mem twice.fa reads.fq
    head -c 5000 ref.fa.lsti >cut.lsti
    refused 1 'cut\.lsti' lstrie-bwa mem cut reads.fq
}

test_a_stale_index_gets_a_warning() {
    cp ref.fa stale.fa
    cp ref.fa.lsti stale.fa.lsti
    touch -t 200001010000 stale.fa.lsti
    refused 0 'stale.fa.lsti is older than stale.fa' lstrie-bwa mem stale.fa r1.fq
}

test_the_output_never_replaces_an_input() {
    ln -f reads.fq link.fq
    local input
    for input in link.fq ref.fa ref.fa.lsti; do
        cp "$input" before
        refused 1 'would overwrite' lstrie-bwa mem -o "$input" ref.fa reads.fq
        same before "$input"
    done
}

test_a_failed_write_is_an_error_and_a_closed_pipe_a_quiet_one() {
    refused 1 'cannot write /dev/full' lstrie-bwa mem -o /dev/full ref.fa r1.fq
    if (trap '' PIPE && lstrie-bwa mem -v 1 ref.fa reads.fq 2>log | head -n 1 >first); then
        fail 'a run whose output was cut off passes for a success'
    fi
    is_empty log
}

test_the_header_records_the_command_on_one_line() {
    lstrie-bwa mem -v 1 -o out.sam -H $'@CO\ta' ref.fa r1.fq
    holds out.sam $'^@PG\tID:lstrie-bwa\t.*\tCL:[^\t]* -H @CO a ref.fa r1.fq$'
}

test_wrong_usage_is_named() {
    refused 2 "no command 'aln'" lstrie-bwa aln
    refused 2 'no option -Z' lstrie-bwa mem -Z ref.fa reads.fq
    refused 2 'no option --fast' lstrie-bwa mem --fast ref.fa reads.fq
    refused 2 '-k needs a value' lstrie-bwa mem ref.fa reads.fq -k
    refused 2 'one or two files' lstrie-bwa mem ref.fa
    refused 2 'give one with -p' lstrie-bwa index -
    local option
    for option in -k0 -k19x -t1.5 -c0 -O1,2,3 -E0 -rnan -A40 -I300,0 -xsolid -RID:a; do
        refused 2 "^lstrie-bwa: ${option:0:2} " lstrie-bwa mem "$option" ref.fa reads.fq
    done
}

test_the_plugin_is_found_in_a_moved_prefix_or_where_the_user_says() {
    mkdir -p prefix/bin prefix/lib/lstrie
    cp "$TOP_BUILDDIR/lstrie-bwa" prefix/bin
    LSTRIE_SEEDER=$plugin prefix/bin/lstrie-bwa mem ref.fa r1.fq >out.sam 2>log
    cp "$plugin" prefix/lib/lstrie
    prefix/bin/lstrie-bwa mem ref.fa r1.fq >out.sam 2>log
    refused 1 'cannot load the plugin' env LSTRIE_SEEDER=./absent.so lstrie-bwa mem ref.fa r1.fq
    refused 1 'not an lstrie plugin' \
        env LSTRIE_SEEDER="$TOP_BUILDDIR/.libs/liblstrie.so" lstrie-bwa mem ref.fa r1.fq
}

run_tests
