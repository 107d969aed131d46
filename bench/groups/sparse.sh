# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The sparse index: its size, its build, and its searches beside the peers' and the full index's.

# build_rows DATA_SET SIZE_TARGET
build_rows() {
    local bases size peak
    need "$1.fa"
    for _ in $(rounds); do
        timed "one-$1" lstrie index --quiet --sparse 19 -t 1 -o "$1.own" "$1.fa"
        timed "two-$1" lstrie index --quiet --sparse 19 -t 2 -o two.own "$1.fa"
        ! have minibwa || timed "minibwa-$1" minibwa index -t1 "$1.fa" "$1-peer"
    done
    same_files "the sparse index of $1 from two threads and from one" two.own "$1.own"
    lstrie check --quiet "$1.own"
    bases=$(stat_of "$1.own" symbols)
    size=$(calculate "$(file_bytes "$1.own") / $bases")
    peak=$(calculate "$(peak_bytes "one-$1") / $bases")
    versus "build, $1, two threads" "two-$1" 'lstrie, one thread' "one-$1" faster:1.6
    if have minibwa; then
        versus "build, $1" "one-$1" 'minibwa index -t1' "minibwa-$1" faster:1.5
        row "peak memory of the build, $1" bytes/base "$peak" \
            'minibwa index -t1' "$(calculate "$(peak_bytes "minibwa-$1") / $bases")" max:9
        row "index size, $1" bytes/base "$size" \
            minibwa "$(calculate "$(file_bytes "$1"-peer.*) / $bases")" "$2"
    else
        solo "build, $1" "one-$1"
        bounded "peak memory of the build, $1" bytes/base "$peak" max:9
        row "index size, $1" bytes/base "$size"
    fi
}

# smem_rows DATA_SET TARGET TARGET_OF_THE_FULL_INDEX
smem_rows() {
    local reads=$1.reads/1.fq job
    need "$1".{lsti,reads}
    cksum "$1.own" "$1.lsti" "$1"-peer.* >/dev/null # the builds may have pushed them out of the cache
    job="SMEMs of $(reads_in "$reads") reads, $1"
    for _ in $(rounds); do
        timed "sparse-$1" lstrie smem --format fastmap "$1.own" "$reads"
        timed "full-$1" lstrie smem --format fastmap "$1.lsti" "$reads"
        ! have minibwa || timed "fastmap-$1" minibwa fastmap -b 32 "$1-peer" "$reads"
    done
    same_files "$job, sparse and full" "sparse-$1.out" "full-$1.out"
    if have minibwa; then
        versus "$job" "sparse-$1" 'minibwa fastmap -b 32' "fastmap-$1" "$2"
        versus "$job, full index" "full-$1" 'minibwa fastmap -b 32' "fastmap-$1" "$3"
    else
        versus "$job" "sparse-$1" 'lstrie, full index' "full-$1"
    fi
}

# starts_and_lengths FILE: of the forward matches in MUMmer's format, whichever program wrote it.
starts_and_lengths() {
    awk '/^>/ { forward = !/Reverse/; next } forward && NF { print $(NF - 2), $(NF - 1), $NF }' "$1" >"$1.flat"
}

# A sequence file as the target gets a sparse index for the length that is asked for.
mem_rows() {
    local job='MEMs of 50 or more, k12 against ecoli, with the build'
    need ecoli.fa k12.fa
    for _ in $(rounds); do
        timed mem lstrie mem -l 50 --format mummer ecoli.fa k12.fa
        timed e-mem e-mem -n -b -c -l 50 ecoli.fa k12.fa
        ! have copmem2 || timed copmem copmem2 -b -l 50 -t 1 -hash_bits 28 -o copmem.mems ecoli.fa k12.fa
    done
    starts_and_lengths mem.out
    starts_and_lengths e-mem.out
    same_lines 'mem and e-mem' mem.out.flat e-mem.out.flat
    versus "$job" mem 'e-mem' e-mem faster:1
    ! have copmem2 || versus "$job" mem 'copmem2 -hash_bits 28' copmem faster:1
    row 'peak memory of those MEMs' MB "$(calculate "$(peak_bytes mem) / 1e6")" \
        e-mem "$(calculate "$(peak_bytes e-mem) / 1e6")" within:2
}

build_rows "$main" max:2
build_rows masked max:2
for name in "${others[@]}"; do
    if [[ $name == strains ]]; then build_rows "$name" within:1.2; else build_rows "$name" within:1; fi
done
[[ -e $related.own ]] || build_rows "$related" within:1.2

smem_rows "$main" faster:3 faster:6
smem_rows "$related" faster:3 faster:5.5
[[ $related == strains ]] || smem_rows strains '' faster:5.5
[[ ! -e atrich.own ]] || smem_rows atrich '' faster:3.5
mem_rows
