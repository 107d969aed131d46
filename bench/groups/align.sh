# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# BWA-MEM with lstrie's seeds. minibwa is the peer for speed, and bwa the oracle. Where several
# places are equally good the two may choose differently, so their agreement is a row with a target.

# map DATA_SET NAME WORK FLOOR READS...
map() {
    local name=$1-$2 job="map $3, $1"
    ln -sf "$1.sparse" small.lsti
    for _ in $(rounds); do
        timed "lstrie-$name" lstrie-bwa mem -t 1 "$1" "${@:5}"
        timed "sparse-$name" lstrie-bwa mem -t 1 small "${@:5}"
        ! have minibwa || timed "minibwa-$name" minibwa map -t1 "$1.minibwa/index" "${@:5}"
        [[ $1 != "$main" ]] || timed "bwa-$name" bwa mem -t 1 "$main.bwa/index" "${@:5}"
    done
    sed -i '/^@PG/d' "sparse-$name.out" "lstrie-$name.out"
    same_files "$job, sparse and full" "sparse-$name.out" "lstrie-$name.out"
    ! have minibwa || versus "$job" "lstrie-$name" 'minibwa map -t1' "minibwa-$name" "$4"
    versus "$job, sparse" "sparse-$name" 'lstrie, full index' "lstrie-$name" within:1.25
    [[ $1 == "$main" ]] || return 0
    versus "$job" "lstrie-$name" 'bwa mem' "bwa-$name" faster:1.5
    "$bench/compare-sam" "bwa-$name.out" "lstrie-$name.out" >agreement
    bounded "agreement with bwa mem, $3" % "$(value_of agreement_percent <agreement)" min:99.9
}

# map_both DATA_SET FLOOR: as many reads alone as in pairs.
map_both() {
    need "$1".{lsti,sparse,reads}
    ! have minibwa || need "$1.minibwa"
    # Few runs fit the patience, so one that waits for the disk would move the median.
    cat "$1".{lsti,sparse} "$1".minibwa*/* >/dev/null
    head -n "$read_count" "$1.reads/1.fq" >single.fq
    head -n $((read_count / 2)) "$1.reads/1.fq" >1.fq
    head -n $((read_count / 2)) "$1.reads/2.fq" >2.fq
    map "$1" single "$(reads_in single.fq) reads" "$2" single.fq
    map "$1" paired "$(reads_in 1.fq) pairs" '' 1.fq 2.fq
}

need "$main.bwa"
map_both "$main" faster:1
for name in "${others[@]}" "$related"; do
    [[ $name == contigs || -e $name.lsti ]] || map_both "$name" faster:0.7
done
