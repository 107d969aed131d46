#!/usr/bin/env bash
# Classes and digests of real sequences agree with EMBOSS.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program fuzznuc

gzip -dc "$TOP_SRCDIR/data/lambda.fa.gz" | sed '1s/.*/>lambda/' >lambda.fa
getorf -auto -find 1 -minsize 600 -sequence lambda.fa -outseq stdout | cut -d ' ' -f 1 >proteins.fa

# The places in a report of EMBOSS, as BED3.
as_bed() { awk -v OFS='\t' '$1 != "SeqName" { print $1, $2 - 1, $3 }' | sort; }

test_classes_of_bases() {
    fuzznuc -auto -complement -rformat excel -pattern 'GA[AT]{C}T[CG]A' -sequence lambda.fa \
        -outfile stdout | as_bed >theirs
    lstrie locate -d -p 'GA[AT][^C]T[CG]A' lambda.fa | cut -f 1-3 | sort >ours
    same theirs ours
}

test_classes_of_residues() {
    fuzzpro -auto -rformat excel -pattern 'N{P}[ST]{P}' -sequence proteins.fa -outfile stdout |
        as_bed >theirs
    lstrie locate -d -p 'N[^P][ST][^P]' proteins.fa | cut -f 1-3 | sort >ours
    same theirs ours
}

# same_motif MOTIF MISMATCHES
same_motif() {
    fuzzpro -auto -rformat excel -pattern "$1" -pmismatch "$2" -sequence proteins.fa \
        -outfile stdout | as_bed | uniq >theirs
    lstrie locate -d -m "$2" -p "$1" proteins.fa | cut -f 1-3 | sort >ours
    same theirs ours
}

# fuzzpro misses mismatches in the optional symbols of a range, and all hits but one after a `<`.
test_prosite_motifs_with_ranges() {
    same_motif 'C-x(2,14)-[DE](1,2)-{P}-[LIVM]' 0
    same_motif 'W-x(10,115)-W-[KR]' 0
    same_motif 'W-x(10,115)-W-[KR]' 1
    same_motif '[KR]-x(0,3)-[AGKL]-[AGKLRS]>' 0
}

test_two_boxes_with_a_spacer() {
    fuzznuc -auto -complement -rformat excel -pattern 'TTGAC-N(10,30)-[AT](2)-ATA' -pmismatch 1 \
        -sequence lambda.fa -outfile stdout | as_bed | uniq >theirs
    lstrie locate -d -m 1 -p 'TTGACN{10,30}W{2}ATA' lambda.fa | cut -f 1-3 | sort -u >ours
    same theirs ours
}

# A tryptic peptide of 9 residues without an inner cut. pepdigest knows no cut after a first M.
test_a_digest() {
    pepdigest -auto -menu 1 -unfavoured -mono N -rformat excel -seqall proteins.fa -outfile stdout |
        as_bed >cuts
    awk '$3 - $2 == 9' cuts >theirs
    lstrie locate -d --enzyme trypsin/p -p "$(printf '[^KR]%.0s' {1..8})X" proteins.fa |
        awk '$2 != 1' | cut -f 1-3 | sort >ours
    same theirs ours
}

run_tests
