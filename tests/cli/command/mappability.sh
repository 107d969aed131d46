#!/usr/bin/env bash
# mappability, against worked examples and against count.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# GATT occurs thrice, once of them as AATC, and ACGT is its own reverse complement.
printf '>one\nGATTgattNACGT\n>short\nGA\n>two\nAATCC\n' >small.fa

test_values_are_one_over_the_hits() {
    prints lstrie mappability -k 4 small.fa <<'END'
one|0|1|0.333333
one|1|4|1
one|4|5|0.333333
one|9|10|0.5
two|0|1|0.333333
two|1|2|1
END
    prints lstrie mappability -k 4 --counts --strand + small.fa <<'END'
one|0|1|2
one|1|4|1
one|4|5|2
one|9|10|1
two|0|2|1
END
}

test_counts_are_those_of_count_in_any_target() {
    local mismatches target
    random_fasta 1 2 1500 AAAAATTTCG >genome.fa
    lstrie index -q -o full.lsti genome.fa
    lstrie index -q --sparse 12 -o sparse.lsti genome.fa
    lstrie extract -n 0 genome.fa | awk '/^>/ { name = substr($1, 2); next } {
        for (i = 0; i + 14 <= length; i++) print ">" name ":" i "\n" substr($0, i + 1, 14) }' >kmers.fa
    for mismatches in 0 1 4; do
        lstrie count -m "$mismatches" full.lsti kmers.fa >counted
        for target in genome.fa full.lsti sparse.lsti; do
            lstrie mappability -q -k 14 -m "$mismatches" --counts -t 3 "$target" |
                awk '{ for (i = $2; i < $3; i++) print $1 ":" i "\t" $4 }' >tracked
            same counted tracked
        done
    done
}

test_an_index_whose_length_is_too_long_is_remarked_on() {
    lstrie index -q --sparse 19 small.fa
    exits 0 lstrie mappability -k 4 small.fa.lsti
    holds ran.err 'at least 19 symbols, too long for 4-mers with 0 mismatches; .* in memory'
}

test_regions_are_sorted_and_joined() {
    printf 'track name=x\ntwo\t1\t99\none\t2\t5\none\t1\t3\tname\t0\t-\n' >regions.bed
    prints lstrie mappability -k 4 --counts --bed regions.bed small.fa <<'END'
one|1|4|1
one|4|5|3
two|1|2|1
END
    holds ran.err 'regions.bed: 1 region was cut .* line 2'
    exits 0 lstrie mappability -k 4 --bed /dev/null small.fa
    is_empty ran.out
}

test_what_cannot_be_done_is_refused() {
    refused 2 'with -k' lstrie mappability small.fa
    refused 2 'mismatches' lstrie mappability -k 20 -m 5 small.fa
    lstrie index -q --words codon -o words.lsti small.fa
    refused 1 'words.lsti .* cannot give mappability' lstrie mappability -k 4 words.lsti
    echo 'three 0 1' >absent.bed
    refused 1 "absent.bed: line 1: .*'three'" lstrie mappability -k 4 -b absent.bed small.fa
    refused 1 'will not overwrite' lstrie mappability -k 4 -b absent.bed -o absent.bed small.fa
}

run_tests
