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

test_names_that_repeat_are_pointed_out_and_can_be_changed() {
    printf 'gene,score,clone,guide\nA,1.5,c1,CGTAATCTACGA\nA,2.5,c2,TTTTTTTTTTTT\n' >clones.csv
    prints lstrie count ref.fa clones.csv <<<$'A|1\nA|0'
    holds ran.err "warning: .*column 1 \('gene'\) repeat, and column 3 \('clone'\).*--name-column 3"
    prints lstrie count -q --name-column Clone ref.fa clones.csv <<<$'c1|1\nc2|0'
    is_empty ran.err
    prints lstrie count --name-column 4 ref.fa clones.csv <<<$'CGTAATCTACGA|1\nTTTTTTTTTTTT|0'
    refused 1 "there is no column 'plate'" lstrie count --name-column plate ref.fa clones.csv
    exits 0 lstrie count -q ref.fa <(cut -d , -f 1,2,4 clones.csv)
    is_empty ran.err
}

test_shapes_skips_units_and_totals() {
    printf 'pattern,weight\nletters,kDa\nAYQSTSEW,1\nTotal,1\n' >weighed.csv
    prints lstrie shapes --fixed AYQTEW protein.fa weighed.csv <<<'p|16|24|AYQSTSEW|0|+'
    holds ran.err 'line 2: skipped a row of units'
    holds ran.err 'line 4: skipped a row of totals'
}

# The site is ACGATTAAGTCATTACGGTC, between TTTC and AGG. The guide differs from it in its last base.
test_the_input_of_cas_offinder_is_refused_with_a_command_that_works() {
    local any=NNNNNNNNNNNNNNNNNNNN guide=ACGATTAAGTCATTACGGTA case
    printf '>g\nGGTTTCACGATTAAGTCATTACGGTCAGGCC\n' >GENOME
    for case in "/data/hg38\n${any}NRG\n${guide}NNN 1=6|29" "genome\n${any}NGG 2 1\n${guide}NNN\t2 a=6|29" \
        "TTTV$any\n\nNNNN$guide 9=2|26" "hg38.2bit\n$any\n${guide%A}N 0=6|26"; do
        printf '%b\n' "${case%=*}" >input.txt
        refused 1 "input.txt: this is Cas-OFFinder's input" lstrie locate -d GENOME input.txt
        is_empty ran.out
        prints bash -c "$(sed 's/.*run: //' ran.err) | cut -f 2,3" <<<"${case#*=}"
    done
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

# The site of TTAAGTCATTAC is followed by GGT and preceded by CGA.
test_a_guide_with_its_pam_is_pointed_out_and_can_lose_it() {
    printf '>g\nCGATTAAGTCATTACGGTCC\n' >site.fa
    local command
    for command in count locate; do
        exits 0 lstrie "$command" --pam GGN -p TTAAGTCATTACGGT,TTAAGTCATTAC site.fa
        holds ran.err "warning: 1 guide \('TTAAGTCATTACGGT'\) .* PAM at the end.*--drop-pam"
        exits 0 lstrie "$command" --pam NGA --pam-before -p CGATTAAGTCATTAC site.fa
        holds ran.err 'PAM at the start'
        exits 0 lstrie "$command" --pam NNN -p TTAAGTCATTAC site.fa
        is_empty ran.err
    done
    prints lstrie locate --pam AAN,GGN --drop-pam -p TTAAGTCATTACGGT,TTAAGTCATTACNNN,TTAAGTCATTAC site.fa <<'END'
g|3|18|TTAAGTCATTACGGT|0|+
g|3|18|TTAAGTCATTACNNN|0|+
g|3|18|TTAAGTCATTAC|0|+
END
    holds ran.err "1 guide \('TTAAGTCATTAC'\) had no PAM at the end"
    prints lstrie locate --pam NGA --pam-before --drop-pam -p CGATTAAGTCATTAC site.fa \
        <<<'g|0|15|CGATTAAGTCATTAC|0|+'
    prints lstrie count --pam NGG -p TTACGGTCTGCGTTGGAATCAGG <(printf '>s\nTTACGGTCTGCGTTGGAATCAGGTGG\n') \
        <<<'TTACGGTCTGCGTTGGAATCAGG|1'
    holds ran.err 'add --drop-pam'
    refused 2 'needs --pam' lstrie count --drop-pam -p ACGT site.fa
}

test_the_seed_beside_a_pam_that_comes_first_can_be_kept_exact() {
    printf '>g\nTTTACGATTAAGTCATTAC\n' >site.fa
    prints lstrie count --pam TTTV --pam-before -m 1 --exact-start 3 \
        -p CGTTTAAGTCATTAC,CGAATAAGTCATTAC site.fa <<<$'CGTTTAAGTCATTAC|0\nCGAATAAGTCATTAC|1'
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
