#!/usr/bin/env bash
# The benchmark's judges must be able to say no: check-smems to a wrong seed, and report to a
# missed target.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' || skip 'Python 3.10 is not installed'
export PYTHONDONTWRITEBYTECODE=1 PYTHONUTF8=1
bench=$TOP_SRCDIR/bench

# smems FILE SEED...: the fastmap block of the one read.
smems() {
    printf '%s\n' 'SQ 0,2,ref 24' "${@:2}" // | tr ' ' '\t' >"$1"
}

accepts() { exits 0 "$bench/check-smems" "$@"; }
refuses() { refused 1 "$1" "$bench/check-smems" "${@:2}"; }

# The read's first 22 bases stand at 2, before a gap. Its bases 16 to 24 stand reversed at 28.
printf '>ref\nTTGATTACAGGCTTACCGATCAGCNNNNTCGCTGATA\n' >ref.fa
printf 'ref\t37\t5\t37\t38\n' >ref.fa.fai
printf '>0,2,ref\nGATTACAGGCTTACCGATCAGCGA\n' >read.fa
first='EM 0 22 1 ref:+3' second='EM 16 24 1 ref:-29'
smems right "$first" "$second"

test_hits_must_be_maximal_matches_in_the_fasta_file() {
    accepts fasta ref.fa read.fa right
    smems ours "$first" 'EM 16 24 1 ref:-30'
    refuses 'no maximal match' fasta ref.fa read.fa ours
    smems ours "$first" 'EM 17 24 1 ref:-29'
    refuses 'no maximal match' fasta ref.fa read.fa ours
}

test_the_match_with_the_origin_must_be_there() {
    smems ours "$second"
    refuses 'origin is missing' fasta ref.fa read.fa ours
}

test_neither_side_may_lack_a_seed_or_a_read() {
    accepts peer --strict ref.fa right right
    smems fewer "$second"
    refuses 'read 1 differs' peer ref.fa fewer right
    refuses 'read 1 differs' peer ref.fa right fewer
    cat right right >twice
    refuses 'read 2 differs' peer ref.fa right twice
}

test_only_the_peer_may_match_into_a_gap() {
    smems longer 'EM 0 23 1 ref:+3' "$second"
    accepts peer ref.fa right longer
    refuses 'read 1 differs' peer --strict ref.fa right longer
    refuses 'read 1 differs' peer ref.fa longer right
}

test_only_the_peer_may_count_more() {
    smems fewer "$first" 'EM 16 24 21 *'
    smems more "$first" 'EM 16 24 22 *'
    accepts peer ref.fa fewer more
    refuses 'read 1 differs' peer ref.fa more fewer
}

# reported OURS THEIRS TARGET PATTERN
reported() {
    printf 'group\twork\tunit\tlstrie\tagainst\ttheirs\ttarget\truns\n' >results.tsv
    printf 'smem\tjob\ts\t%s\tpeer\t%s\t%s\t1, 1\n' "${@:1:3}" >>results.tsv
    exits 0 "$bench/report" results.tsv
    holds ran.out "$4"
}

test_each_kind_of_target_is_met_at_its_bound_and_missed_beyond() {
    reported 2 10 faster:5 '5.00× faster . 5× as fast: met'
    reported 2 9.9 faster:5 '4.95× faster . 5× as fast: ..missed'
    reported 4 2 within:2 '2.00× slower . within 2×: met'
    reported 5 2 within:2 '2.50× slower . within 2×: ..missed'
    reported 7 1 max:7 'at most 7: met'
    reported 7.1 1 max:7 'at most 7: ..missed'
    reported 99.9 1 min:99.9 'at least 99.9: met'
    reported 99.8 1 min:99.9 '0 of 1 targets are met'
}

run_tests
