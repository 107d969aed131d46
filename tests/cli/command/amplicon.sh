#!/usr/bin/env bash
# amplicon, against worked examples.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# GATTACA...TGCAAGG twice over, and then once on the other strand.
printf '>chr\nGATTACAcccCCTTGCAGGGATTACACCCTTGCANNTGCAAGGTTTGTAATC\n' >ref.fa
printf 'name,forward,reverse\npair,GATTACA,TGCAAGG\n' >pairs.csv
tr '|' '\t' >products <<'END'
chr|0|17|pair|0|+
chr|0|34|pair|0|+
chr|0|52|pair:forward|0|+
chr|19|34|pair|0|+
chr|19|52|pair:forward|0|+
chr|36|52|pair|0|-
END

test_every_product_is_listed_from_any_target() {
    local target
    lstrie index -q -o full.lsti ref.fa
    lstrie index -q --sparse 12 -o sparse.lsti ref.fa
    for target in ref.fa full.lsti sparse.lsti; do
        exits 0 lstrie amplicon "$target" pairs.csv
        same products ran.out
    done
}

test_the_length_and_the_strand_choose_products() {
    prints lstrie amplicon --max-length 16 --strand + ref.fa pairs.csv <<<'chr|19|34|pair|0|+'
    prints lstrie amplicon --strand - ref.fa pairs.csv <<<'chr|36|52|pair|0|-'
}

test_mismatches_add_up_and_can_be_kept_from_the_end() {
    local pair=(--max-length 15 -m 1 -F CATTACA -R TGCAAGC ref.fa)
    prints lstrie amplicon "${pair[@]}" <<<'chr|19|34|CATTACA|2|+'
    exits 0 lstrie amplicon --exact-end 1 "${pair[@]}"
    is_empty ran.out
    exits 0 lstrie amplicon --exact-start 1 "${pair[@]}"
    is_empty ran.out
}

test_a_product_may_cross_the_origin() {
    printf '>plasmid\nTTGCAGGGGGATTACACCC\n' >plasmid.fa
    prints lstrie amplicon -c --format fasta plasmid.fa pairs.csv <<'END'
>pair plasmid:10-24(+) mismatches=0
GATTACACCCTTGCA
END
}

test_fasta_is_on_the_strand_of_the_forward_primer() {
    prints lstrie amplicon --strand - --format fasta ref.fa pairs.csv <<'END'
>pair chr:37-52(-) mismatches=0
GATTACAAACCTTGCA
END
}

test_lists_come_in_many_forms() {
    local list
    for list in 'pair\tGATTACA\tTGCAAGG' 'pair,5'\''-GAT TAC A-3'\'',/5Phos/TGCAAGG,100' \
        'Rev;Probe;Fwd;Assay name\nTGCAAGG;ACGTACGTAC;GATTACA;pair' \
        'Primers of May\nid,left primer,right primer\npair,GATTACA,TGCAAGG'; do
        exits 0 lstrie amplicon ref.fa <(printf '%b\n' "$list")
        same products ran.out
    done
    exits 0 lstrie amplicon --column 4,2 ref.fa - <<<'pair,TGCAAGG,ACGTACGTAC,GATTACA'
    same products ran.out
}

test_pairs_may_be_parted_by_spaces() {
    exits 0 lstrie amplicon ref.fa - <<<'pair GATTACA  TGCAAGG 20 30'
    same products ran.out
    holds ran.err 'sizes after the primers are ignored; --max-length'
    exits 0 lstrie amplicon ref.fa - <<<$'Primers of May\npair GATTACA TGCAAGG'
    same products ran.out
}

