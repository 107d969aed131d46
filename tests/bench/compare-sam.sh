#!/usr/bin/env bash
# bench/compare-sam, on which the figures of docs/bwa.md rest, counts a worked example rightly.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

compare() { bash "$TOP_SRCDIR/bench/compare-sam" "$@"; }

tr ' ' '\t' >first.sam <<'END'
@SQ SN:x LN:99
same 0 x 1 60 9M
same 2048 x 50 60 4M5H
mapq 0 x 1 60 9M
moved 0 x 1 60 9M
flipped 0 x 1 60 9M
clipped 0 x 1 60 9M
elsewhere 0 x 1 60 9M
unsure 0 x 1 0 9M
END
tr ' ' '\t' >second.sam <<'END'
same 0 x 1 60 9M
mapq 0 x 1 7 9M
mapq 256 x 50 0 9M
moved 0 x 2 60 9M
flipped 16 x 1 60 9M
clipped 0 x 1 60 8M1S
elsewhere 0 y 1 60 9M
unsure 0 x 70 0 9M
END

test_only_the_primary_records_of_placed_reads_count() {
    prints compare first.sam second.sam differences <<'END'
reads|7
identical_records|1
placed|6
same_mapq|5
agreeing|2
agreement_percent|33.3333
END
    has_lines differences 8
}

test_a_missing_read_is_an_error_on_either_side() {
    sed '$d' second.sam >short.sam
    refused 1 'lacks the read unsure' compare first.sam short.sam
    refused 1 'only first.sam has the read unsure' compare short.sam first.sam
}

run_tests
