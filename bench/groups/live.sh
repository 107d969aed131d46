# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The live tries in each direction, against each other and against the time that MUMmer takes to
# build its suffix tree; and lstrie watch.

# grow NAME KIND DIRECTION FASTA: keeps a sample of each figure that the program reports.
grow() {
    local key
    is_due "$1" || return 0
    timed "$1" "$build/bench/live" "${@:2}"
    for key in seconds mean_ns p9999_ns worst_ns bytes_per_symbol most_steps_{small,large}; do
        value_of "$key" <"$1.out" >>"$1-$key.samples"
    done
}

# MUMmer reports its construction time itself. The query is there only because it needs one.
build_suffix_tree() {
    is_due mummer || return 0
    timed mummer mummer -maxmatch -n ecoli.fa lambda.fa
    awk '$2 == "CONSTRUCTIONTIME" { print $NF }' mummer.log >>construction.samples
}

need ecoli.fa lambda.fa ecoli.reads ecoli.long-reads
awk 'BEGIN { print ">stall"; while (n++ < 999999) printf "A"; print "C" }' >stall.fa
window=$((read_count / 20))
head -n $((read_count * 4 / 10)) ecoli.reads/1.fq >tenth.fq
for _ in $(rounds); do
    for direction in prepend append; do
        grow "$direction" lst "$direction" ecoli.fa
        grow "real-$direction" real-time "$direction" ecoli.fa
    done
    grow stall lst append stall.fa
    grow real-stall real-time append stall.fa
    timed short lstrie watch --window "$window" ecoli.reads/1.fq
    timed tenth lstrie watch --window "$window" tenth.fq
    timed long lstrie watch --window 150 ecoli.long-reads/1.fq
    build_suffix_tree
done

for direction in prepend append; do
    has_known_nodes "by $direction" ecoli "$direction.out"
    versus "$direction all of ecoli" "$direction-seconds" "MUMmer's suffix tree" construction within:3
    bounded "memory after $direction" bytes/symbol "$(median "$direction-bytes_per_symbol")" max:120
    real=real-$direction work_name="real-time $direction"
    versus "$work_name, mean" "$real-mean_ns" 'the LST' "$direction-mean_ns" within:3 ns
    versus "$work_name, 99.99th percentile" "$real-p9999_ns" 'the LST' "$direction-p9999_ns" '' ns
    versus "$work_name, worst" "$real-worst_ns" 'the LST' "$direction-worst_ns" '' ns
    versus "$work_name, memory" "$real-bytes_per_symbol" 'the LST' "$direction-bytes_per_symbol" \
        '' bytes/symbol
    versus "$work_name, most steps in 10^6 symbols" "$real-most_steps_large" 'in 10^4' \
        "$real-most_steps_small" within:2 steps
done
versus 'real-time append of A^999,999 C, worst' real-stall-worst_ns 'the LST' stall-worst_ns '' ns

# watch_rate NAME: millions of bases a second.
watch_rate() {
    calculate "$(awk '{ bases += $2 } END { print bases }' "$1.out") / $(median "$1") / 1e6"
}
row "watch 150-base reads, --window $window" Mbp/s "$(watch_rate short)"
row 'watch 10 kb reads, --window 150' Mbp/s "$(watch_rate long)"
row 'watch 150-base reads, peak memory' MB "$(calculate "$(peak_bytes short) / 1e6")" \
    'a tenth of the reads' "$(calculate "$(peak_bytes tenth) / 1e6")" within:1.2
