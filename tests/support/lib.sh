# shellcheck shell=bash
# What every shell test shares. Sourcing it moves to an empty scratch directory and puts the built
# programs first on PATH. A test defines functions named test_*, and ends with run_tests.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH=${EMULATED_PROGRAMS:-$TOP_BUILDDIR}:$PATH LC_ALL=C # scripts/test-arm sets the first

fail() { echo "FAIL: $*" >&2; exit 1; }
skip() { echo "skipped: $*"; exit 77; }
need_program() { command -v "$1" >/dev/null || skip "$1 is not installed"; }
# For one test among others that can run.
has_program() { command -v "$1" >/dev/null || { echo "skipped: $1 is not installed" && false; }; }

# Sanitizers and emulators reserve many addresses, and change what a process keeps resident.
is_instrumented() { [[ ${CFLAGS-} == *-fsanitize=* || -n ${EMULATED_PROGRAMS-} ]]; }

# Runs every function whose name starts with test_.
run_tests() {
    local name
    for name in $(compgen -A function test_); do
        echo "$name"
        "$name"
    done
}

# same EXPECTED ACTUAL: two files are equal, and not because both are empty.
same() {
    [[ -s $1 ]] || fail "$1 is empty"
    cmp -s "$1" "$2" || fail "$1 and $2 differ:"$'\n'"$(diff "$1" "$2" | head -n 10)"
}

# holds FILE PATTERN: a line of the file matches the extended regular expression.
holds() { grep -Eq -- "$2" "$1" || fail "$1 lacks '$2', and holds: $(head -c 2000 "$1")"; }

is_empty() { [[ ! -s $1 ]] || fail "$1 is not empty: $(head -c 2000 "$1")"; }
has_lines() { (($(wc -l <"$1") == $2)) || fail "$1 has not $2 lines but: $(head -n 30 "$1")"; }

# exits STATUS COMMAND...: the command exits so. Its output is left in ran.out and ran.err.
exits() {
    local status=0
    "${@:2}" >ran.out 2>ran.err || status=$?
    ((status == $1)) || fail "'${*:2}' exits with $status, not $1: $(cat ran.err)"
}

# refused STATUS PATTERN COMMAND...: the command exits with that status and says why.
refused() {
    exits "$1" "${@:3}"
    holds ran.err "$2"
}

# prints COMMAND... <<EXPECTED: the command succeeds with this output, where | stands for a tab.
prints() {
    tr '|' '\t' >expected.out
    exits 0 "$@" </dev/null
    same expected.out ran.out
}

# random_fasta SEED COUNT LENGTH [LETTERS]: records sSEED_1 and on, the same with any awk.
random_fasta() {
    awk -v seed="$1" -v count="$2" -v size="$3" -v letters="${4:-ACGT}" 'BEGIN {
        state = seed * 7919
        for (record = 1; record <= count; record++) {
            print ">s" seed "_" record
            for (done = 0; done < size; done += 70) {
                line = ""
                for (i = done; i < size && i < done + 70; i++) {
                    state = state * 48271 % 2147483647
                    line = line substr(letters, int(state / 256) % length(letters) + 1, 1)
                }
                print line
            }
        }
    }'
}
