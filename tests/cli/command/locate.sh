#!/usr/bin/env bash
# locate and count, against worked examples and a scan of every place.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>one first\nGAATTCacguNNACGT\n>two\nTTACGTTT\n' >ref.fa
printf '>albumin\nMKWVTFISLLFLFSSAYSRGVFRR\n' >protein.fa

{ random_fasta 1 3 400 ACGTACGTACGTACGTacgtN && random_fasta 2 2 6; } >dna.fa
{ random_fasta 3 6 3 && random_fasta 4 8 5 && random_fasta 5 6 7 ACGTACGTRYN; } >oligos.fa
random_fasta 6 3 300 AILDNEQKX >proteins.fa
{ random_fasta 7 10 3 AILDNEQK && random_fasta 8 10 4 AILKBJZX; } >peptides.fa

# agrees_with_scan REFERENCE PATTERNS 'AWK_VARIABLE...' OPTION...
agrees_with_scan() {
    local variable variables=()
    for variable in $3; do variables+=(-v "$variable"); done
    awk "${variables[@]}" -f "$TOP_SRCDIR/tests/cli/scan.awk" "$1" "$2" >scanned
    exits 0 lstrie locate "${@:4}" "$1" "$2"
    same scanned ran.out
    awk -v OFS='\t' 'FILENAME == "scanned" { hits[$4]++; next }
        sub(/^>/, "") { print $1, hits[$1] + 0 }' scanned "$2" >counted
    exits 0 lstrie count "${@:4}" "$1" "$2"
    same counted ran.out
}

test_exact_hits_equal_a_scan() {
    agrees_with_scan dna.fa oligos.fa ''
    agrees_with_scan proteins.fa peptides.fa protein=1
}

test_inexact_hits_equal_a_scan() {
    agrees_with_scan dna.fa oligos.fa mismatches=1 --mismatches 1
    agrees_with_scan dna.fa oligos.fa degenerate=1 --degenerate
    agrees_with_scan dna.fa oligos.fa circular=1 --circular
    agrees_with_scan dna.fa oligos.fa 'mismatches=2 degenerate=1 circular=1' -m 2 -d -c
    agrees_with_scan proteins.fa peptides.fa 'protein=1 il=1' --il
    agrees_with_scan proteins.fa peptides.fa 'protein=1 il=1 degenerate=1 mismatches=1' --il -d -m 1
}

test_a_palindrome_is_a_hit_on_each_strand() {
    prints lstrie locate -p GAATTC ref.fa <<'END'
one|0|6|GAATTC|0|+
one|0|6|GAATTC|0|-
END
    is_empty ran.err
}

test_one_strand_can_be_chosen() {
    prints lstrie locate --strand + -p AAC -p TTA ref.fa <<<'two|0|3|TTA|0|+'
    prints lstrie locate --strand - -p AAC -p TTA ref.fa <<<'two|4|7|AAC|0|-'
}

test_an_index_answers_as_its_sequence_file() {
    lstrie index -q -o dna.lsti dna.fa
    lstrie locate dna.fa oligos.fa >from-file 2>/dev/null
    exits 0 lstrie locate dna.lsti - <oligos.fa && same from-file ran.out
    exits 0 lstrie locate - oligos.fa <dna.lsti && same from-file ran.out
    exits 0 lstrie locate <(gzip <dna.fa) <(gzip <oligos.fa) && same from-file ran.out
}

test_patterns_come_before_files_and_all_in_order() {
    printf '>a\nTTT\n' >first.fa
    printf 'b,GAAT\n' >second.csv
    prints lstrie count ref.fa first.fa -p 'GAA TTC,cgu' second.csv -p CCCC <<'END'
GAATTC|2
cgu|6
CCCC|0
a|1
b|2
END
}

test_a_name_breaks_no_column() {
    printf '>tabbed\tname\r\nTTT\r\n' >tabbed.fa
    printf '"two\twords",TTT\n' >quoted.csv
    prints lstrie count ref.fa tabbed.fa quoted.csv <<<$'tabbed|1\ntwo_words|1'
    refused 2 'no base or residue' lstrie count -p $'TT\tT' ref.fa
}

test_no_hits_and_no_queries_are_a_success() {
    exits 0 lstrie locate -p CCCC ref.fa /dev/null
    is_empty ran.out
    is_empty ran.err
}

