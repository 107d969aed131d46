#!/usr/bin/env bash
# lstrie-bwa without an index of its own, and with the files of bwa's.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_lstrie_bwa
need_program bwa

{
    printf '>odd  two words\nNNnnACGTRYYacgt-N\n>empty\n>gap\tafter a tab\nNNN\n'
    simulate genome
} >ref.fa
simulate genome | simulate reads -v count=200 -v size=120 -v rough=1 -v mates=r2.fq - >r1.fq
mkdir theirs wide
bwa index -p theirs/g ref.fa 2>log
bwa index -p wide/g.64 ref.fa 2>log

# agree PREFIX [OPTION]...: the records are those that bwa makes from its own index.
agree() {
    bwa mem -V "${@:2}" theirs/g r1.fq r2.fq 2>log | sed '/^@/d' >expected.sam
    exits 0 lstrie-bwa mem -V "${@:2}" "$1" r1.fq r2.fq
    sed '/^@/d' ran.out >actual.sam
    same expected.sam actual.sam
}

test_mem_indexes_in_memory_and_writes_nothing() {
    echo theirs/* wide/* ref.fa* >before
    agree theirs/g -t 2
    holds ran.err "theirs/g.pac is indexed in memory.*'lstrie-bwa index --sparse 19 theirs/g'"
    agree wide/g -k 15
    holds ran.err 'wide/g.64.pac is indexed in memory.*--sparse 15 '
    agree wide/g.64
    agree ref.fa
    exits 0 lstrie-bwa mem -k 7 ref.fa r1.fq
    holds ran.err "ref.fa is indexed in memory.*'lstrie-bwa index ref.fa'"
    echo theirs/* wide/* ref.fa* >after
    same before after
}

test_index_gives_the_sequences_back_from_the_files_of_bwa() {
    exits 0 lstrie-bwa index --sparse 19 -p kept wide/g
    agree kept
    exits 0 lstrie extract kept.lsti
    sed '/^>/d' ran.out | tr -d '\n' >actual
    sed '/^>/d' ref.fa | tr -d '\n' | tr '[:lower:]' '[:upper:]' >expected
    tr '[:lower:]' '[:upper:]' <actual >upper
    same expected upper
}

test_amb_and_ann_are_those_of_bwa() {
    exits 0 lstrie-bwa index --sparse 19 --amb -p ours - <ref.fa
    exits 0 lstrie-bwa index --sparse 19 --amb -p again theirs/g
    local suffix
    for suffix in amb ann; do
        same "theirs/g.$suffix" "ours.$suffix"
        same "theirs/g.$suffix" "again.$suffix"
    done
    agree ours
}

test_amb_and_ann_never_replace_different_ones() {
    exits 0 lstrie-bwa index --amb -p twice ref.fa
    exits 0 lstrie-bwa index --amb -p twice ref.fa
    cat twice.* >before
    random_fasta 1 1 100 >other.fa
    refused 1 'twice.ann describes another' lstrie-bwa index --amb -p twice other.fa
    cat twice.* >after
    same before after
}

# damaged SUFFIX PATTERN COMMAND...: the file of that suffix, passed through the command, is refused.
damaged() {
    cp theirs/g.{pac,ann,amb} .
    "${@:3}" <"theirs/g.$1" >"g.$1"
    refused 1 "$2" lstrie-bwa mem g r1.fq
}

test_damaged_files_of_bwa_are_refused_by_name() {
    damaged pac 'g.pac: its 100 bytes do not fit' head -c 100
    damaged ann 'g.ann: line 4: the file is cut short' head -n 3
    damaged ann 'g.ann: line 3: this is not what' sed '3s/^/x/'
    damaged ann 'g.ann: line 3: .* too long' sed '3s/ [0-9]* / 99999999999999999999999 /'
    damaged ann 'g.ann: line 5: .* does not follow' sed '5s/^/1/'
    damaged ann 'g.ann: line 3: .* more holes' sed '3s/$/0000/'
    damaged amb 'g.amb: line 1: the totals' sed '1s/^/1/'
    damaged amb 'g.amb: line 2: the hole' sed '2s/ / 9/'
    damaged amb 'g.amb: line 1: the file is cut short' true
    rm g.amb
    refused 1 'cannot open g.amb' lstrie-bwa index g
}

# Gaps make a genome large at little cost.
test_a_large_index_states_its_cost_and_shows_progress() {
    { printf '>large\nACGT' && head -c 50000000 /dev/zero | tr '\0' N; } >large.fa
    exits 0 lstrie-bwa index large.fa
    holds ran.err 'full index of 50.0 Mbases takes about .*--sparse 19'
    holds ran.err 'packing'
    exits 0 lstrie-bwa index --sparse 19 large.fa
    ! grep 'full index' ran.err || fail 'a sparse index is advised against'
    exits 0 lstrie-bwa index -p small ref.fa
    has_lines ran.err 1
}

run_tests
