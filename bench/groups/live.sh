# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The live trie in each direction, against the time that MUMmer takes to build its suffix tree.

# grow DIRECTION: keeps a sample of each figure that the program reports.
grow() {
    local key
    is_due "$1" || return 0
    timed "$1" "$build/bench/live" "$1" ecoli.fa
    for key in seconds mean_ns p9999_ns worst_ns bytes_per_symbol; do
        value_of "$key" <"$1.out" >>"$1-$key.samples"
    done
}

# MUMmer reports its construction time itself. The query is there only because it needs one.
build_suffix_tree() {
    is_due mummer || return 0
    timed mummer mummer -maxmatch -n ecoli.fa lambda.fa
    awk '$2 == "CONSTRUCTIONTIME" { print $NF }' mummer.log >>construction.samples
}

need ecoli.fa lambda.fa
for _ in $(rounds); do
    grow prepend
    grow append
    build_suffix_tree
done

for direction in prepend append; do
    has_known_nodes "by $direction" ecoli "$direction.out"
    versus "$direction all of ecoli" "$direction-seconds" "MUMmer's suffix tree" construction within:3
    solo "$direction a symbol, mean" "$direction-mean_ns" ns
    solo "$direction a symbol, 99.99th percentile" "$direction-p9999_ns" ns
    solo "$direction a symbol, worst" "$direction-worst_ns" ns
    bounded "memory after $direction" bytes/symbol "$(median "$direction-bytes_per_symbol")" max:120
done