test_the_table_shows_the_matched_text_as_written() {
    prints lstrie locate --format tsv -m 1 -p TCACGA -p ACGTGT ref.fa <<'END'
seqID|patternName|pattern|strand|start|end|matched
one|TCACGA|TCACGA|+|5|10|TCacgu
one|ACGTGT|ACGTGT|-|5|10|acgtGA
two|ACGTGT|ACGTGT|+|3|8|ACGTTT
END
}

test_the_table_joins_the_text_across_the_origin() {
    prints lstrie locate --format tsv --circular -p CGTGAAT -p ATTCACG ref.fa <<'END'
seqID|patternName|pattern|strand|start|end|matched
one|CGTGAAT|CGTGAAT|-|3|9|cgtGAAT
one|CGTGAAT|CGTGAAT|+|14|20|CGTGAAT
one|ATTCACG|ATTCACG|+|3|9|ATTCacg
one|ATTCACG|ATTCACG|-|14|20|ATTCACG
END
}

test_a_cut_list_is_reported() {
    exits 0 lstrie locate --max-hits 2 -p GAATTC -p ACGT -p T ref.fa
    has_lines ran.out 6
    has_lines ran.err 1
    holds ran.err "max-hits 2 cut short the hits of 2 patterns \\(first in 'ACGT'\\)"
    exits 0 lstrie locate --max-hits 2 -p GAATTC ref.fa
    is_empty ran.err
}

test_patterns_that_cannot_match_share_one_warning() {
    printf '>none\n>peptide\nMKLF\n>gapped\nAC-T\n>n1\nACNT\n>absent\nCCCC\n>n2\nRRR\n' >odd.fa
    prints lstrie count ref.fa odd.fa < <(printf '%s|0\n' none peptide gapped n1 absent n2)
    has_lines ran.err 1
    holds ran.err "warning: 5 queries .* 1 empty \\('none'\\); 1 apparently protein.*'peptide'"
    holds ran.err "2 with N .*--degenerate \\(first 'n1'\\); 1 with a gap.*'gapped'"
    mv ran.err from-count
    exits 0 lstrie locate ref.fa odd.fa
    same from-count ran.err

    exits 0 lstrie count -p ACGTACGTACGTACGTACGT protein.fa
    holds ran.err 'apparently DNA, while the target was read as protein, which --alphabet'
}

test_an_ambiguity_code_that_was_allowed_for_is_no_cause_for_warning() {
    prints lstrie count --degenerate -p CCCCNCCC ref.fa <<<'CCCCNCCC|0'
    is_empty ran.err
    prints lstrie count --mismatches 1 -p CCCCNCCC ref.fa <<<'CCCCNCCC|0'
    is_empty ran.err
}

test_a_pattern_far_longer_than_the_target_has_no_hits() {
    random_fasta 9 1 300000 >long.fa
    prints lstrie count ref.fa long.fa <<<'s9_1|0'
    is_empty ran.err
}

test_options_of_the_other_alphabet_are_refused() {
    refused 2 'protein, which has no - strand' lstrie count --strand - -p MKW protein.fa
    refused 2 'is DNA, and --il is for protein' lstrie count --il -p ACG ref.fa
    refused 2 'protein, which SAM and BAM cannot hold' lstrie locate --format sam -p MKW protein.fa
    is_empty ran.out
}

test_sam_leaves_out_an_empty_sequence() {
    printf '>empty\n>full\nGGATTACA\n' >gappy.fa
    lstrie locate -q --format sam -p GATTACA gappy.fa >gappy.sam
    prints grep '^@SQ' gappy.sam <<<'@SQ|SN:full|LN:8'
    holds gappy.sam $'^GATTACA\t0\tfull\t2\t'
}

test_the_alphabet_of_a_target_can_be_forced() {
    printf '>s\nGATTACANNGAT\n' >ambiguous.fa
    prints lstrie count --alphabet protein -p ANNG -p ATC ambiguous.fa <<<$'ANNG|1\nATC|0'
    lstrie index -q ambiguous.fa
    refused 1 'is a DNA index' lstrie count --alphabet protein -p ANNG ambiguous.fa.lsti
}

run_tests
