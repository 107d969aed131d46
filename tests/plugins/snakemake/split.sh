#!/usr/bin/env bash
# lstrie-split keeps every sequence, whole and in order.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"

printf '>a first\nACGTacgtNN\n>empty\n\n>b\nUUUUU\n>c\nRY-.A\n>d\nGGGGGCCCCC\n' >ref.fa

test_parts_join_to_the_reference_at_any_count() {
    local count
    for count in 1 2 3 9; do
        lstrie-split "$count" "in$count" ref.fa
        cat "in$count"/*.fa >joined.fa
        same ref.fa joined.fa
        [[ $(find "in$count" -type f | wc -l) == "$count" ]] || fail "not $count files"
    done
}

test_parts_are_balanced() {
    lstrie-split 3 thirds ref.fa
    local part
    for part in thirds/{1,2,3}.fa; do
        [[ $(grep -v '^>' "$part" | tr -d '\n' | wc -c) == 10 ]] || fail "$part is not a third"
    done
}

test_several_files_of_any_format_become_fasta() {
    printf '>x\r\nAC\r\nGT' | gzip >x.fa.gz
    printf '@y note\nTT\n+\nII\n' >y.fq
    lstrie-split 1 mixed x.fa.gz y.fq
    printf '>x\nACGT\n>y note\nTT\n' >expected.fa
    same expected.fa mixed/1.fa
}

test_bad_input_is_refused() {
    head -c 30 <(gzip <ref.fa) >cut.fa.gz
    refused 1 'cut\.fa\.gz' lstrie-split 2 bad ref.fa cut.fa.gz
    refused 1 'cannot be a pipe' lstrie-split 2 bad <(cat ref.fa)
    refused 2 'COUNT runs from 1' lstrie-split 0 bad ref.fa
    [[ ! -e bad ]] || fail 'a refused split left files'
}

test_an_existing_file_is_kept_and_no_part_is_left() {
    mkdir taken
    cp ref.fa taken/2.fa
    refused 1 'taken/2\.fa' lstrie-split 3 taken taken/2.fa
    same ref.fa taken/2.fa
    [[ $(echo taken/*) == taken/2.fa ]] || fail "left $(echo taken/*)"
}

run_tests
