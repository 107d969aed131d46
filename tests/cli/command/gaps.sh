#!/usr/bin/env bash
# Insertions and deletions: the options, each format, and PCR products.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>s\nAAGGTTGCcacacaTTGGATAA\n' >ref.fa

test_each_format_has_the_length_and_the_gap() {
    local search=(lstrie locate --edits 2 ref.fa short.txt)
    echo 'p,ATCCAATGTGGCAACC' >short.txt
    prints "${search[@]}" <<<'s|2|20|p|2|-'
    prints "${search[@]}" --format tsv <<'END'
seqID|patternName|pattern|strand|start|end|matched
s|p|ATCCAATGTGGCAACC|-|3|20|ATCCAAtgtgtgGCAACC
END
    prints "${search[@]}" --format alignment <<'END'
#sequence|start|end|query|differences|strand|pattern|site|mismatches|target_bulge|pattern_bulge|cigar
s|2|20|p|2|-|ATCCAATGTG--GCAACC|ATCCAAtgtgtgGCAACC|0|2|0|6M2D10M
END
    exits 0 "${search[@]}" --format sam
    holds ran.out $'^p\t16\ts\t3\t255\t6M2D10M\t.*\tGGTTGCCACATTGGAT\t.*NM:i:2'
    prints lstrie count --edits 2 --by-mismatches ref.fa short.txt <<<'p|0|0|1'
    prints lstrie count -m 2 --gaps 1 ref.fa short.txt <<<'p|0'
}

test_a_peptide_with_a_class_is_shown_without_gaps_too() {
    printf '>protein\nMKWVTFISLLK\n' >protein.fa
    exits 0 lstrie locate -d --il -m 1 --format pairwise -p 'W[AV]TYLS' protein.fa
    printf '%s\n' '>W[AV]TYLS protein:3-8(+) mismatches=1 target_bulge=0 pattern_bulge=0' \
        'pattern  WXTYLS' '         |||.||' 'site     WVTFIS' '' >expected
    same expected ran.out
}

test_a_site_may_cross_the_origin_of_a_sequence_file() {
    prints lstrie locate -c --edits 1 -p TGGATAAAGGTTG ref.fa <<<'s|15|29|TGGATAAAGGTTG|1|+'
}

# Every left site with every right site after it, straight from the lines of locate.
test_products_are_the_pairs_of_sites() {
    random_fasta 3 2 1500 AAATTC >target.fa
    lstrie locate -m 3 --gaps 1 -p AATTCATAAT -p ATTTGATTAT target.fa >sites
    awk -v OFS='\t' 'NR == FNR { line[NR] = $0; next } $6 == "+" {
        for (i in line) {
            split(line[i], right)
            if (right[1] == $1 && right[6] == "-" && right[2] >= $3 && right[3] - $2 <= 60)
                print $1, $2, right[3], $5 + right[5]
        } }' sites sites | sort >expected
    lstrie amplicon -m 3 --gaps 1 --max-length 60 -F AATTCATAAT -R ATTTGATTAT target.fa >products
    sort -c -s -k 1,1 -k 2,2n -k 3,3n products
    cut -f 1-3,5 products | sort >found
    same expected found
}

test_options_that_contradict_each_other_are_refused() {
    refused 2 'needs -m 2 or more' lstrie count -m 1 --gaps 2 -p A ref.fa
    refused 2 'one or the other' lstrie count -m 1 --edits 2 -p A ref.fa
    refused 2 'from 0 to 32' lstrie count --edits 33 -p A ref.fa
}

run_tests
