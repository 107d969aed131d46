# shellcheck shell=bash disable=SC2154 # variables are shared with bench/run
# Timing commands, and turning their timings into rows. A measurement has a NAME, and keeps its
# samples in NAME.samples, its last output in NAME.out and its last messages in NAME.log.

declare -A microseconds_used

rounds() {
    seq "$repeats"
}

calculate() {
    awk "BEGIN { printf \"%.6g\n\", $1 }"
}

# is_due NAME: has it not yet used up the patience?
is_due() {
    ((${microseconds_used[$1]:-0} <= patience * 1000000))
}

# timed NAME COMMAND...: takes one more sample, if one is due.
timed() {
    local name=$1 start elapsed
    is_due "$name" || return 0
    rm -f "$name.out"
    start=${EPOCHREALTIME/./}
    command time -f %M -a -o "$name.kib" "${@:2}" >"$name.out" 2>"$name.log" ||
        die "failed: ${*:2}"$'\n'"$(tail "$name.log")"
    elapsed=$((${EPOCHREALTIME/./} - start))
    microseconds_used[$name]=$((${microseconds_used[$name]:-0} + elapsed))
    calculate "$elapsed / 1e6" >>"$name.samples"
}

median() {
    sort -g "$1.samples" |
        awk '{ x[NR] = $1 } END { if (NR) print (x[int((NR + 1) / 2)] + x[int(NR / 2) + 1]) / 2 }'
}

runs() {
    wc -l <"$1.samples"
}

# The largest resident size of any of NAME's runs.
peak_bytes() {
    echo $(($(sort -n "$1.kib" | tail -n 1) * 1024))
}

# file_bytes FILE...
file_bytes() {
    stat -L -c %s "$@" | awk '{ total += $1 } END { if (NR) printf "%.0f\n", total }'
}

# row WORK UNIT OURS [AGAINST THEIRS [TARGET [RUNS]]]
# Beside a peer, less is better. The TARGET is one of
#   faster:X   theirs is at least X times ours        max:X   ours is at most X
#   within:X   ours is at most X times theirs         min:X   ours is at least X
row() {
    [[ $3 && (-z ${4:-} || $5) ]] || die "a figure is missing from the row '$1'"
    printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "$1" "$2" "$3" "${4:-}" "${5:-}" "${6:-}" "${7:-}" >>rows
}

# bounded WORK UNIT OURS TARGET: a row with a target and no peer.
bounded() {
    row "$1" "$2" "$3" '' '' "$4"
}

# versus WORK OUR_NAME AGAINST THEIR_NAME [TARGET [UNIT]]: a row of two medians.
versus() {
    row "$1" "${6:-s}" "$(median "$2")" "$3" "$(median "$4")" "${5:-}" "$(runs "$2"), $(runs "$4")"
}

# solo WORK NAME [UNIT]: a row of one median.
solo() {
    row "$1" "${3:-s}" "$(median "$2")" '' '' '' "$(runs "$2")"
}

# grouped NUMBER: 200000 becomes 200,000.
grouped() {
    sed -E ':again; s/([0-9])([0-9]{3})($|,)/\1,\2\3/; t again' <<<"$1"
}

# meminfo_bytes KEY
meminfo_bytes() {
    awk -v key="$1:" '$1 == key { printf "%.0f\n", $2 * 1024 }' /proc/meminfo
}

peer_versions() {
    dpkg-query -W -f '${Package} ${source:Upstream-Version}\n' \
        bwa bowtie mummer e-mem exonerate seqkit edlib-aligner seqan-apps \
        libdivsufsort-dev 2>/dev/null | sed 's/+.*//; s/-dev//' || true
    ! have minibwa || echo "minibwa $(minibwa version)"
    ! have ropebwt3 || echo "ropebwt3 $(ropebwt3 version)"
    ! have genmap || echo "genmap $(genmap --version | sed -n 's/^GenMap version: //p')"
    ! have strobealign || echo "strobealign $(strobealign --version)"
}

describe_machine() {
    printf '# %s\t%s\n' \
        Date "$(date +%F)" \
        Processor "$(lscpu | sed -n 's/^Model name: *//p'), $cores cores" \
        Memory "$(($(meminfo_bytes MemTotal) >> 30)) GiB" \
        'Transparent huge pages' "$(grep -oP '\[\K\w+' /sys/kernel/mm/transparent_hugepage/enabled)" \
        System "$(grep -oP '^PRETTY_NAME="\K[^"]+' /etc/os-release), $(uname -m)" \
        Compiler "$("${CC:-cc}" --version | sed -n 1p)" \
        Peers "$(peer_versions | paste -sd, | sed 's/,/, /g')"
}
