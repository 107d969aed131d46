# shellcheck shell=bash disable=SC2154 # variables are shared with bench/run
# Mapping a library's pairs beside the fastest peers.

# timed_strobealign NAME FASTA READS...: it indexes on each run, so only its mapping is timed.
timed_strobealign() {
    is_due "$1" || return 0
    timed "$1" strobealign -t 1 "${@:2}"
    sed -n 's/^Total time mapping: *\([0-9.]*\).*/\1/p' "$1.log" | grep . >>"$1-mapping.samples"
}

# race LABEL INDEX MINIBWA_INDEX FASTA READS_DIRECTORY MINIBWA_TARGET [STROBEALIGN_TARGET]
race() {
    local name=${1// /-} pairs=("$5"/{1,2}.fq) job
    job="map $(reads_in "$5/1.fq") library pairs, $1"
    ln -sf "$2" raced.lsti
    # Few runs fit the patience, so one that waits for the disk would move the median.
    cat "$2" "$3"* >/dev/null 2>&1 || true
    for _ in $(rounds); do
        timed "lstrie-$name" lstrie-bwa mem -t 1 raced "${pairs[@]}"
        ! have minibwa || timed "minibwa-$name" minibwa map -t1 "$3" "${pairs[@]}"
        [[ -z ${7:-} ]] || ! have strobealign || timed_strobealign "strobe-$name" "$4" "${pairs[@]}"
    done
    if have minibwa; then
        versus "$job" "lstrie-$name" 'minibwa map -t1' "minibwa-$name" "$6"
    else
        solo "$job" "lstrie-$name"
    fi
    [[ ! -e strobe-$name-mapping.samples ]] ||
        versus "$job" "lstrie-$name" 'strobealign, mapping alone' "strobe-$name-mapping" "$7"
}
