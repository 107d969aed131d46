#!/usr/bin/env bash
# What the commands make of lists and of -p, and what they say about it.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>chr\nCGTAATCTACGATTAAxxxxGTCATTACGGTCTGCGTTGGAATC\n' >ref.fa
printf '>p\nMSHNKYNLVTMFVWAKAYQSTSEWQLYSYSISELSNYR\n' >protein.fa
printf 'id,first,second\na,CGTAATCTACGA,TTTTTTTTTTTT\n' >two.csv

test_the_column_taken_is_named_unless_quiet() {
    printf 'sgRNA,gene\nCGTAATCTACGATTAA,ACTB\n' >guides.csv
    prints lstrie count ref.fa guides.csv <<<'CGTAATCTACGATTAA|1'
    holds ran.err "guides.csv: the queries are in column 1 \('sgRNA'\)"
    exits 0 lstrie count -q ref.fa guides.csv
    is_empty ran.err
}

test_two_columns_that_fit_are_refused_until_one_is_chosen() {
    refused 1 "columns 2 \('first'\) and 3 \('second'\).*--column" lstrie count ref.fa two.csv
    prints lstrie count --column FIRST ref.fa two.csv <<<'a|1'
    prints lstrie count --column 3 ref.fa two.csv <<<'a|0'
    refused 1 "two.csv: line 1: there is no column 'third'" lstrie count --column third ref.fa two.csv
    refused 1 "there is no column '4'" lstrie count --column 4 ref.fa two.csv
    refused 1 "there is no column '0'" lstrie count --column 0 ref.fa two.csv
}

test_a_heading_in_any_language_can_be_asked_for() {
    printf 'Commande 7\nNom;Amorce;Sonde\na;TTTTTTTTTTTT;CGTAATCTACGA\n' >french.csv
    prints lstrie count --column sonde ref.fa french.csv <<<'a|1'
}

test_the_alphabet_of_the_target_chooses_the_column() {
    printf 'a\tYNLVTMFVWAK\tCGTAATCTACGA\n' >both.tsv
    prints lstrie locate ref.fa both.tsv <<<'chr|0|12|a|0|+'
    prints lstrie locate protein.fa both.tsv <<<'p|5|16|a|0|+'
}

test_a_list_without_queries_gets_a_warning() {
    local text
    for text in '' 'name,sequence\n' 'sgRNA,gene\n' '# none\n'; do
        printf '%b' "$text" >none.csv
        exits 0 lstrie count ref.fa none.csv
        is_empty ran.out
        holds ran.err 'warning: none.csv holds no queries'
    done
}

test_notation_is_dropped_from_lists_and_patterns_but_not_from_fasta() {
    printf 'o,/5Phos/C*G*TAATCTACGA\n' >ordered.csv
    printf '>f\nC*G*TAATCTACGA\n' >ordered.fa
    prints lstrie count -p rCrGrUrArArUrCrU ref.fa ordered.csv ordered.fa \
        <<<$'rCrGrUrArArUrCrU|1\no|1\nf|0'
    holds ran.err 'warning: ordered.csv: dropped notation from 1 pattern'
    prints lstrie count -p 'K.YNLVTM[Oxidation, 16]FVWAK.A' protein.fa \
        <<<'K.YNLVTM[Oxidation,16]FVWAK.A|1'
    refused 2 "the tag '/iOdd/' is not known" lstrie count -p ACGT/iOdd/ACGT ref.fa
}

test_inosine_is_any_base() {
    prints lstrie count --degenerate -p CGTAATCTICGA ref.fa <<<'CGTAATCTICGA|1'
    prints lstrie count -p CGTAATCTICGA ref.fa <<<'CGTAATCTICGA|0'
    holds ran.err 'needs --degenerate'
}

test_x_masks_dna_and_comes_back() {
    prints lstrie count --degenerate -p TTAANNNNGTCA,TTAAXXXXGTCA ref.fa \
        <<<$'TTAANNNNGTCA|0\nTTAAXXXXGTCA|0'
    exits 0 lstrie extract ref.fa
    same ref.fa ran.out
}

test_a_mismatch_of_alphabets_names_the_option() {
    exits 0 lstrie count -p YNLVTMFVWAK ref.fa
    holds ran.err 'read as DNA, which --alphabet sets'
    exits 0 lstrie count -p CGTAATCTACGATTAA protein.fa
    holds ran.err 'read as protein, which --alphabet sets'
}

run_tests
