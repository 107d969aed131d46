#!/usr/bin/env bash
# Hits with gaps in phage lambda agree with edlib, and their SAM records with samtools.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program edlib-aligner

gzip -dc "$TOP_SRCDIR/data/lambda.fa.gz" | sed '1s/.*/>lambda/' >lambda.fa
lstrie index --quiet -o full.lsti lambda.fa
lstrie index --quiet --sparse 12 -o sparse.lsti lambda.fa

# noisy_pieces LENGTH: pieces named 0, 1, ..., in which a base in 12 is changed, doubled or lost.
noisy_pieces() {
    awk -v size="$1" 'function draw(bound) { state = state * 48271 % 2147483647; return state % bound }
        NR > 1 { text = text $0 }
        END {
            for (state = size; made < 40; ) {
                printf ">%d\n", made++
                for (i = first = 1 + draw(48000); i < first + size; i++) {
                    base = substr(text, i, 1)
                    kind = draw(36)
                    printf "%s", kind == 0 ? "" : kind == 1 ? base base : kind == 2 ? "C" : base
                }
                print ""
            }
        }' lambda.fa
}

# edlib gives each query's least distance and all the ends that have it. Some of those are one site.
test_the_best_hits_are_those_of_edlib() {
    local job target
    for job in 20:3 24:5 100:8 400:32; do
        noisy_pieces "${job%:*}" >pieces.fa
        edlib-aligner -m HW -k "${job#*:}" pieces.fa lambda.fa | tr -d '#:(),?[]' |
            awk '/^[0-9]+ +[0-9]+ / { for (i = 4; i <= NF; i++) print $1, $2, $i + 1 }' | sort >theirs
        for target in lambda.fa full.lsti sparse.lsti; do
            lstrie locate --strand + --edits "${job#*:}" "$target" pieces.fa | sort -k 4,4 -k 5,5n |
                awk '!($4 in least) { least[$4] = $5 } $5 == least[$4] { print $4, $5, $3 }' |
                sort >ours
            cut -d ' ' -f 1,2 theirs | uniq >their-distances
            cut -d ' ' -f 1,2 ours | uniq >our-distances
            same their-distances our-distances
            comm -13 theirs ours >unknown
            is_empty unknown
        done
    done
}

test_samtools_finds_the_same_edit_distances() {
    has_program samtools || return 0
    noisy_pieces 20 >pieces.fa
    lstrie locate --edits 5 --format sam lambda.fa pieces.fa >hits.sam
    holds hits.sam $'\t(16|272)\t.*M[0-9]+D.*M[0-9]+I'
    samtools calmd hits.sam lambda.fa 2>complaints >/dev/null
    is_empty complaints
}

run_tests
