#!/usr/bin/env bash
# Motifs with counts, ranges and anchors, as the tool reads and writes them.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>p\nMCAACAAACXAACC*AACKKDEL*\n>q\nCAC\n' >protein.fa
printf '>d\nTTGAATTCAAGGATCCTTTT\n' >dna.fa

test_every_spelling_finds_the_same_in_every_target() {
    local motif target
    lstrie index -q -o full.lsti protein.fa
    lstrie index -q --sparse 8 -o sparse.lsti protein.fa
    printf 'p\t1\t5\np\t4\t9\n' >expected
    for motif in 'CX{2,4}C' 'C.{2,4}C' 'c[^k]{2,4}c' 'C-x(2,4)-C' 'C-{K}(2,4)-C.' 'C - x(2, 4) - C' \
        $'C\342\200\223x(2,4)\342\200\223C' '(C/W)A{2,4}C' 'C-x( 2,4 )-C' \
        $'C\357\274\215x(2,4)\226C' $'C\302\240-\302\240x(2,4)-C'; do
        for target in protein.fa full.lsti sparse.lsti; do
            lstrie locate -d -p "$motif" "$target" | cut -f 1-3 >found
            same expected found
        done
    done
}

test_a_word_index_keeps_the_hits_that_start_a_word() {
    lstrie index -q --words trypsin -o words.lsti protein.fa
    prints lstrie locate -d -p 'K{1,2}DE' words.lsti <<<'p|19|22|K{1,2}DE|0|+'
}

test_anchors_are_the_ends_of_a_sequence_before_any_final_stop() {
    prints lstrie locate -d -p '<M-x(1,2)-A,K-D-E-L>,A-C-[A>]' protein.fa <<'END'
p|0|3|<M-x(1,2)-A|0|+
p|0|4|<M-x(1,2)-A|0|+
p|19|23|K-D-E-L>|0|+
p|3|6|A-C-[A>]|0|+
q|1|3|A-C-[A>]|0|+
END
    prints lstrie locate -d -p '<A{4}' dna.fa <<<'d|16|20|<A{4}|0|-'
}

test_round_brackets_repeat_only_between_hyphens() {
    prints lstrie count -d -p 'M(2)CAAC,Ac-M(16)CAAC,M{15.99}CAAC,M(2)-C,M-C-A(2)-C' protein.fa <<'END'
M(2)CAAC|1
Ac-M(16)CAAC|1
M{15.99}CAAC|1
M(2)-C|0
M-C-A(2)-C|1
END
}

test_a_comma_in_brackets_parts_no_fields() {
    printf 'name,pattern\nzf,C-x(2,4)-C\nnear (1,2),CX{1,2}C\n' >headed.csv
    printf '<M-x(0,2)-A\nC-x(2,4)-C\n' >bare.txt
    printf 'PS1\tzinc finger\tC-x(2,4)-C.\nPS2\tretention\tK-D-E-L>.\n' >described.tsv
    prints lstrie count -d protein.fa headed.csv bare.txt described.tsv <<'END'
zf|2
near_(1,2)|2
<M-x(0,2)-A|2
C-x(2,4)-C|2
PS1|2
PS2|1
END
    printf 'open (,GAATTCAAGGATC,shut)\n' >stray.csv
    prints lstrie count dna.fa stray.csv <<<'open_(|1'
}

test_sam_has_the_form_that_fits() {
    lstrie locate -d -m 1 --format sam -p 'GAATTGN{1,3}GGATC,GGGGN{1,2}GGGG' dna.fa |
        grep -v '^@' >found.sam
    prints cut -f 2,4,6,10,12 found.sam <<'END'
0|3|13M|GAATTGNNGGATC|NM:i:3
4|0|*|*
END
}

test_fixed_counts_go_with_gaps_and_ranges_do_not() {
    prints lstrie locate -d --edits 1 -p 'M-C-x(2)-C-W-A(3)-C' protein.fa <<<'p|0|9|M-C-x(2)-C-W-A(3)-C|1|+'
    refused 1 'cannot be combined with gaps' lstrie locate -d --edits 1 -p 'CX{2,4}C' protein.fa
}

test_a_range_without_a_comma_is_not_dropped_as_a_modification() {
    local motif
    for motif in 'C-x(2-4)-C' 'CX{2-4}C' 'CX(2..4)C' $'C-[AG](2\342\200\2234)-C'; do
        refused 2 'range with a comma' lstrie locate -d -p "$motif" protein.fa
    done
    refused 2 'range with a comma' lstrie locate -d -p 'GAAN{1-3}CAA' dna.fa
}

test_what_is_wrong_is_named() {
    refused 2 'needs --degenerate' lstrie locate -p 'C-x(2,4)-C' protein.fa
    refused 2 'needs --degenerate' lstrie locate -p 'GAN{2,4}C' dna.fa
    refused 2 'write a motif as' lstrie locate -d -p 'CX{2,}C' protein.fa
    refused 2 'at most 50000' lstrie locate -d -p 'AN{1,60000}C' dna.fa
    refused 2 "'\[EF\]' is no class" lstrie locate -d -p 'C-x(2,4)-[EF]' dna.fa
    printf 'id,motif\nzf,C-A(4,2)-C\n' >backwards.csv
    refused 1 'backwards.csv: line 2.*smaller number first' lstrie count -d protein.fa backwards.csv
}

run_tests
