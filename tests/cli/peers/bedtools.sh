#!/usr/bin/env bash
# extract against bedtools getfasta, on both strands.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program bedtools

random_fasta 3 2 900 ACGTacgtN >ref.fa
lstrie index -q ref.fa
awk -v OFS='\t' 'BEGIN { for (i = 1; i <= 60; i++) {
    start = i * 11; first = i % 9 + 1; last = i % 13 + 1
    print "s3_" i % 2 + 1, start, start + 100 + last, "f" i, 0, i % 3 ? "+" : "-", start, start, 0, 3,
        first ",7," last ",", "0," 20 + i ",100," } }' >genes.bed
awk -v OFS='\t' 'BEGIN { print "##gff-version 3" }
    { print $1, "test", "exon", $2 + 1, $3, ".", $6, ".", "ID=" $4 }' genes.bed >genes.gff
sed '1d; s/ID=\(.*\)/gene_id "\1";/' genes.gff >genes.gtf

# agree FILE OUR_OPTION THEIR_OPTION
agree() {
    local target
    bedtools getfasta -s -nameOnly ${3:+"$3"} -fi ref.fa -bed "$1" | sed 's/([+-])$//' >wanted
    for target in ref.fa ref.fa.lsti; do
        exits 0 lstrie extract -n 0 --name ${2:+"$2"} --bed "$1" "$target"
        same wanted ran.out
    done
}

test_bed_features_are_the_same() { agree genes.bed; }
test_blocks_are_the_same() { agree genes.bed --split -split; }
test_gff_features_are_the_same() { agree genes.gff; }
test_gtf_features_are_the_same() { agree genes.gtf; }

run_tests
