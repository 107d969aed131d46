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
