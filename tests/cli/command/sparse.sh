#!/usr/bin/env bash
# Every command writes the same bytes for a sparse index as for the full one, or refuses.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

{ random_fasta 1 3 4000 && random_fasta 2 1 3000 AAAT | tr AT at; } >a.fa
{ random_fasta 1 1 2500 | sed 's/^>.*/>copy/; 9s/^...../NNNNN/' && random_fasta 3 2 500 AC; } >b.fa
cat a.fa b.fa >ref.fa
lstrie index -q -o full.lsti ref.fa
lstrie index -q --sparse 19 -o sparse.lsti ref.fa
awk '!/^>/ && NR % 3 == 0 { print ">r" NR "\n" substr($0, 1, 30) "G" substr($0, 32) }' ref.fa >reads.fa
awk '!/^>/ && NR % 7 == 0 { print ">p" NR "\n" substr($0, 3, 4 + NR % 60) }' ref.fa >patterns.fa

# alike COMMAND ARGUMENT...: the index goes first among the operands.
alike() {
    lstrie "$1" full.lsti "${@:2}" >full.out 2>full.err
    lstrie "$1" sparse.lsti "${@:2}" >sparse.out 2>sparse.err
    same full.out sparse.out
}

test_seeds_are_alike() {
    alike smem reads.fa
    alike smem -l 25 -i 2 --format fastmap -t 2 reads.fa
    alike kmers -k 19 --step 3 --max-hits 2 reads.fa
    local unique
    for unique in no ref both; do
        alike mem --unique "$unique" --format mummer b.fa
    done
}

test_patterns_of_any_length_are_alike() {
    alike count patterns.fa
    alike locate --max-hits 3 patterns.fa
    alike locate -m 1 --format sam --max-hits 500 patterns.fa
    alike locate -d -c -p ACNNRYGTAC --format tsv patterns.fa
    alike extract
}

test_peptides_are_alike() {
    random_fasta 4 20 300 ACDEFGHIKLMNPQRSTVWYIL >proteins.fa
    awk '!/^>/ { print substr($0, 1, 3 + NR % 15) }' proteins.fa | tr I L >peptides.txt
    lstrie index -q --sparse 7 proteins.fa
    lstrie index -q -o proteins.lsti proteins.fa
    lstrie locate --il proteins.lsti peptides.txt >full.out
    lstrie locate --il proteins.fa.lsti peptides.txt >sparse.out
    same full.out sparse.out
}

test_shorter_seeds_are_refused_before_any_output() {
    local command
    for command in 'smem -l 12' 'mem -l 18' 'kmers -k 15'; do
        # shellcheck disable=SC2086 # a command with its option
        refused 1 'sparse\.lsti .* at least 19 .*--sparse' lstrie $command sparse.lsti /dev/null
        is_empty ran.out
    done
}

test_a_length_out_of_range_is_refused() {
    refused 2 'from 5 to 128' lstrie index --sparse 200 -o x.lsti ref.fa
    refused 1 'from 8 to 128 for DNA' lstrie index --sparse 6 -o x.lsti ref.fa
    refused 2 'does not go with' lstrie index --sparse 19 --order left-to-right -o x.lsti ref.fa
    [[ ! -e x.lsti ]] || fail 'a refused build left a file'
}

test_stats_and_check_know_the_kind() {
    lstrie stats sparse.lsti >figures
    holds figures $'^kind\tsparse$'
    holds figures $'^min_length\t19$'
    holds figures $'^share_kept\t0\\.[23]'
    lstrie check -q sparse.lsti
}

test_a_merge_gives_the_file_of_one_build() {
    lstrie index -q --sparse 19 a.fa
    lstrie index -q --sparse 19 -t 2 -m 100M b.fa
    lstrie merge -q -o merged.lsti a.fa.lsti b.fa.lsti
    same sparse.lsti merged.lsti
    refused 1 'full\.lsti: a full index cannot be merged into a sparse' \
        lstrie merge -o x.lsti sparse.lsti full.lsti
}

run_tests
