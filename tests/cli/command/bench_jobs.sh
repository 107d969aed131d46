#!/usr/bin/env bash
# Guides, classes, digests and masks in locate and count, against worked examples.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>chr\nTTTAGATTACATGGccgtgtaatcGATTGCAAAGGATTACATTT\n' >ref.fa
printf '>p\nMANGSAKPEPTIDERNPSAKLLNATR\n' >protein.fa

test_a_hit_spans_the_guide_and_its_pam() {
    prints lstrie locate --pam NGG -p GATTACA ref.fa <<'END'
chr|4|14|GATTACA|0|+
chr|14|24|GATTACA|0|-
END
    prints lstrie locate --pam TTTV --pam-before -p GATTACA ref.fa <<<'chr|0|11|GATTACA|0|+'
    prints lstrie locate --pam NGG --unmasked -p GATTACA ref.fa <<<'chr|4|14|GATTACA|0|+'
}

test_hits_are_counted_by_their_mismatches() {
    prints lstrie count --pam NGG --pam NAG -m 2 --by-mismatches -p GATTACA ref.fa \
        <<<'GATTACA|2|1|0'
    prints lstrie count --pam NGG,NAG -m 2 -p GATTACA ref.fa <<<'GATTACA|3'
}

test_the_other_formats_show_the_pam() {
    exits 0 lstrie locate --pam NGG --format tsv -p GATTACA ref.fa
    holds ran.out $'GATTACA\t-\t15\t24\tgattacacgg$'
    exits 0 lstrie locate --pam NGG --format sam -p GATTACA ref.fa
    holds ran.out $'\t15\t255\t10M\t.*\tCCNTGTAATC\t\\*\tNM:i:1\t'
}

test_classes_find_motifs() {
    prints lstrie locate -d -p 'N[^P][ST][^P]' protein.fa <<'END'
p|2|6|N[^P][ST][^P]|0|+
p|22|26|N[^P][ST][^P]|0|+
END
    is_empty ran.err
    prints lstrie count -q -d protein.fa <(printf 'name,motif\nsequon,N[^P][ST][^P]\nno,W[ST]\n') \
        <<<$'sequon|2\nno|0'
    is_empty ran.err
    prints lstrie count -d -p 'GATT[^A]CA,GATT[AG]CA' ref.fa <<<$'GATT[^A]CA|1\nGATT[AG]CA|4'
    is_empty ran.err
}

test_tags_and_modifications_are_no_classes() {
    prints lstrie count -d -p 'PEP[TAMRA]T[+80]IDE[ox],[FAM]PEPT' protein.fa \
        <<<$'PEP[TAMRA]T[+80]IDE[ox]|1\n[FAM]PEPT|1'
    holds ran.err 'known tags in brackets'
    prints lstrie count -d -p 'GATTGCA[TAMRA]' ref.fa <<<'GATTGCA[TAMRA]|1'
    holds ran.err 'dropped notation'
}

test_an_enzyme_keeps_the_peptides_between_its_cuts() {
    prints lstrie count --enzyme trypsin -p ANGSAKPEPTIDER,PEPTIDER,NPSAKLLNATR,SAK protein.fa <<'END'
ANGSAKPEPTIDER|1
PEPTIDER|0
NPSAKLLNATR|1
SAK|0
END
    prints lstrie count --enzyme Trypsin/P -p PEPTIDER protein.fa <<<'PEPTIDER|1'
    prints lstrie locate --enzyme trypsin --one-cut -p SAK protein.fa <<<'p|17|20|SAK|0|+'
    prints lstrie locate --enzyme lysc --il -m 1 -p IINWTR protein.fa <<<'p|20|26|IINWTR|1|+'
}

test_what_is_wrong_is_named_with_what_is_allowed() {
    local target class
    lstrie index -q ref.fa
    for target in ref.fa ref.fa.lsti; do
        refused 2 "'NGQ' is no PAM; write .* A C G T" lstrie locate --pam NGQ -p A "$target"
        refused 2 'enzymes cut protein' lstrie count --enzyme trypsin -p A "$target"
    done
    refused 2 "no enzyme 'tripsin'; choose from trypsin, " \
        lstrie locate --enzyme tripsin -p K protein.fa
    refused 2 'a PAM is DNA' lstrie locate --pam NGG -p K protein.fa
    refused 2 'needs --pam' lstrie locate --pam-before -p A ref.fa
    for class in 'N[ST' 'N[]K' 'N[^]K' 'N[S-T]' 'N{PST}K' 'CX(2)C' 'CA(2,4)C' 'N[^1]K' 'NS]K' 'N(ST)'; do
        refused 2 'is no class; write .*\[ST\]' lstrie locate -d -p "$class" protein.fa
    done
    refused 2 "'\[EF\]' is no class" lstrie locate -d -p 'GATT[EF]CA' ref.fa
    refused 2 'needs --degenerate' lstrie locate -p 'N[ST]K' protein.fa
}

run_tests
