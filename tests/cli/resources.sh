#!/usr/bin/env bash
# Memory stays bounded, and one thread means one.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
[[ -x /usr/bin/time && -d /proc/self/task ]] || skip 'GNU time and /proc are needed to measure'
! is_sanitized || skip 'sanitizers change the memory and the threads of a process'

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
