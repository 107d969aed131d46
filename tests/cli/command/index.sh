#!/usr/bin/env bash
# index, merge, check and stats.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>a\nACGTAC\n' >a.fa
printf '>b\nGTACGG\n' >b.fa
printf '>p\nMKWVTFISLLF\n' >protein.fa

# figures TARGET KEY...: those values of its stats, on one line.
figures() {
    local key
    lstrie stats "$1" >figures.tsv
    for key in "${@:2}"; do
        awk -v key="$key" '$1 == key { print $2 }' figures.tsv
    done | paste -s
}

test_a_skewed_genome_gets_a_deeper_table_and_the_same_hits() {
    local letters
    for letters in ACGT AAAAAAAAATTTTTTTTTCG; do
        random_fasta 1 1 400000 $letters >skew.fa
        lstrie index -q -o $letters.lsti skew.fa
    done
    prints figures ACGT.lsti jump_depth <<<8
    prints figures $letters.lsti jump_depth <<<9
    exits 0 lstrie check $letters.lsti
    prints lstrie count --strand + -p AAAAAAAAAC $letters.lsti \
        <<<"AAAAAAAAAC|$(tr -d '\n' <skew.fa | grep -o AAAAAAAAAC | wc -l)"
}

test_node_counts_are_those_of_the_definitions() {
    local order nodes=(sequences symbols type1_nodes type2_nodes plus_nodes)
    for order in right-to-left left-to-right; do
        lstrie index -q --order $order -o two.lsti a.fa b.fa
        prints figures two.lsti "${nodes[@]}" <<<'2|12|22|5|8'
        lstrie index -q --order $order -o lambda.lsti - <"$TOP_SRCDIR/data/lambda.fa.gz"
        prints figures lambda.lsti "${nodes[@]}" <<<'1|48502|79346|44143|55936'
        prints figures lambda.lsti bytes <<<"$(wc -c <lambda.lsti)"
    done
}

test_both_orders_write_the_same_file() {
    local letters
    for letters in ACGTacgtN ACDEFGHIKLMNPQRSTVWYX; do
        random_fasta 1 5 2000 $letters >random.fa
        lstrie index -q -t 2 -o bulk.lsti random.fa
        lstrie index -q --order left-to-right -o online.lsti <(cat random.fa)
        same bulk.lsti online.lsti
    done
}

test_the_index_is_named_after_the_first_reference() {
    lstrie index -q b.fa a.fa
    prints lstrie extract b.fa.lsti <<<$'>b\nGTACGG\n>a\nACGTAC'
    refused 2 'choose one with -o' lstrie index - <a.fa
    refused 2 'choose one with -o' lstrie index <(cat a.fa)
    refused 2 'cannot be written to a stream' lstrie index -o - a.fa
}

test_the_alphabet_is_reported_and_can_be_forced() {
    exits 0 lstrie index a.fa && holds ran.err 'wrote a.fa.lsti: 1 DNA sequence, 6 bases'
    exits 0 lstrie index protein.fa && holds ran.err '1 protein sequence, 11 residues'
    exits 0 lstrie index --alphabet protein -o forced.lsti a.fa
    prints figures forced.lsti alphabet <<<protein
    refused 1 'protein.fa' lstrie index --alphabet dna -o none.lsti protein.fa
    [[ ! -e none.lsti ]] || fail 'a refused input left an index'
}

test_a_log_gets_a_few_plain_lines_or_none() {
    exits 0 lstrie index -o lambda.lsti "$TOP_SRCDIR/data/lambda.fa.gz"
    is_empty ran.out
    has_lines ran.err 4
    ! grep -q '[[:cntrl:]]' ran.err || fail 'the log holds control characters'
    exits 0 lstrie index --quiet a.fa
    is_empty ran.err
}

test_an_unwritable_output_is_found_before_the_input_is_read() {
    local order
    echo 'no sequences' >junk.fa
    for order in right-to-left left-to-right; do
        refused 1 'missing/a.lsti' lstrie index --order $order -o missing/a.lsti junk.fa
    done
}

test_an_index_never_replaces_a_pipe() {
    mkfifo pipe
    exits 1 lstrie index -o pipe a.fa
    [[ -p pipe ]] || fail 'the pipe is gone'
}

test_sizes_have_units() {
    local size
    for size in 1G 1g 1GB 1GiB 1.5G 900M 2000000k 1073741824; do
        exits 0 lstrie index -m $size a.fa
    done
    refused 1 'memory' lstrie index -m 1K a.fa
}

test_merged_indexes_answer_as_one_build() {
    random_fasta 1 3 3000 >first.fa
    random_fasta 2 2 3000 ACGTN >second.fa
    random_fasta 3 50 6 >patterns.fa
    lstrie index -q first.fa && lstrie index -q second.fa
    exits 0 lstrie merge -o merged.lsti first.fa.lsti second.fa.lsti
    holds ran.err 'wrote merged.lsti: 5 DNA sequences, 15000 bases'
    cat first.fa second.fa >both.fa
    lstrie locate both.fa patterns.fa >built
    exits 0 lstrie locate merged.lsti patterns.fa && same built ran.out
    exits 0 lstrie extract -n 70 merged.lsti && same both.fa ran.out
    prints lstrie check merged.lsti <<<'merged.lsti: OK'
}

test_indexes_of_two_alphabets_are_not_merged() {
    lstrie index -q a.fa && lstrie index -q protein.fa
    refused 1 'protein.fa.lsti' lstrie merge -o mixed.lsti a.fa.lsti protein.fa.lsti
    [[ ! -e mixed.lsti ]] || fail 'a failed merge left an index'
}

test_check_tells_whole_from_damaged_and_cut() {
    lstrie index -q -o whole.lsti "$TOP_SRCDIR/data/lambda.fa.gz"
    prints lstrie check whole.lsti <<<'whole.lsti: OK'
    exits 0 lstrie check -q whole.lsti && is_empty ran.out
    cp whole.lsti damaged.lsti
    printf 'damage' | dd of=damaged.lsti bs=1 seek=100000 conv=notrunc status=none
    refused 1 'damaged.lsti.*damaged' lstrie check damaged.lsti
    head -c 100000 whole.lsti >cut.lsti
    refused 1 'cut.lsti.*cut short' lstrie check cut.lsti
    refused 1 'cut.lsti.*cut short' lstrie count -p ACGT cut.lsti
}

test_a_file_of_the_wrong_kind_gets_advice() {
    lstrie index -q a.fa
    refused 1 "a.fa is a sequence file, not an index; 'lstrie index a.fa'" lstrie check a.fa
    refused 1 'b.fa is a sequence file' lstrie merge -o both.lsti a.fa.lsti b.fa
    refused 1 "a.fa.lsti is an index.*'lstrie merge'" lstrie index a.fa.lsti
    refused 1 'a.fa.lsti is an index.*target goes first' lstrie locate b.fa a.fa.lsti
}

run_tests
