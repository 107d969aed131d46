# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# `locate` as a whole process: many 31-mers against bowtie, and the cost of starting up.

# Where a list is cut at 20 hits, each program may keep another 20.
hide_cut_lists() {
    awk -F'\t' '
        function flush() { printf "%s", (hits == 20 ? query "\tcut\n" : lines); lines = ""; hits = 0 }
        $1 != query { flush(); query = $1 }
        { lines = lines $0 "\n"; hits++ }
        END { flush() }'
}

# one_pattern DATA_SET: a millisecond is too short to time from the shell.
one_pattern() {
    need "$1".{lsti,20-mers}
    quietly hyperfine --shell none --warmup 10 --runs 100 --export-csv "$1.csv" --output "./$1.out" \
        "lstrie locate -p $(sed -n 2p "$1.20-mers") $1.lsti"
    [[ -s $1.out ]] || die "a pattern from $1 has no hit"
    awk -F, 'NR == 2 { print $4 }' "$1.csv" >>"$1.samples"
}

need "$main".{lsti,bowtie,dense-bowtie,31-mers}
for _ in $(rounds); do
    timed lstrie lstrie locate -t 1 --max-hits 20 "$main.lsti" "$main.31-mers"
    timed two lstrie locate -t 2 --max-hits 20 "$main.lsti" "$main.31-mers"
    for index in bowtie dense-bowtie; do
        timed_bowtie "$index" "$main.$index" "$main.31-mers" -v 0 -k 20
    done
    one_pattern "$main"
    one_pattern lambda
done

job="locate $(grouped "$kmer_count") 31-mers, $main"
hits_from_bed lstrie.out | hide_cut_lists >lstrie.hits
for index in bowtie dense-bowtie; do
    hits_from_bowtie "$index.out" | hide_cut_lists >"$index.hits"
    same_lines "$job, and $index" lstrie.hits "$index.hits"
done
same_files 'locate on two threads and on one' two.out lstrie.out

versus "$job" lstrie 'bowtie -v 0 -k 20' bowtie faster:10
versus "$job" lstrie 'bowtie, dense index' dense-bowtie
versus "$job, two threads" two 'lstrie, one thread' lstrie faster:1.8
versus "locate one pattern, $main" "$main" 'lstrie on lambda' lambda within:3
