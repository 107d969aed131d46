#!/usr/bin/env bash
# mem --format mummer equals `mummer -n -b -c -F`.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program mummer

{ random_fasta 1 2 3000 ACGTACGTACGTACGTacgtN && random_fasta 200 1 400 AC; } >ref.fa
{
    random_fasta 3 3 2000 ACGTACGTACGTACGTN
    random_fasta 4 1 300 GT
    random_fasta 5 1 3
} >queries.fa

# agrees MODE UNIQUE REFERENCE FILTER
agrees() {
    mummer "-$1" -n -b -c -F -l 9 "$3" queries.fa 2>/dev/null | "$4" >theirs
    lstrie mem --unique "$2" --format mummer -l 9 "$3" queries.fa | "$4" >ours
    (($(wc -l <theirs) > 50)) || fail 'there are too few matches to compare'
    same theirs ours
}

# Matches of one query position go by the reference text, in which MUMmer puts N last, not first.
sort_ties() { awk '/^>/ || $3 != position { group++ } { position = $3; print group, $0 }' | sort; }

test_maxmatch() { agrees maxmatch no ref.fa sort_ties; }
test_mumreference() { agrees mumreference ref ref.fa cat; }
test_mum() { agrees mum both ref.fa cat; }

test_maxmatch_without_n_has_the_same_order() {
    tr -d N <ref.fa >plain.fa
    agrees maxmatch no plain.fa cat
}

run_tests
