#!/usr/bin/env bash
# locate finds what `seqkit locate` finds, and writes it in the same way.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program seqkit

random_fasta 1 3 3000 >dna.fa
random_fasta 2 40 6 >oligos.fa
random_fasta 3 20 7 ACGTACGTRYSWKMBDHVN >degenerate.fa
random_fasta 4 3 3000 ACDEFIKL >proteins.fa
random_fasta 5 40 4 ACDEFIKL >peptides.fa
random_fasta 6 200 12 >plasmids.fa

# agrees REFERENCE PATTERNS OPTION...: the two tools share these options. seqkit's order varies.
agrees() {
    seqkit locate --quiet ${seqkit_options+"$seqkit_options"} "${@:3}" -f "$2" "$1" >theirs
    lstrie locate --format tsv "${@:3}" "$1" "$2" >ours
    cmp <(head -n 1 theirs) <(head -n 1 ours)
    (($(wc -l <theirs) > 10)) || fail 'there are too few hits to compare'
    sort -o theirs theirs && sort -o ours ours
    same theirs ours
}

test_bed() {
    seqkit locate --quiet -i --bed -f oligos.fa dna.fa | sort >theirs
    lstrie locate dna.fa oligos.fa | sort >ours
    same theirs ours
}

test_exact() { agrees dna.fa oligos.fa; }
test_mismatches() { agrees dna.fa oligos.fa -m 1; }
test_degenerate() { agrees dna.fa degenerate.fa -d; }
test_circular() { agrees plasmids.fa oligos.fa -c; }

# Without -P, seqkit would also search each protein backwards.
test_protein() { seqkit_options=-P agrees proteins.fa peptides.fa; }

run_tests
