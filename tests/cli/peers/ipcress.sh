#!/usr/bin/env bash
# amplicon finds the products that ipcress finds on phage lambda.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program ipcress

gzip -dc "$TOP_SRCDIR/data/lambda.fa.gz" | sed '1s/.*/>lambda/' >lambda.fa
random_fasta 1 20 7 | grep -v '>' | paste - - | awk -v OFS='\t' '{ print "p" NR, $0 }' >pairs.tsv

test_every_product() {
    local mismatches
    sed 's/$/ 14 3000/' pairs.tsv >pairs.ipcress
    for mismatches in 0 1; do
        ipcress --pretty no --mismatch "$mismatches" pairs.ipcress lambda.fa 2>/dev/null |
            awk -v OFS='\t' '$1 == "ipcress:" {
                suffix = $11 == "single_A" ? ":forward" : $11 == "single_B" ? ":reverse" : ""
                print "lambda", $6, $6 + $4, $3 suffix, $7 + $10, $11 == "revcomp" ? "-" : "+"
            }' | sort >theirs
        lstrie amplicon -q -m "$mismatches" --max-length 3000 lambda.fa pairs.tsv | sort >ours
        same theirs ours
    done
}

run_tests
