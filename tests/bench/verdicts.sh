#!/usr/bin/env bash
# The benchmark's judges must be able to say no: check-smems to a wrong seed, and report to a
# missed target.
set -euo pipefail
export PYTHONDONTWRITEBYTECODE=1

if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; then
    echo 'Python 3.10 or later is missing'
    exit 77
fi
bench=$TOP_SRCDIR/bench
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAIL: $*"
    exit 1
}

# smems FILE SEED...: the fastmap block of the one read.
smems() {
    printf '%s\n' 'SQ 0,2,ref 24' "${@:2}" // | tr ' ' '\t' >"$1"
}

# judged accepts|refuses CASE ARGUMENT...
judged() {
    local verdict=accepts
    "$bench/check-smems" "${@:3}" >said 2>&1 || verdict=refuses
    if [[ $verdict != "$1" ]] || grep -q Traceback said; then
        fail "check-smems $verdict $2: $(<said)"
    fi
}

# The read's first 22 bases stand at 2, before a gap. Its bases 16 to 24 stand reversed at 28.
printf '>ref\nTTGATTACAGGCTTACCGATCAGCNNNNTCGCTGATA\n' >ref.fa
printf 'ref\t37\t5\t37\t38\n' >ref.fa.fai
printf '>0,2,ref\nGATTACAGGCTTACCGATCAGCGA\n' >read.fa
first='EM 0 22 1 ref:+3' second='EM 16 24 1 ref:-29'
smems right "$first" "$second"

judged accepts 'the right seeds' fasta ref.fa read.fa right
smems ours "$first" 'EM 16 24 1 ref:-30'
judged refuses 'a shifted hit' fasta ref.fa read.fa ours
smems ours "$first" 'EM 17 24 1 ref:-29'
judged refuses 'a seed that could be longer' fasta ref.fa read.fa ours
smems ours "$second"
judged refuses 'a missing seed' fasta ref.fa read.fa ours

judged accepts 'equal answers' peer --strict ref.fa right right
judged refuses 'a seed that only the peer has' peer ref.fa ours right
judged refuses 'a seed that only we have' peer ref.fa right ours
smems theirs 'EM 0 23 1 ref:+3' "$second"
judged accepts "the peer's match into a gap" peer ref.fa right theirs
judged refuses 'that match when strict' peer --strict ref.fa right theirs
smems ours "$first" 'EM 16 24 21 *'
smems theirs "$first" 'EM 16 24 22 *'
judged accepts "the peer's larger count" peer ref.fa ours theirs
judged refuses 'our larger count' peer ref.fa theirs ours
cat right right >theirs
judged refuses 'a missing read' peer ref.fa right theirs

# reported OURS THEIRS TARGET TEXT
reported() {
    printf 'group\twork\tunit\tlstrie\tagainst\ttheirs\ttarget\truns\n' >results.tsv
    printf 'smem\tjob\ts\t%s\tpeer\t%s\t%s\t1, 1\n' "${@:1:3}" >>results.tsv
    "$bench/report" results.tsv >said
    grep -qF "$4" said || fail "report lacks '$4': $(<said)"
}

reported 2 10 faster:5 '5.00× faster | 5× faster: met'
reported 2 9.9 faster:5 '4.95× faster | 5× faster: **missed**'
reported 4 2 within:2 '2.00× slower | within 2×: met'
reported 5 2 within:2 '2.50× slower | within 2×: **missed**'
reported 7 1 max:7 'at most 7: met'
reported 7.1 1 max:7 'at most 7: **missed**'
reported 99.9 1 min:99.9 'at least 99.9: met'
reported 99.8 1 min:99.9 '0 of 1 targets are met'
