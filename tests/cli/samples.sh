#!/usr/bin/env bash
# The sample files that are kept beside the repository give their stated results.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

samples=$TOP_SRCDIR/../shared/inputs
[[ -d $samples ]] || skip "there are no samples in $samples"

test_every_spelling_of_the_reference_gives_the_same_hits() {
    local file
    for file in "$samples"/same/*; do
        exits 0 lstrie locate "$file" "$samples/patterns.fa"
        same "$samples/expected.bed" ran.out
        exits 0 lstrie locate <(cat "$file") "$samples/patterns.fa"
        same "$samples/expected.bed" ran.out
    done
}

test_every_list_of_patterns_gives_the_same_hits() {
    local file
    for file in "$samples"/lists/*; do
        exits 0 lstrie locate "$samples/same/clean.fa" "$file"
        same "$samples/expected.bed" ran.out
    done
}

test_bad_files_are_refused_by_name_and_leave_no_index() {
    local file
    mkdir out
    for file in "$samples"/refused/* "$samples"/public/invalid/*; do
        refused 1 "${file##*/}" lstrie locate "$file" "$samples/patterns.fa"
        refused 1 "${file##*/}" lstrie index -o out/index "$file"
    done
    rmdir out
}

test_the_files_of_other_projects_are_read() {
    local file
    for file in "$samples"/public/valid/*; do
        exits 0 lstrie count "$file" "$file"
    done
}

test_every_case_prints_what_is_expected() {
    local case program
    for case in "$samples"/cases/*/; do
        for program in lstrie-bwa samtools; do
            if grep -q "$program" "$case/cmd" && ! command -v "$program" >/dev/null; then
                echo "skipped $case: $program is not installed"
                continue 2
            fi
        done
        rm -rf case && cp -r "$case" case && chmod -R u+w case
        (cd case && sh cmd) >ran.out || true
        same "$case/expected" ran.out
    done
}

run_tests
