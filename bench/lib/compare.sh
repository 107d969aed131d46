# shellcheck shell=bash disable=SC2154 # variables are shared with bench/run
# Checks that two programs gave the same answers. Each ends the group if they did not.

# same_files WHAT OURS THEIRS. Two empty answers prove nothing, so they fail too.
same_files() {
    [[ -s $3 ]] || die "$1: $3 is empty"
    cmp -s "$2" "$3" ||
        die "$1: $PWD/$2 and $3 differ"$'\n'"$(diff "$2" "$3" | head | cut -c 1-200)"
    say "same: $1"
}

# same_lines WHAT OURS THEIRS: the same, in any order.
same_lines() {
    sort -S 1G -o "$2.sorted" "$2"
    sort -S 1G -o "$3.sorted" "$3"
    same_files "$1 ($(wc -l <"$2") lines)" "$2.sorted" "$3.sorted"
}

# same_smems WHAT ARGUMENT...: passes the arguments to check-smems.
same_smems() {
    local summary
    summary=$("$bench/check-smems" "${@:2}") || die "$1: the answers differ"
    say "same: $1 ($summary)"
}

# has_known_nodes WHAT DATA_SET FILE: the file's lines of node counts are the data set's known ones.
has_known_nodes() {
    local -A known=([lambda]='79346 44143 55936' [ecoli]='8106655 4396745 5794122')
    tr ' ' '\n' <<<"${known[$2]}" | paste <(printf '%s_nodes\n' type1 type2 plus) - >known-nodes
    grep -E '^(type1|type2|plus)_nodes' "$3" >nodes
    same_lines "node counts of $2 $1" nodes known-nodes
}