test_single_primers_are_paired_by_their_names() {
    local list
    for list in '>pair_F\nGATT\nACA\n>lone_F\nACGTACGT\n>pair_R a remark\nTGCAAGG' \
        'pair_RIGHT,TGCAAGG\nlone_F,ACGTACGT\npair_LEFT,GATTACA'; do
        exits 0 lstrie amplicon ref.fa <(printf '%b\n' "$list")
        same products ran.out
        holds ran.err "warning: .*left out 1 primer without a partner: 'lone_F'"
    done
    exits 0 lstrie amplicon --column 3 --name-column 2 ref.fa - \
        <<<$'x_F,pair_F,GATTACA,ACGTACGT\nx_R,pair_R,TGCAAGG,ACGTACGT'
    same products ran.out
}

test_pairs_stay_together_in_any_number_of_batches() {
    seq 3000 | sed 's/$/,GATTACA,TGCAAGG/' >many.csv
    exits 0 lstrie amplicon -t 2 --strand - -m 1 ref.fa many.csv
    cut -f 4 ran.out | uniq >named
    seq 3000 >expected
    same expected named
}

test_a_bad_pair_is_refused_by_name() {
    refused 1 "line 2: the pair 'b' has no reverse primer; give a list with" \
        lstrie amplicon ref.fa - <<<$'a,GATTACA,TGCAAGG\nb,GATTACA,'
    refused 1 "record 'a': 'PEPTIDE' is no primer; write it in A, C, G, T" \
        lstrie amplicon ref.fa - <<<'a,GATTACA,PEPTIDE'
    refused 1 "'GATTACAGATTACA' is no pair" lstrie amplicon ref.fa - <<<GATTACAGATTACA
    refused 1 'as in --column 2,3' lstrie amplicon ref.fa - <<<'a,GATTACA,ACGTACGT,TGCAAGG'
    refused 1 "the primer 'chr' has no partner, nor has any other" lstrie amplicon ref.fa ref.fa
    refused 2 'needs both' lstrie amplicon -F GATTACA ref.fa
    refused 2 'primers need DNA' lstrie amplicon - pairs.csv <<<$'>p\nMKWVTFISLL'
}

test_a_code_without_degenerate_is_pointed_out() {
    exits 0 lstrie amplicon -F GATTRCA -R TGCAAGG ref.fa
    holds ran.err 'needs --degenerate'
    exits 0 lstrie amplicon -d -F 'GATT[AG]CA' -R TGCAAGG ref.fa
    has_lines ran.out 6
}

test_tails_need_not_bind_and_are_part_of_the_product() {
    printf '>d\nTTGAATTCAAGGATCCTTTT\n>turned\nAAGGATCCTTGAATTC\n' >tailed.fa
    local pair=(-F CCNNGAATTCA -R acgRAAGGATC --anneal 7 tailed.fa)
    prints lstrie amplicon "${pair[@]}" <<'END'
d|2|18|CCNNGAATTCA|0|+
turned|0|16|CCNNGAATTCA|0|-
END
    prints lstrie amplicon --format fasta "${pair[@]}" <<'END'
>CCNNGAATTCA d:3-18(+) mismatches=0
CCNNGAATTCAAGGATCCTTYcgt
>CCNNGAATTCA turned:1-16(-) mismatches=0
CCNNGAATTCAAGGATCCTTYcgt
END
    printf '>alone\nGAATTCAGGGTGAATTC\n' >alone.fa
    prints lstrie amplicon --format fasta -F GGGAATTCA -R CCCCCCCCC --anneal 7 alone.fa <<'END'
>GGGAATTCA:forward alone:1-17(+) mismatches=0
GGGAATTCAGGGTGAATTCCC
END
    refused 2 anneal lstrie amplicon -F ACGT -R ACGT --anneal 0 alone.fa
}

test_an_n_in_a_tail_is_not_blamed_for_a_primer_without_sites() {
    printf '>s\nGAATTCAGGGTGAATTC\n' >short.fa
    exits 0 lstrie amplicon -F NNNNGAATTCA -R NNNNCCCCCCC --anneal 7 short.fa
    is_empty ran.err
    exits 0 lstrie amplicon -F NNNNGAATTCA -R NNNNCCCNCCC --anneal 7 short.fa
    holds ran.err 'needs --degenerate'
}

run_tests
