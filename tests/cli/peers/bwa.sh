#!/usr/bin/env bash
# smem --format fastmap equals `bwa fastmap`, once the places of each seed are sorted.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program bwa

# bwa is exact on one sequence without N, and only away from its end, where bwa matches on into the
# other strand; no read has the last line. The stretches of two letters make repeats.
{
    echo '>ref'
    { random_fasta 1 1 3000 && random_fasta 2 1 3000 AC && random_fasta 3 1 3000; } | grep -v '>'
    echo ATATATATATATATATATAT
} >ref.fa
{ random_fasta 4 100 100 && random_fasta 5 50 60 GT && random_fasta 6 50 80 AAACCCGN; } >reads.fa
bwa index ref.fa 2>/dev/null

# A line for each place, numbered by the line that it came from.
one_place_a_line() {
    awk -F '\t' 'NF < 5 { print NR, $0 }
        { for (i = 5; i <= NF; i++) print NR, $1, $2, $3, $4, $i }' | sort
}

agrees() {
    bwa fastmap "$@" ref.fa reads.fa 2>/dev/null | one_place_a_line >theirs
    lstrie smem --format fastmap "$@" ref.fa reads.fa | one_place_a_line >ours
    same theirs ours
}

test_smems() { agrees -l 9; }
test_frequent_smems_are_not_listed() { agrees -l 8 -w 1 && holds ours '\*$'; }
test_a_minimum_count() { agrees -l 8 -i 3; }

run_tests
