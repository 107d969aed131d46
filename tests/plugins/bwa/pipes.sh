#!/usr/bin/env bash
# Mates from one program that fills two pipes, and pairs at the ends of chunks.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_lstrie_bwa

simulate genome >ref.fa
simulate reads -v count=2500 -v size=100 -v mates=r2.fq ref.fa >r1.fq
lstrie-bwa index --sparse 19 ref.fa 2>log
interleave r1.fq r2.fq >pairs.fq
mkfifo a b

# The limit only ends a run that hangs.
records() { timeout 100 lstrie-bwa mem -v 1 -K 70000 "$@" | sed '/^@/d'; }
records ref.fa r1.fq r2.fq >expected.sam

# deal FILE ODD EVEN: writes its records to two files in turn.
deal() { timeout 100 awk -v odd="$2" -v even="$3" '{ print >(int((NR - 1) / 4) % 2 ? even : odd) }' "$1"; }

test_one_writer_may_fill_both_pipes_and_open_either_first() {
    deal pairs.fq a b &
    records ref.fa a b >actual.sam
    same expected.sam actual.sam
    interleave r2.fq r1.fq | deal - b a &
    records -t 3 ref.fa a b >actual.sam
    same expected.sam actual.sam
    deal pairs.fq /dev/stdout b | records -1 ref.fa - b >actual.sam
    same expected.sam actual.sam
}

test_a_writer_may_hold_one_file_back() {
    { gzip <r2.fq >b && gzip <r1.fq >a; } &
    records ref.fa a b >actual.sam
    same expected.sam actual.sam
}

test_samtools_may_be_that_writer() {
    has_program samtools || return 0
    samtools import -1 r1.fq -2 r2.fq -o pairs.bam
    timeout 100 samtools fastq -1 a -2 b pairs.bam 2>log &
    records ref.fa a b >actual.sam
    same expected.sam actual.sam
}

test_one_pipe_cannot_be_both_files() {
    refused 2 'standard input can hold only one' lstrie-bwa mem ref.fa - - <pairs.fq
    refused 2 'only one of the two' lstrie-bwa mem ref.fa /dev/stdin - < <(head pairs.fq)
    refused 2 'a can hold only one' lstrie-bwa mem ref.fa a a
}

test_interleaved_pairs_ignore_a_second_file() {
    refused 0 'second \(absent.fq\) is ignored' lstrie-bwa mem -p -K 70000 ref.fa pairs.fq absent.fq
    sed '/^@/d' ran.out >actual.sam
    same expected.sam actual.sam
}

# Every seventh read is dropped, so pairs start at odd and even places.
test_no_chunk_parts_two_mates() {
    head -n 400 pairs.fq | paste - - - - | awk 'NR % 7' | tr '\t' '\n' >mixed.fq
    awk 'NR % 4 == 1 { sub(/\/[12]$/, "", $1); print substr($1, 2) }' mixed.fq | uniq -c |
        awk '{ print $2, $1 == 2 ? 1 : 0; if ($1 == 2) print $2, 2 }' >expected
    local bases
    for bases in 1 150 250 700; do
        records -p -K "$bases" ref.fa mixed.fq |
            awk '$2 < 256 { print $1, int($2 / 64) % 4 }' >actual
        same expected actual
    done
}

test_a_fault_is_reported_when_its_place_is_reached() {
    sed '9002s/^/?/' r1.fq >late.fq
    sed '6002s/^/?/' r2.fq >early.fq
    refused 1 'early\.fq: line 6002' lstrie-bwa mem ref.fa late.fq early.fq
}

run_tests
