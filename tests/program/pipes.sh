#!/usr/bin/env bash
# One program may fill several pipes of queries side by side, though they are read in turn.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# Each file is larger than a pipe.
random_fasta 1 2000 70 >first.fa
random_fasta 2 2000 70 >second.fa
head -q -n 200 first.fa second.fa >ref.fa
mkfifo a b

# deal PIPE PIPE: writes a line of first.fa and one of second.fa in turn, opening the second first.
# The limits only end a run that hangs.
# shellcheck disable=SC2016 # awk expands these
deal() {
    paste first.fa second.fa |
        timeout 100 awk -v first="$1" -v second="$2" '{ print $2 >second; print $1 >first }'
}

test_queries_come_in_the_order_of_their_files() {
    lstrie smem ref.fa first.fa ref.fa second.fa >expected 2>log
    deal a b &
    exits 0 timeout 100 lstrie smem -t 2 ref.fa a ref.fa b
    same expected ran.out
    lstrie count ref.fa first.fa second.fa >expected 2>log
    deal /dev/stdout b | exits 0 timeout 100 lstrie count ref.fa - b
    same expected ran.out
}

test_watch_takes_them_too() {
    lstrie watch first.fa second.fa >expected
    deal a b &
    exits 0 timeout 100 lstrie watch a b
    same expected ran.out
}

test_a_fault_names_its_own_pipe() {
    { cat first.fa >a && printf '>x\nAC?T\n' >b; } &
    refused 1 'error: b: line 2' timeout 100 lstrie count ref.fa a b
}

run_tests
