# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# BWA-MEM with lstrie's seeds, on pairs like a real library's. minibwa and strobealign are the peers
# for speed, and bwa is the oracle. Where several places are equally good, bwa and lstrie-bwa may
# choose differently, so their agreement is a row with a target.

# shellcheck source=bench/lib/mappers.sh
source "$bench/lib/mappers.sh"

# map DATA_SET MINIBWA_TARGET [STROBEALIGN_TARGET]
map() {
    need "$1".{fa,sparse,library}
    ! have minibwa || need "$1.minibwa"
    race "$1" "$1.sparse" "$1.minibwa/index" "$1.fa" "$1.library" "${@:2}"
}

# seed DATA_SET
seed() {
    "$build/bench/rounds" "$1.sparse" "$1.library/1.fq" >seeding
    row "three rounds of seeds with positions, $1" s "$(value_of all_seconds <seeding)" \
        'lstrie, the first alone' "$(value_of first_seconds <seeding)" within:2.5
}

# The first quarter of the pairs, with either kind of index and with bwa.
compare_with_bwa() {
    need "$main".{lsti,bwa}
    head -n $((read_count / 2)) "$main.library/1.fq" >1.fq
    head -n $((read_count / 2)) "$main.library/2.fq" >2.fq
    ln -sf "$main.sparse" small.lsti
    cat "$main.lsti" >/dev/null
    for _ in $(rounds); do
        timed sparse lstrie-bwa mem -t 1 small {1,2}.fq
        timed full lstrie-bwa mem -t 1 "$main" {1,2}.fq
        timed bwa bwa mem -t 1 "$main.bwa/index" {1,2}.fq
    done
    local job
    job="map $(reads_in 1.fq) library pairs, $main"
    sed -i '/^@PG/d' sparse.out full.out
    same_files "$job, sparse and full" sparse.out full.out
    versus "$job" sparse 'bwa mem' bwa faster:1.5
    versus "$job" sparse 'lstrie, full index' full within:1.25
    "$bench/compare-sam" bwa.out sparse.out >agreement
    bounded "agreement with bwa mem, $main" % "$(value_of agreement_percent <agreement)" min:99.9
}

map "$main" faster:1.7 faster:1
compare_with_bwa
seed "$main"
if $small; then
    map "$related" faster:1.3
else
    map atrich faster:1.3 faster:0.85
    seed atrich
    map "$related" faster:1.3
fi
