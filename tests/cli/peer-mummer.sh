#!/usr/bin/env bash
# mem --format mummer equals `mummer -n -b -c -F`.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program mummer

{ random_fasta 1 2 3000 ACGTACGTACGTACGTacgtN && random_fasta 200 1 400 AC; } >ref.fa
{ random_fasta 3 3 2000 ACGTACGTACGTACGTN && random_fasta 4 1 300 GT && random_fasta 5 1 3; } >queries.fa

run_both() {
    mummer "-$1" -n -b -c -F -l 9 ref.fa queries.fa >theirs 2>/dev/null
    lstrie mem --unique "$2" --format mummer -l 9 ref.fa queries.fa >ours
    (($(wc -l <theirs) > 50)) || fail 'there are too few matches to compare'
}

# Matches of one query position are in the order of MUMmer's tree, so give them one number to sort by.
sort_ties() {
    awk '/^>/ || $3 != position { group++ } { position = $3; print group, $0 }' "$1" | sort -o "$1"
}

test_maxmatch() { run_both maxmatch no && sort_ties theirs && sort_ties ours && same theirs ours; }
test_mumreference() { run_both mumreference ref && same theirs ours; }
test_mum() { run_both mum both && same theirs ours; }

run_tests
