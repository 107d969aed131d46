#!/usr/bin/env bash
# A sequence file that is scanned gives the bytes that its index gives.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

{
    random_fasta 1 1 700000 ACGTACGTACGTACGTACGTacgt
    printf '>empty\n>short\nACGNNT\n'
    random_fasta 2 30 300 ACGTACGTACGTACGTN
} >ref.fa
{ random_fasta 3 20 9 && random_fasta 4 3 10 ACGTACGTRYN && echo '>none'; } >queries.fa
lstrie index -q ref.fa

test_every_option_gives_the_same_bytes() {
    local options words
    while read -r options; do
        read -ra words <<<"$options"
        lstrie "${words[@]}" ref.fa.lsti queries.fa >indexed 2>indexed.err
        exits 0 lstrie "${words[@]}" ref.fa queries.fa
        same indexed ran.out
        cmp indexed.err ran.err
        exits 0 lstrie "${words[@]}" -t 3 - queries.fa < <(gzip -1 <ref.fa)
        same indexed ran.out
    done <<'END'
locate
locate --max-hits 2 --format tsv
locate -m 1 -c --max-hits 50 --format sam
locate -d --strand - --format tsv
locate -m 2 --pam NGG,NAG --unmasked --format bam
count -m 2 -d -c --by-mismatches
END
}

test_hits_beyond_the_buffer_wait_in_a_temporary_file() {
    lstrie locate -p A,C ref.fa.lsti >indexed
    mkdir spill
    TMPDIR=spill exits 0 lstrie locate -p A,C ref.fa
    same indexed ran.out
    rmdir spill
    TMPDIR=spill refused 1 'spill: cannot write' lstrie locate -p A,C ref.fa
}

test_memory_does_not_follow_the_target() {
    is_instrumented && return
    random_fasta 5 1 700000 | tail -n +2 >lines
    {
        echo '>long'
        for _ in {1..100}; do cat lines; done
    } | (ulimit -v 60000 && exits 0 lstrie count -p "$(head -n 1 lines)" -)
    holds ran.out $'\t100$'
}

test_a_fault_late_in_the_target_gives_no_output() {
    { cat ref.fa && printf '>last\nACGT\nACPT\n'; } >bad.fa
    refused 1 "line $(wc -l <bad.fa): sequence 'last': 'P' at position 7" lstrie locate -p ACG bad.fa
    is_empty ran.out
    refused 1 'cut short' lstrie count -p ACG - < <(gzip -1 <ref.fa | head -c 150000)
    is_empty ran.out
}

test_one_writer_may_fill_two_named_pipes_in_turn() {
    mkfifo target queries
    { cat ref.fa >target && cat queries.fa >queries; } &
    lstrie count ref.fa.lsti queries.fa >indexed 2>/dev/null
    exits 0 timeout 60 lstrie count target queries
    same indexed ran.out
}

run_tests
