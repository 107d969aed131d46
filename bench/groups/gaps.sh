# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Insertions and deletions, against edlib, Yara and RazerS3, and against searches without them.

# against_edlib NAME WORK QUERIES TARGET EDITS FLOOR: the queries are named by bench/sample. edlib
# searches one strand of one sequence, so it gets both strands of each query, and the target joined.
# It reports only a query's best ends, so the exact ones are compared.
against_edlib() {
    { cat "$3" && seqkit seq --quiet -t dna -r -p "$3"; } >both-strands.fa
    { echo '>joined' && sed 's/^>.*/N/' "$4"; } >joined.fa
    for _ in $(rounds); do
        timed "$1" lstrie locate --quiet --edits "$5" "$4" "$3"
        timed "edlib-$1" edlib-aligner -m HW -k "$5" both-strands.fa joined.fa
    done
    awk -v count="$(grep -c '>' "$3")" '$5 == 0 { exact[$4 + ($6 == "-" ? count : 0)]++ }
        END { for (query in exact) print "#" query ":", exact[query] }' "$1.out" >ours
    awk '/^#[0-9]+: 0 / { print $1, $3 }' "edlib-$1.out" >theirs
    same_lines "$2, and edlib" ours theirs
    versus "$2" "$1" 'edlib-aligner -m HW' "edlib-$1" "faster:$6"
}

guides() {
    local job='1,000 guides, --pam NGG' search=(lstrie locate --quiet --pam NGG)
    for _ in $(rounds); do
        timed plain "${search[@]}" -m 4 "$main.sparse" "$main.20-mers"
        timed edits "${search[@]}" --edits 3 "$main.sparse" "$main.20-mers"
        timed bulge "${search[@]}" -m 4 --gaps 1 "$main.sparse" "$main.20-mers"
    done
    "${search[@]}" -m 4 --gaps 1 "$main.fa" "$main.20-mers" >streamed 2>/dev/null
    same_files "$job -m 4 --gaps 1, with and without an index" bulge.out streamed
    versus "$job --edits 3, $main, sparse" edits 'lstrie -m 4' plain within:4
    versus "$job -m 4 --gaps 1, $main, sparse" bulge 'lstrie -m 4' plain within:6
}

# Both peers take their limit in percent, and 3% of 150 bases is four differences. Each has its own
# rule for what one site is, so each read's least distance is compared.
reads() {
    local job
    head -n 80000 "$main.reads/1.fq" >reads.fq
    job="$(reads_in reads.fq) reads, --edits 4, $main, sparse"
    for _ in $(rounds); do
        timed reads lstrie locate --quiet --edits 4 -o ours.sam "$main.sparse" reads.fq
        timed yara yara_mapper -t 1 -y full -e 3 -s 3 -sa record -o yara.sam "$main.yara/index" reads.fq
        timed razers razers3 -tc 0 -i 97.3 -rr 100 -m 1000000 -ds -o razers.sam "$main.fa" reads.fq
    done
    least_distances ours.sam >ours
    least_distances razers.sam >theirs
    same_lines "$job, and RazerS3" ours theirs
    versus "$job" reads 'yara_mapper -y full' yara faster:1.5
    versus "$job" reads 'razers3 -rr 100' razers faster:1.5
}

least_distances() {
    awk '!/^@/ && $3 != "*" && match($0, /NM:i:[0-9]+/) {
            distance = substr($0, RSTART + 5, RLENGTH - 5) + 0
            if (!($1 in least) || distance < least[$1]) least[$1] = distance
        }
        END { for (read in least) print read, least[read] }' "$1"
}

# Each read starts with a barcode, and in two of three that lacks a base or has one twice.
barcodes() {
    sample lambda.fa ACGT 96 24 24 >barcodes.fa
    sample "$main.fa" ACGT $((read_count / 20)) 1000 9000 0.05 |
        awk 'NR == FNR { if (!/>/) barcodes[count++] = $0; next }
            />/ { print; next }
            { code = barcodes[++reads % count]; at = 2 + reads % 19
              print substr(code, 1, at) substr(code, at + int(reads / count) % 3) $0 }' \
            barcodes.fa - >noisy.fa
    against_edlib barcodes "96 barcodes of 24, --edits 4, in $((read_count / 4000)) Mbp of reads" \
        barcodes.fa noisy.fa 4 15
}

# In related genomes most of a full index's tape is fast links, which each candidate must follow.
mismatches_in_repeats() {
    local job="1,000 20-mers, -m 3, $related"
    need "$related".{lsti,sparse,20-mers}
    cat "$related".{lsti,sparse} >/dev/null
    for _ in $(rounds); do
        timed full lstrie locate --quiet -m 3 "$related.lsti" "$related.20-mers"
        timed sparse lstrie locate --quiet -m 3 "$related.sparse" "$related.20-mers"
    done
    same_files "$job, full and sparse" full.out sparse.out
    versus "$job" full 'lstrie, sparse index' sparse within:1
}

require_packages edlib-aligner seqan-apps
need lambda.fa "$main".{fa,sparse,yara,20-mers,reads}
head -n 2 "$main.20-mers" >one.fa
against_edlib one "one 20-mer, --edits 3, $main, no index" one.fa "$main.fa" 3 6
guides
reads
barcodes
mismatches_in_repeats
