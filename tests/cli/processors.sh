#!/usr/bin/env bash
# Two processors write the same bytes for every kind of index. scripts/test-arm provides the second.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
[[ -n ${NATIVE_PROGRAMS-} ]] || skip 'only scripts/test-arm has a second processor'

# both_write INPUT OPTION...
both_write() {
    exits 0 lstrie index -m 1G -o emulated.lsti "${@:2}" "$1"
    exits 0 "$NATIVE_PROGRAMS/lstrie" index -m 1G -o native.lsti "${@:2}" "$1"
    same native.lsti emulated.lsti
}

test_dna() {
    { zcat "$TOP_SRCDIR/data/lambda.fa.gz" && random_fasta 1 20 5000 AAAAAACGTTTTTacgtN &&
        random_fasta 2 3 20000 AC && random_fasta 2 1 20000 AC | sed 's/^>/>copy/'; } >dna.fa
    both_write dna.fa
    both_write dna.fa --threads 2
    both_write dna.fa --sparse 19
    both_write dna.fa --sparse 50
    both_write dna.fa --collection 19
    both_write dna.fa --words codon
}

test_protein() {
    random_fasta 3 200 400 ACDEFGHIKLMNPQRSTVWYX >protein.fa
    both_write protein.fa
    both_write protein.fa --sparse 8
    both_write protein.fa --collection 8
    both_write protein.fa --words trypsin
}

run_tests
