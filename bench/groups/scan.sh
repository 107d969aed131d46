# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# A first search of a sequence file, with no index, against seqkit on one thread.

# scan_row NAME WORK TARGET SEQKIT_OPTION FLOOR ARGUMENT...: the arguments serve both programs.
scan_row() {
    local ours=("${@:6}")
    for _ in $(rounds); do
        timed "$1" lstrie locate --format tsv "$3" "${ours[@]/#-f/--quiet}"
        timed "seqkit-$1" seqkit locate -j 1 ${4:+"$4"} "${@:6}" "$3"
    done
    awk -F'\t' '$7 !~ /N/' "seqkit-$1.out" >seqkit.tsv
    same_lines "$2, and seqkit" "$1.out" seqkit.tsv
    versus "$2" "$1" "seqkit locate -j 1${4:+ $4}" "seqkit-$1" "$5"
}

need "$main".{fa,20-mers}
gzip -c "$main.fa" >target.fa.gz
pattern=$(sed -n 2p "$main.20-mers")

scan_row one "locate one pattern, $main, no index" "$main.fa" '' faster:4 -p "$pattern"
scan_row gzip "locate one pattern, $main, gzip, no index" target.fa.gz '' '' -p "$pattern"
scan_row many "locate 1,000 20-mers, $main, no index" "$main.fa" -F '' -f "$main.20-mers"
scan_row inexact "the same with 2 mismatches" "$main.fa" -F '' -m 2 -f "$main.20-mers"
row 'peak memory for one pattern, no index' MB "$(calculate "$(peak_bytes one) / 1e6")" \
    'seqkit locate -j 1' "$(calculate "$(peak_bytes seqkit-one) / 1e6")"

# motif_row NAME WORK TARGET PEER MOTIF [PEER_OPTION]: the peer is EMBOSS, if it is on PATH. Its x
# also covers an unknown symbol, so only our hits are looked for among its own.
motif_row() {
    for _ in $(rounds); do
        timed "$1" lstrie locate -t 1 -d -p "$5" "$3"
        ! have "$4" || timed "$4" "$4" -auto ${6:+"$6"} -rformat excel -pattern "$5" \
            -sequence "$3" -outfile stdout
    done
    if have "$4"; then
        awk '{ print $2 + 1, $3 }' "$1.out" >ours.places
        awk '{ print $2, $3 }' "$4.out" | grep -Fxf - ours.places >shared.places
        same_files "$2, and $4" ours.places shared.places
        versus "$2" "$1" "$4" "$4"
    else
        solo "$2" "$1"
    fi
}

need proteins.fa ecoli.fa
motif_row prosite 'a PROSITE motif with ranges, proteins, no index' proteins.fa fuzzpro \
    'C-x(2,4)-C-x(3)-[LIVMFYWC]-x(8)-H-x(3,5)-H'
motif_row boxes 'two boxes with a spacer, ecoli, no index' ecoli.fa fuzznuc \
    'T-T-G-A-C-N(15,19)-T-A-N-A-A-T' -complement
