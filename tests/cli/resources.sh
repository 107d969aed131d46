#!/usr/bin/env bash
# Memory stays bounded, and one thread means one.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
[[ -x /usr/bin/time && -d /proc/self/task ]] || skip 'GNU time and /proc are needed to measure'
! is_instrumented || skip 'sanitizers and emulators change the memory and the threads of a process'

random_fasta 1 1 2000000 >ref.fa
lstrie index -q -o ref.lsti ref.fa

# stays_under MEBIBYTES COMMAND...: prints how many lines the command wrote.
stays_under() {
    /usr/bin/time -f %M -o peak "${@:2}" | wc -l
    (($(<peak) < $1 * 1024)) || fail "'${*:2}' peaks at $(<peak) KiB"
}

test_millions_of_hits_are_streamed() {
    prints stays_under 100 lstrie locate -t 2 -p A,C,G,T,A,C,G,T ref.lsti <<<8000000
}

test_a_long_file_of_reads_is_streamed() {
    local read
    read=$(printf '@r\n%0150d\n+\n%0150d' 0 0 | tr 0 A)
    prints stays_under 40 lstrie count -t 2 ref.lsti <(yes "$read" | head -n 2000000) <<<500000
}

test_the_kmers_of_a_long_query_are_streamed() {
    prints stays_under 70 lstrie kmers -k 31 ref.lsti ref.fa <<<1999970
}

test_a_build_and_a_merge_keep_their_budgets() {
    random_fasta 3 50 250000 >contigs.fa
    stays_under 60 lstrie index -q -t 2 -m 60M -o contigs.lsti contigs.fa
    (($(wc -c <contigs.lsti) > 60 << 20)) || fail 'the index itself fits the budget'
    stays_under 60 lstrie merge -q -t 2 -m 60M -o merged.lsti contigs.lsti ref.lsti
    refused 1 'needs at least [0-9]+M' lstrie merge -q -m 40M -o merged.lsti contigs.lsti ref.lsti
}

# retry_with_its_figure MEBIBYTES ARGUMENT...: lstrie refuses that budget, and names one that works.
retry_with_its_figure() {
    refused 1 "needs at least [0-9]+M .* the budget is $1M" lstrie "${@:2}" -q -m "$1M" -o retried.lsti
    exits 0 lstrie "${@:2}" -q -m "$(grep -oE 'least [0-9]+M' ran.err | cut -d' ' -f2)" -o retried.lsti
}

test_a_refusal_names_the_budget_given_and_one_that_works() {
    local file
    random_fasta 5 1 200000 >one.fa
    { random_fasta 6 3 40000 && random_fasta 7 1 400000 && random_fasta 8 1 150000 A; } | awk '/^>/ { $0 = ">s" NR } 1' >uneven.fa
    retry_with_its_figure 36 index --words codon --order left-to-right one.fa
    for file in one.fa uneven.fa; do
        retry_with_its_figure 20 index "$file"
        retry_with_its_figure 20 index --order left-to-right --words codon "$file"
        retry_with_its_figure 20 index --sparse 19 "$file"
    done
    retry_with_its_figure 40 index uneven.fa
    retry_with_its_figure 40 index --sparse 19 uneven.fa
    retry_with_its_figure 50 index --order left-to-right one.fa
    lstrie index -q one.fa && lstrie index -q uneven.fa
    retry_with_its_figure 20 merge one.fa.lsti uneven.fa.lsti
}

# within_addresses MEBIBYTES COMMAND...
within_addresses() (
    ulimit -v $(($1 * 1024))
    exec "${@:2}"
)

test_the_default_budget_follows_ulimit() {
    random_fasta 4 30 250000 >pieces.fa
    exits 0 within_addresses 250 lstrie index -q -o pieces.lsti pieces.fa
    lstrie stats pieces.lsti >figures
    holds figures $'^shards\t([2-9]|[1-9][0-9])$'
}

endless() {
    printf '%s' "$1"
    yes "$2" | tr -d '\n'
}

test_too_much_is_refused_under_ulimit() {
    local bases
    bases=$(printf 'ACGT%.0s' {1..1000})
    refused 1 "sequence 'big'.* needs at least [0-9]+M" \
        within_addresses 250 lstrie index -q -o big.lsti <(endless $'>big\n' "$bases" | head -c 300M)
    refused 1 'line 1: .*16777216' \
        within_addresses 250 lstrie index -q -o big.lsti <(endless '>' "$bases")
    refused 1 'memory' \
        within_addresses 250 lstrie smem ref.lsti <(endless $'>query\n' "$bases" | head -c 300M)
    [[ ! -e big.lsti ]] || fail 'a refused build leaves an index'
}

# A trie that was grown left to right is packed in one piece, however many sequences it holds.
test_a_left_to_right_build_keeps_its_budget_or_is_refused() {
    local budget built=0
    random_fasta 2 40 50000 >many.fa
    for budget in 260 280 320; do
        /usr/bin/time -f %M -o peak \
            lstrie index -q --order left-to-right -m ${budget}M many.fa 2>log && built=$((built + 1))
        (($(tail -n 1 peak) < budget * 1024)) || fail "-m ${budget}M peaks at $(<peak) KiB"
    done
    ((built > 0)) || fail "every budget is refused: $(<log)"
}

# The tool opens its queries after it has started any threads.
test_one_thread_is_one_thread() {
    mkfifo pipe
    lstrie locate -o out.bam ref.lsti pipe &
    ls "/proc/$!/task" 3>pipe >threads
    wait $!
    has_lines threads 1
}

run_tests
