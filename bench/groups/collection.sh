# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The collection index: its size, its build and its SMEMs, beside ropebwt3's and the sparse index's.

megabytes() {
    calculate "$1 / 1e6"
}

# build_rows DATA_SET [SIZE_TARGET]: without a target, ropebwt3 is left out.
build_rows() {
    local size peer=false
    need "$1.fa"
    [[ -z ${2:-} ]] || ! have ropebwt3 || peer=true
    for _ in $(rounds); do
        timed "own-$1" lstrie index --quiet --collection 19 -o "$1.own" "$1.fa"
        timed "sparse-$1" lstrie index --quiet --sparse 19 -o "$1.sparse" "$1.fa"
        ! $peer || timed "peer-$1" ropebwt3 build -t1 -d -o "$1.fmd" "$1.fa"
    done
    lstrie check --quiet "$1.own"
    size=$(megabytes "$(file_bytes "$1.own")")
    row "index size, $1" MB "$size" 'the sparse index' "$(megabytes "$(file_bytes "$1.sparse")")"
    versus "build, $1" "own-$1" 'the sparse index' "sparse-$1"
    if $peer; then
        quietly ropebwt3 ssa -s8 -o "$1.fmd.ssa" "$1.fmd"
        awk '/^>/ { if (name) print name "\t" n; name = substr($1, 2); n = 0; next }
            { n += length($0) } END { print name "\t" n }' "$1.fa" | gzip >"$1.fmd.len.gz"
        row "index size, $1" MB "$size" ropebwt3 "$(megabytes "$(file_bytes "$1".fmd{,.ssa})")" "$2"
        versus "build, $1" "own-$1" 'ropebwt3 build' "peer-$1" faster:2
    fi
    local against=sparse name='the sparse index' target=
    ! $peer || against=peer name='ropebwt3 build' target=within:1
    row "peak memory of the build, $1" MB "$(megabytes "$(peak_bytes "own-$1")")" \
        "$name" "$(megabytes "$(peak_bytes "$against-$1")")" "$target"
}

# Of each SMEM in PAF: the read, its start and end, and its count.
counts_from_paf() {
    awk -F'\t' -v OFS='\t' '{ sub(/^oc:i:/, "", $NF); print $1, $3, $4, $NF }' "$1" | uniq
}

# smem_rows DATA_SET [TARGET [TARGET_WITH_PLACES]]
smem_rows() {
    local reads=$1-reads/1.fq job
    simulate "$1.fa" "$1-reads" $((read_count / 4)) 150 500
    job="SMEMs of $(reads_in "$reads") reads"
    for _ in $(rounds); do
        timed "counts-$1" lstrie smem -w 0 "$1.own" "$reads"
        timed "sparse-counts-$1" lstrie smem -w 0 "$1.sparse" "$reads"
        [[ ! -e $1.fmd ]] || timed "peer-counts-$1" ropebwt3 mem -t1 -l19 "$1.fmd" "$reads"
        [[ ! -e $1.fmd || -z ${3:-} ]] || {
            timed "places-$1" lstrie smem -w 20 "$1.own" "$reads"
            timed "peer-places-$1" ropebwt3 mem -t1 -l19 -p20 "$1.fmd" "$reads"
        }
    done
    same_files "$job, $1, collection and sparse" "counts-$1.out" "sparse-counts-$1.out"
    versus "$job with their counts, $1" "counts-$1" 'the sparse index' "sparse-counts-$1"
    [[ -e $1.fmd ]] || return 0
    # ropebwt3 matches N with N, so reads that hold one are left out.
    awk 'NR % 4 == 1 { name = substr($1, 2) } NR % 4 == 2 && /N/ { print name "\t" }' "$reads" >with-n
    counts_from_paf "counts-$1.out" | grep -vFf with-n >ours
    grep -vFf with-n "peer-counts-$1.out" >theirs
    same_lines "$job, $1, lstrie and ropebwt3" ours theirs
    versus "$job with their counts, $1" "counts-$1" 'ropebwt3 mem' "peer-counts-$1" "$2"
    [[ -z ${3:-} ]] ||
        versus "$job with up to 20 places, $1" "places-$1" 'ropebwt3 mem -p20' "peer-places-$1" "$3"
}

# The time of the build includes the simulation, which writes into its pipe.
pipe_rows() {
    local count=1000 length=5000000 name
    ! $small || count=20 length=1000000
    name="$(grouped "$count") haplotypes of $((length / 1000000)) Mbp"
    need "$main.fa"
    "$build/bench/haplotypes" 7 "$count" "$length" "$main.fa" |
        timed piped lstrie index --quiet --collection 19 -o piped.own -
    "$build/bench/haplotypes" 7 4 "$length" "$main.fa" >few.fa
    simulate few.fa few-reads $((read_count / 4)) 150 500
    timed piped-smems lstrie smem -w 0 piped.own few-reads/1.fq
    timed piped-check lstrie check --quiet piped.own
    row "index size, $name" MB "$(megabytes "$(file_bytes piped.own)")"
    solo "build from a pipe, $name" piped
    bounded "peak memory of that build" MB "$(megabytes "$(peak_bytes piped)")" max:1073
    solo "check, $name" piped-check
    solo "SMEMs of $(reads_in few-reads/1.fq) reads with their counts, $name" piped-smems
}

build_rows strains within:1.5
smem_rows strains faster:5
if [[ -e $work/data/salmonella.fa ]]; then
    build_rows salmonella within:1.5
    smem_rows salmonella faster:5 faster:20
fi
if [[ -e $work/data/sars-cov-2.fa ]]; then
    build_rows sars-cov-2 within:0.7
    smem_rows sars-cov-2 faster:1
fi
build_rows haplotypes within:0.7
smem_rows haplotypes faster:3
for name in "$main" "$related"; do
    [[ ! -e $name.own ]] || continue
    build_rows "$name"
    smem_rows "$name"
done
pipe_rows
