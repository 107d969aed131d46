#!/usr/bin/env bash
# A run that is stopped leaves an earlier file intact, and no temporary one where it can help it.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program script

random_fasta 1 1 1500000 >big.fa
printf '>s\nGATTACA\n' >small.fa
lstrie index -q -o earlier.lsti small.fa
mkfifo pipe

reset_directory() { rm -rf out && mkdir out && cp earlier.lsti out/file; }
only_the_earlier_file_is_left() { same earlier.lsti out/file && prints ls -A out <<<file; }

# A background job of a script would start with SIGINT ignored.
with_signals() { exec env --default-signal "$@"; }

# interrupt_build SIGNAL PHASE: signals a build once it reports that phase. A busy machine may let
# the build finish first, and then it is tried again.
interrupt_build() {
    local line status
    for _ in 1 2 3 4 5 6 7 8; do
        reset_directory
        with_signals lstrie index -o out/file big.fa 2>pipe &
        while read -r line; do
            [[ $line != *"$2"* ]] || kill -s "$1" $! || true
        done <pipe
        status=0
        wait $! || status=$?
        if cmp -s earlier.lsti out/file; then
            ((status == 128 + $(kill -l "$1"))) || fail "SIG$1 ends the build with $status"
            return
        fi
        lstrie check -q out/file
    done
    fail "SIG$1 does not stop a build that is $2"
}

test_an_interrupted_build_cleans_up() {
    local case
    for case in INT:growing INT:packing TERM:packing HUP:packing; do
        interrupt_build "${case%:*}" "${case#*:}"
        only_the_earlier_file_is_left
    done
}

test_a_killed_build_leaves_nothing_that_passes_for_an_index() {
    local file
    interrupt_build KILL packing
    while read -r file; do
        exits 1 lstrie count -p A "$file"
    done < <(find out -type f ! -name file)
}

test_a_build_that_fills_the_disk_fails_and_cleans_up() {
    reset_directory
    (ulimit -f 100 && refused 1 'out/file' lstrie index -o out/file "$TOP_SRCDIR/data/lambda.fa.gz")
    only_the_earlier_file_is_left
}

# The tool opens its queries last, so once the pipe is open at both ends the run is under way.
test_an_interrupted_query_cleans_up() {
    local status=0
    reset_directory
    with_signals lstrie count -o out/file small.fa pipe &
    { kill -s INT $! && wait $! || status=$?; } 3>pipe
    ((status == 130)) || fail "SIGINT ends the query with $status"
    only_the_earlier_file_is_left
}

test_nohup_is_respected() {
    env --ignore-signal=HUP lstrie count -o counts small.fa pipe &
    { kill -s HUP $! && echo TAC; } >pipe
    wait $!
    prints cat counts <<<'TAC|1'
}

test_an_index_that_is_cut_while_in_use_is_reported() {
    local status=0
    reset_directory
    lstrie index -q -o used.lsti "$TOP_SRCDIR/data/lambda.fa.gz"
    lstrie locate -o out/file used.lsti pipe 2>messages &
    { : >used.lsti && echo GAATTC; } >pipe
    wait $! || status=$?
    ((status == 1)) || fail "the query ends with $status"
    holds messages 'index was cut short.*while it was in use'
    only_the_earlier_file_is_left
}

test_a_terminal_gets_a_bar_that_is_then_cleared() {
    TERM=xterm script -qec 'lstrie index big.fa' /dev/null </dev/null >screen
    has_lines screen 1
    holds screen $'\rgrowing \\[[# ]{24}\\] [0-9]+%'
    holds screen $'\r\033\\[Klstrie: wrote big.fa.lsti'
}

run_tests
