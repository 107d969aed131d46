#!/usr/bin/env bash
# The output does not depend on the number of threads.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

random_fasta 1 4 15000 ACGTACGTACGTACGTACGTACGTACGTACGTN >ref.fa
lstrie index -q -o ref.lsti ref.fa
{
    random_fasta 2 5000 9 ACGTACGTACGTN
    random_fasta 3 1 40000
    random_fasta 4 2100 30
} >queries.fa

# is_the_same_on_threads ARGUMENT...: both the results and the warnings.
is_the_same_on_threads() {
    local threads
    lstrie "$@" >alone.out 2>alone.err
    for threads in 2 7; do
        exits 0 lstrie "$@" -t $threads
        same alone.out ran.out
        cmp alone.err ran.err
    done
}

test_patterns() {
    is_the_same_on_threads count ref.lsti queries.fa
    is_the_same_on_threads locate ref.lsti queries.fa
    is_the_same_on_threads locate --format tsv --degenerate --max-hits 2 ref.lsti queries.fa
    is_the_same_on_threads locate --format sam ref.lsti queries.fa
    is_the_same_on_threads locate --format bam -m 1 --max-hits 3 ref.lsti queries.fa
}

test_seeds() {
    is_the_same_on_threads smem -l 9 -w 1 ref.lsti queries.fa
    is_the_same_on_threads smem -l 9 --format fastmap ref.lsti queries.fa
    is_the_same_on_threads mem -l 10 --format mummer ref.lsti queries.fa
    is_the_same_on_threads kmers -k 9 --max-hits 2 ref.lsti queries.fa
}

# Each batch yields more than a thread may keep, so the threads have to wait for their turns.
test_batches_with_very_many_hits() {
    awk 'BEGIN { for (i = 0; i < 7000; i++)
        printf "%0200d\t%s\n", i, i % 1000 ? "ACGTACGTAC" : "A" }' >many.tsv
    is_the_same_on_threads locate ref.lsti many.tsv
    (($(wc -c <alone.out) > 40000000)) || fail 'the output is too small to make a thread wait'
}

test_every_query_is_answered_in_order() {
    sed -n 's/^>//p' queries.fa >names
    lstrie count -t 3 ref.lsti queries.fa 2>/dev/null | cut -f 1 >answered
    same names answered
}

run_tests
