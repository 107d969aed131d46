#!/usr/bin/env bash
# lstrie index --words: its hits against the full index's, and what it refuses.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

random_fasta 1 3 3000 ACGTACGTACGTACGTN >one.fa
random_fasta 2 2 2000 >two.fa
random_fasta 3 40 300 ACDEKKMPRX >proteins.fa
random_fasta 4 60 5 >queries.fa
cat one.fa two.fa >both.fa

test_hits_are_those_of_the_full_index_that_start_a_codon() {
    lstrie index -q --words codon -o codon.lsti both.fa
    lstrie index -q --words codon --order left-to-right -o online.lsti both.fa
    same codon.lsti online.lsti
    lstrie locate --strand + -m 1 -c both.fa queries.fa | awk '$2 % 3 == 0' >expected
    exits 0 lstrie locate -m 1 -c codon.lsti queries.fa && same expected ran.out
    lstrie extract both.fa >expected
    exits 0 lstrie extract codon.lsti && same expected ran.out
    exits 0 lstrie stats codon.lsti && holds ran.out $'^kind\twords$' && holds ran.out $'^words\tcodon$'
    exits 0 lstrie check codon.lsti
}

test_a_digest_needs_only_the_words_of_its_enzyme() {
    random_fasta 5 200 3 ACDEKR >peptides.fa
    lstrie index -q --words Trypsin -t 2 proteins.fa
    lstrie locate --enzyme trypsin proteins.fa peptides.fa >expected
    exits 0 lstrie locate --enzyme trypsin proteins.fa.lsti peptides.fa && same expected ran.out
}

test_a_bed_file_gives_the_starts_and_a_merge_keeps_them() {
    local name
    for name in one two; do
        lstrie locate --strand + -p GA "$name.fa" >"$name.bed"
        lstrie index -q --words "$name.bed" "$name.fa"
    done
    { printf 'track name=x\n# a remark\n' && cat two.bed one.bed one.bed; } | gzip >both.bed.gz
    lstrie index -q --words both.bed.gz both.fa
    lstrie merge -q -o merged.lsti one.fa.lsti two.fa.lsti
    same both.fa.lsti merged.lsti
    exits 0 lstrie check merged.lsti
    lstrie locate --strand + -p GAT both.fa >expected
    exits 0 lstrie locate -d -p GAT -p ATN merged.lsti && same expected ran.out
}

test_only_indexes_of_one_rule_are_merged() {
    lstrie index -q --words every:4 -o 1.lsti one.fa
    lstrie index -q --words every:4 -o 2.lsti two.fa
    lstrie index -q --words every:4 -o expected.lsti both.fa
    lstrie merge -q -o merged.lsti 1.lsti 2.lsti && same expected.lsti merged.lsti
    lstrie index -q --words every:5 -o 2.lsti two.fa
    refused 1 'every:5 cannot be merged into a word index for every:4' lstrie merge -o x 1.lsti 2.lsti
    lstrie index -q -o 2.lsti two.fa
    refused 1 'cannot be merged into a full index' lstrie merge -o x 2.lsti 1.lsti
}

test_queries_without_meaning_are_refused() {
    local command
    lstrie index -q --words codon -o codon.lsti two.fa
    for command in smem mem 'kmers -k 20'; do
        # shellcheck disable=SC2086 # an option comes with the command
        refused 1 'word index \(codon\).*seeds' lstrie $command codon.lsti two.fa
    done
    refused 2 'word index.*the - strand' lstrie count --strand - -p ACG codon.lsti
    refused 1 'word index.*PCR products' lstrie amplicon -F ACGT -R ACGT codon.lsti
}

test_bad_rules_are_named_and_leave_no_file() {
    local line
    refused 1 "'tripsin' is not codon.*trypsin" lstrie index --words tripsin -o no.lsti proteins.fa
    refused 1 "'every:0' needs a whole number" lstrie index --words every:0 -o no.lsti one.fa
    refused 1 "'trypsin' is for protein" lstrie index --words trypsin -o no.lsti one.fa
    refused 1 "'codon' is for DNA" lstrie index --words codon -o no.lsti proteins.fa
    for line in 's1_1 3000 3001:outside' 's1_1 5 3001:outside' "s9 1 2:no sequence is named 's9'" \
        's1_1 1 9 x 0 -:the - strand' $'s1_1 1\t\t9 x 0\t-:the - strand' 's1_1 x 9:a BED line'; do
        printf 's1_1\t0\t5\n%s\n' "${line%:*}" >bad.bed
        refused 1 "bad.bed: line 2: .*${line#*:}" lstrie index --words bad.bed -o no.lsti one.fa
    done
    refused 2 'is the input' lstrie index --words bad.bed -o bad.bed one.fa
    ! compgen -G 'no.lsti*' || fail 'a file was left'
}

