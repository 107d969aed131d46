#!/usr/bin/env bash
# The help, wrong usage, and the agreement of the help with the man page and the completion.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
# shellcheck source=install/lstrie.bash
source "$TOP_SRCDIR/install/lstrie.bash"

commands=(index locate count amplicon smem mem kmers mappability watch shapes blocks extract stats
    check merge dot)
printf '>s\nGATTACA\n' >ref.fa

long_options() { grep -Eo -- '--[a-z][a-z-]+' | sort -u; }
options_in_help() { lstrie "$1" --help | grep -E '^  (-.,|   ) --' | cut -c 1-28; }

# manual_on COMMAND: its section of the man page, without roff's escapes.
manual_on() {
    sed 's/\\-/-/g' "$TOP_SRCDIR/install/lstrie.1" |
        awk -v command="$1" '/^\.S[HS]/ { inside = $3 == command } inside'
}

# complete_words WORD...: what the completion offers for the last word.
complete_words() {
    COMP_WORDS=(lstrie "$@")
    COMP_CWORD=$#
    _lstrie || true
    printf '%s\n' "${COMPREPLY[@]}"
}

test_every_help_fits_a_screen_and_ends_with_an_example() {
    local command
    for command in '' "${commands[@]}"; do
        exits 0 lstrie ${command:+"$command"} --help
        is_empty ran.err
        awk 'length > 80 || NR > 30' ran.out >overflow
        is_empty overflow
        tail -n 2 ran.out | tr '\n' ' ' >ending
        holds ending "^Example: .*lstrie $command"
    done
}

test_help_has_several_spellings() {
    lstrie locate --help >help
    exits 0 lstrie help locate && same help ran.out
    exits 0 lstrie locate ref.fa -p ACGT -h && same help ran.out
}

test_the_version_is_that_of_the_package() {
    prints lstrie --version \
        <<<"lstrie $(sed -n 's/^Version: //p' "$TOP_BUILDDIR/install/lstrie.pc")"
}

test_the_overview_and_the_completion_list_every_command() {
    printf '%s\n' "${commands[@]}" >listed
    lstrie --help | awk '/^  [a-z]/ && $1 != "lstrie" { print $1 }' >overview
    same listed overview
    complete_words help '' >completed
    same listed completed
}

test_the_man_page_has_the_options_of_the_help() {
    local command
    for command in "${commands[@]}"; do
        options_in_help "$command" | long_options >in-help
        { manual_on "$command" && echo --help; } >section
        [[ $command != locate ]] || manual_on count | grep -v -e by-mismatches -e by-genome >>section
        long_options <section >in-manual
        same in-help in-manual
    done
}

test_the_man_page_has_the_letters_of_the_help() {
    local command pair
    sed 's/\\-/-/g' "$TOP_SRCDIR/install/lstrie.1" >manual
    for command in "${commands[@]}"; do
        while read -r pair; do
            holds manual "$pair\\b"
        done < <(options_in_help "$command" | grep -Eo -- '-., --[a-z-]+')
    done
}

test_the_completion_has_the_options_of_the_help() {
    local command
    for command in "${commands[@]}"; do
        options_in_help "$command" | long_options >in-help
        complete_words "$command" -- | sort >completed
        same in-help completed
    done
}

test_the_completion_has_the_choices_that_an_option_takes() {
    local pair
    for pair in index:alphabet index:order count:strand mem:unique \
        {locate,amplicon,smem,mem}:format; do
        exits 2 lstrie "${pair%:*}" "--${pair#*:}" none-such
        sed -n 's/.* takes \(.*\), not .*/\1/p' ran.err | sed 's/, \| or /\n/g' >taken
        complete_words "${pair%:*}" "--${pair#*:}" '' >completed
        same taken completed
    done
    prints complete_words locate --format = s <<<sam
}

test_the_completion_offers_no_files_for_a_number() {
    local command option
    for command in "${commands[@]}"; do
        while read -r option _; do
            _lstrie_values "$command" "$option" >offered || fail "files follow $command $option"
        done < <(options_in_help "$command" | grep -Eo -- '--[a-z-]+ ([A-Z]|SIZE|COLUMN)\b')
    done
}

test_a_mistyped_command_gets_a_suggestion() {
    refused 2 "did you mean 'locate'" lstrie lcoate
    refused 2 "did you mean 'kmers'" lstrie kmer
    refused 2 "did you mean 'index'" lstrie INDEX
    refused 2 "did you mean 'extract'" lstrie faidx
    refused 2 "did you mean '--version'" lstrie version
    refused 2 "'xyzzy' is not a command$" lstrie xyzzy
}

test_a_mistyped_option_gets_a_suggestion() {
    refused 2 "did you mean '--mismatches'" lstrie locate --mismatch 1 ref.fa
    refused 2 "did you mean '--max-hits'" lstrie locate --maxhits=1 ref.fa
    refused 2 "did you mean '--threads'" lstrie index --thraeds 2 ref.fa
    refused 2 "did you mean '--pattern'" lstrie count -pattern ACGT ref.fa
    refused 2 "did you mean '--length'" lstrie kmers -K 3 ref.fa ref.fa
    refused 2 "no option '--xyzzy'$" lstrie stats --xyzzy ref.fa
}

test_options_have_the_usual_spellings() {
    cp ref.fa ./-ref.fa
    prints lstrie count -dcpACAG ref.fa <<<'ACAG|1'
    prints lstrie count ref.fa --pattern=TAC --strand - <<<'TAC|0'
    prints lstrie count -p TAC -- -ref.fa <<<'TAC|1'
}

test_a_bad_value_is_wrong_usage() {
    local value
    for value in 0 -1 1025 2x 1.5 '' ' 2' 99999999999999999999; do
        refused 2 'threads takes a whole number from 1 to 1024' lstrie stats -t "$value" ref.fa
    done
    for value in 0 -1G 12Q 1e9 0x10 inf G '' 1GG 99999999999T; do
        refused 2 'memory takes a size' lstrie index -m "$value" ref.fa
    done
    refused 2 'from 0 to 32' lstrie count -m 33 -p A ref.fa
    refused 2 'takes bed, tsv, sam, bam, alignment or pairwise' lstrie locate --format gff -p A ref.fa
    refused 2 'pattern needs a value' lstrie count ref.fa -p
    refused 2 'circular takes no value' lstrie count --circular=yes -p A ref.fa
    refused 2 'no base or residue, at position 2' lstrie count -p 'A?T' ref.fa
}

test_missing_and_surplus_arguments_are_wrong_usage() {
    local command
    refused 2 '^Usage' lstrie
    for command in "${commands[@]}"; do
        refused 2 "Try 'lstrie $command --help'" lstrie "$command"
        is_empty ran.out
    done
    refused 2 'no patterns' lstrie locate ref.fa
    refused 2 'with -k' lstrie kmers ref.fa ref.fa
    refused 2 'with -o' lstrie merge ref.fa
    refused 2 'one argument too many' lstrie stats ref.fa ref.fa
    refused 2 'only once' lstrie locate - - <ref.fa
}

run_tests
