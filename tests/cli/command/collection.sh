#!/usr/bin/env bash
# Every command writes the same bytes for a collection as for the sparse index, or refuses alike.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

{ random_fasta 1 3 4000 && random_fasta 2 1 3000 AAAT | tr AT at; } >a.fa
sed 's/^>/>variant-/; 9s/^[^>]..../NNNNN/; 0~7s/^[^>]/C/' a.fa >b.fa
sed 's/^>/>copy-/' b.fa >c.fa
cat a.fa b.fa c.fa >ref.fa
lstrie index -q --sparse 19 -o sparse.lsti ref.fa
lstrie index -q --collection 19 -o collection.lsti - <ref.fa
awk '!/^>/ && NR % 3 == 0 { print ">r" NR "\n" substr($0, 1, 30) "G" substr($0, 32) }' a.fa >reads.fa
awk '!/^>/ && NR % 7 == 0 { print ">p" NR "\n" substr($0, 3, 8 + NR % 60) }' a.fa >patterns.fa

# alike COMMAND ARGUMENT...: the index goes first among the operands.
alike() {
    lstrie "$1" sparse.lsti "${@:2}" >sparse.out 2>sparse.err
    lstrie "$1" collection.lsti "${@:2}" >collection.out 2>collection.err
    [[ -s sparse.out ]] || fail "$* finds nothing"
    same sparse.out collection.out
}

test_seeds_are_alike() {
    alike smem -w 1000 reads.fa
    alike smem -l 25 -i 3 -t 2 --format fastmap reads.fa
    alike kmers -k 19 --step 3 --max-hits 100000 reads.fa
    alike mem b.fa
    alike mem --unique both --format mummer a.fa
}

test_patterns_of_any_length_are_alike() {
    alike count patterns.fa
    alike locate patterns.fa
    alike locate -m 1 --format tsv --max-hits 5 patterns.fa
    alike locate -d -c -p ACNNRYGTAC --format tsv patterns.fa
    alike locate --edits 2 --format tsv patterns.fa
    alike count -m 1 --gaps 1 -c patterns.fa
    alike extract
}

test_questions_about_whole_genomes_are_alike() {
    alike mappability -k 24
    alike mappability -k 40 -m 1
    lstrie index -q --label-files --collection 19 -o labelled.lsti a.fa b.fa c.fa
    lstrie index -q --label-files -o full.lsti a.fa b.fa c.fa
    lstrie count --by-genome labelled.lsti patterns.fa >collection.out
    lstrie count --by-genome full.lsti patterns.fa >full.out
    same full.out collection.out
}

test_a_cap_keeps_the_first_hits_by_strand_and_position() {
    printf '>a\nTTGGATCATGTTT\n>b\nAACATGATCCAA\n>c\nAACATGATCCTT\n' >three.fa
    lstrie index -q --collection 8 three.fa
    local pattern
    for pattern in ACATGATCC ACATGAT; do
        lstrie locate --max-hits 2 -p "$pattern" three.fa.lsti 2>/dev/null | cut -f 1,2,6 >hits
        same hits <(printf 'b\t1\t+\nc\t1\t+\n')
    done
}

test_peptides_are_alike() {
    random_fasta 4 20 300 ACDEFGHIKLMNPQRSTVWYIL >proteins.fa
    sed 's/^>/>variant-/; 0~3s/^[^>]/W/' proteins.fa >variants.fa
    awk '!/^>/ { print substr($0, 1, 3 + NR % 15) }' proteins.fa | tr I L >peptides.txt
    lstrie index -q --collection 7 -o proteins.lsti proteins.fa variants.fa
    lstrie locate --il proteins.lsti peptides.txt >collection.out
    cat proteins.fa variants.fa | lstrie locate --il - peptides.txt >streamed.out
    same streamed.out collection.out
}

test_shorter_seeds_are_refused_before_any_output() {
    local command
    for command in 'smem -l 12' 'mem -l 18' 'kmers -k 15'; do
        # shellcheck disable=SC2086 # a command with its option
        refused 1 'collection\.lsti .* at least 19 .*--collection' \
            lstrie $command collection.lsti /dev/null
        is_empty ran.out
    done
}

test_options_that_do_not_fit_are_refused() {
    refused 2 'from 5 to 128' lstrie index --collection 200 -o x.lsti ref.fa
    refused 1 'collection index .* from 8 to 128' lstrie index --collection 6 -o x.lsti ref.fa
    refused 2 'does not go with' lstrie index --collection 19 --order left-to-right -o x.lsti ref.fa
    refused 2 'give one of them' lstrie index --collection 19 --sparse 19 -o x.lsti ref.fa
    refused 1 'ref\.fa: line 1: .*budget of 10M' lstrie index --collection 19 -m 10M -o x.lsti ref.fa
    [[ ! -e x.lsti ]] || fail 'a refused build left a file'
}

test_stats_and_check_know_the_kind() {
    lstrie stats collection.lsti >figures
    holds figures $'^kind\tcollection$'
    holds figures $'^min_length\t19$'
    holds figures $'^format_version\t4$'
    lstrie check -q collection.lsti
}

test_a_collection_that_comes_first_takes_in_any_kind() {
    lstrie index -q --collection 19 a.fa
    lstrie index -q b.fa
    lstrie index -q --words codon c.fa
    lstrie merge -q -o merged.lsti a.fa.lsti b.fa.lsti c.fa.lsti
    same collection.lsti merged.lsti
    refused 1 'a\.fa\.lsti: a collection index .* cannot be merged into a sparse .* first' \
        lstrie merge -o x.lsti sparse.lsti a.fa.lsti
}

run_tests