test_both_sides_of_a_stop_are_cuts() {
    local target
    printf '>p\nMGGKAAAF*PWWY*CCXDDD\n' >stops.fa
    lstrie index -q -o full.lsti stops.fa
    lstrie index -q --words trypsin -o words.lsti stops.fa
    lstrie index -q --words trypsin --order left-to-right -o online.lsti stops.fa
    same words.lsti online.lsti
    exits 0 lstrie check words.lsti && is_empty ran.err
    for target in stops.fa full.lsti words.lsti; do
        prints lstrie count --enzyme trypsin -p AAAF,PWWY,CC,DDD "$target" <<<$'AAAF|1\nPWWY|1\nCC|0\nDDD|0'
        is_empty ran.err
    done
}

# Each enzyme of the PSI-MS vocabulary, with its regular expression there.
test_the_enzymes_of_psi_ms_cut_as_their_expressions_say() {
    local name expression
    echo a | grep -qP '(?<=a)|a' || { echo 'skipped: grep has no -P' && return; }
    random_fasta 5 1 3000 ABDEEFGHKLMNPPRSTVWYZI | sed '2s/^./G/' >mixed.fa
    sed 1d mixed.fa | tr -d '\n' >letters
    while IFS=: read -r name expression; do
        grep -obP "(^|$expression)[^BZ]" letters | cut -d : -f 1 >expected
        lstrie index -q --words "$name" -o cuts.lsti mixed.fa
        lstrie check -q cuts.lsti
        lstrie locate -d -p X cuts.lsti | cut -f 2 >found && same expected found
        grep -obP "(^|$expression)[^BZ](?=$|$expression)" letters | cut -d : -f 1 >expected || true
        lstrie locate -d -p X --enzyme "$name" mixed.fa | cut -f 2 >found
        cmp expected found
    done <<'END'
Trypsin:(?<=[KR])(?!P)
Clostripain:(?<=R)(?!P)
Asp-N_ambic:(?=[DE])
Formic_acid:(?<=D)|(?=D)
PepsinA:(?<=[FL])
TrypChymo:(?<=[FYWLKR])(?!P)
V8-DE:(?<=[BDEZ])(?!P)
V8-E:(?<=[EZ])(?!P)
leukocyte elastase:(?<=[ALIV])(?!P)
proline endopeptidase:(?<=[HKR]P)(?!P)
glutamyl endopeptidase:(?<=[^E]E)
2-iodobenzoate:(?<=W)
AlphaLP:(?<=[TASV])
Thermolysin:(?<=[^DE])(?=[AFILMV][^P])
peptidase K:(?=[AEFILTVWY])
hydroxylamine:(?<=N)(?=G)
END
}

# stops-2.lsti has the rule of format version 2, and stops-3.lsti that of version 3.
test_an_older_index_keeps_its_rule_until_it_is_merged() {
    local data=$TOP_SRCDIR/tests/index/data target
    prints lstrie count -p AAAF,PWWY "$data/stops-2.lsti" <<<$'AAAF|1\nPWWY|0'
    holds ran.err 'warning: .*stops-2.lsti: .*index again'
    exits 0 lstrie check "$data/stops-2.lsti"
    holds ran.err 'index again'
    lstrie merge -q -o renewed.lsti "$data/stops-2.lsti"
    for target in renewed.lsti "$data/stops-3.lsti"; do
        exits 0 lstrie check "$target"
        prints lstrie count -p AAAF,PWWY "$target" <<<$'AAAF|1\nPWWY|1'
        is_empty ran.err
    done
    exits 0 lstrie merge -q -o joined.lsti "$data/stops-2.lsti" "$data/stops-3.lsti"
    prints lstrie count -p PWWY joined.lsti <<<'PWWY|2'
}

test_the_committed_indexes_stay_readable() {
    local data=$TOP_SRCDIR/tests/index/data name
    for name in dna protein; do exits 0 lstrie check "$data/$name-words.lsti"; done
    lstrie locate --strand + -p AC -p GATT "$data/dna.fa" | awk '$2 % 3 == 0' >expected
    exits 0 lstrie locate -p AC -p GATT "$data/dna-words.lsti" && same expected ran.out
    lstrie locate --enzyme trypsin -d -p XK -p XXR -p XXXXK "$data/protein.fa" >expected
    exits 0 lstrie locate --enzyme trypsin -d -p XK -p XXR -p XXXXK "$data/protein-words.lsti"
    same expected ran.out
}

run_tests
