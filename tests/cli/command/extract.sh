#!/usr/bin/env bash
# extract, against worked examples.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>one first  of two\nGAATTCacguNNRY-T\n>empty\n>a:b\nTTACG\n' >ref.fa
lstrie index -q -o ref.lsti ref.fa

test_without_regions_the_whole_file_comes_back() {
    exits 0 lstrie extract ref.lsti
    same ref.fa ran.out
}

test_a_sequence_longer_than_a_chunk_keeps_its_lines() {
    random_fasta 1 1 600040 ACGTacgtN >long.fa
    lstrie index -q long.fa
    exits 0 lstrie extract -n 70 long.fa.lsti
    same long.fa ran.out
    { echo '>s1_1/rc' && tail -n +2 long.fa | fold -w 1 | tac | tr -d '\n' | tr ACGTacgt TGCAtgca &&
        echo; } >reversed.fa
    exits 0 lstrie extract -i -n 0 long.fa.lsti
    same reversed.fa ran.out
}

test_regions_are_named_as_typed() {
    prints lstrie extract -n 4 ref.lsti one:5-12 one:15 '{a:b}:2-3' a:b <<'END'
>one:5-12
TCac
guNN
>one:15
-T
>{a:b}:2-3
TA
>a:b
TTAC
G
END
    is_empty ran.err
}

test_a_region_past_the_end_is_cut_with_one_warning() {
    printf 'one\t14\t99\none\t50\t60\n' >past.bed
    prints lstrie extract --bed past.bed ref.lsti one:16-17 \
        <<<$'>one:16-17\nT\n>one:15-99\n-T\n>one:51-60'
    has_lines ran.err 1
    holds ran.err '3 regions pass the ends .*first one:16-17'
}

test_a_bad_region_leaves_no_output() {
    refused 1 'three' lstrie extract ref.lsti one three
    is_empty ran.out
    refused 1 'one:9-3' lstrie extract ref.lsti one:9-3
    refused 1 'give it to --bed' lstrie extract ref.lsti ref.fa
}

test_bed_strands_are_honoured() {
    printf 'one\t4\t9\tx\t0\t-\none\t4\t9\tx\t0\t.\na:b\t0\t2\n' >some.bed
    prints lstrie extract --bed some.bed ref.lsti \
        <<<$'>one:5-9/rc\ncgtGA\n>one:5-9\nTCacg\n>a:b:1-2\nTT'
    prints lstrie extract -i --bed some.bed ref.lsti \
        <<<$'>one:5-9\nTCacg\n>one:5-9/rc\ncgtGA\n>a:b:1-2/rc\nAA'
}

test_region_files_are_read_as_people_save_them() {
    local file
    printf '\xef\xbb\xbftrack name=x\r\nbrowser hide\r\n# note\r\n\r\none\t0\t3\r\none\t3\t6 \r\n' \
        >dos.bed
    printf 'one\t0\t3\rone\t3\t6' >mac.bed
    printf 'chrom\tstart\tend\none\t0\t3\none\t3\t6\n' >headed.bed
    printf ' one  0 3\none 3   6 x 0 +\n' >spaces.bed
    iconv -f UTF-8 -t UTF-16 <mac.bed >wide.bed
    printf '##gff-version 3\none\t.\tgene\t%s\t.\t+\t.\tID=a\n' $'1\t3' $'4\t6' >gff.bed
    printf '##FASTA\n>one\nGAATTC\n' >>gff.bed
    { printf 'one\t0\t3\n' | gzip && printf 'one\t3\t6\n' | gzip; } >members.bed
    printf '>one:1-3\nGAA\n>one:4-6\nTTC\n' >wanted.fa
    for file in dos mac headed spaces wide gff members; do
        exits 0 lstrie extract --bed - ref.lsti <"$file.bed"
        same wanted.fa ran.out
    done
    printf 'one:1-3\r\n\r\none:4-6' >regions.txt
    exits 0 lstrie extract -r regions.txt ref.lsti
    same wanted.fa ran.out
}

test_blanks_may_be_mixed_or_doubled() {
    local line
    for line in 'one 4\t\t9 x\t0 -' 'one\t4\t9\t\tx\t0\t-' 'one \t4 \t9\tx\t0\t- ' 'one\t4\t9\tx 0 -' \
        'one\t4\t9\ta name\t\t-' 'one\t.\tgene\t\t5 9\t.\t-\t.\tID=a'; do
        prints lstrie extract --bed <(printf '%b\n' "$line") ref.lsti <<<$'>one:5-9/rc\ncgtGA'
    done
}

test_a_sixth_column_need_not_be_a_strand() {
    printf 'one\t0\t3\tpeak\t7\t3.5\none\t3\t6\tpeak\t7\t-2.5\n' >peaks.bed
    prints lstrie extract --bed peaks.bed ref.lsti <<<$'>one:1-3\nGAA\n>one:4-6\nTTC'
    has_lines ran.err 1
    holds ran.err "peaks.bed: line 1: column 6 is '3.5' and no strand"
}

test_sequences_may_follow_gff_without_a_directive() {
    printf 'one\t.\tgene\t1\t3\t.\t+\t.\tID=a\n>one\tx=1\nGAATTC\n' >a.gff
    prints lstrie extract --bed <(cat a.gff a.gff) ref.lsti <<<$'>one:1-3\nGAA\n>one:1-3\nGAA'
    refused 1 'line 1: a BED line' lstrie extract --bed ref.fa ref.lsti
}

test_a_name_in_gff_may_be_escaped() {
    printf '>s#1\nAAAA\n>t#1\nCCCC\n>t%%231\nGGGG\n' >odd.fa
    printf '%s\t.\tgene\t1\t2\t.\t+\t.\tID=a\n' s%231 t%231 >odd.gff
    prints lstrie extract --bed odd.gff odd.fa <<<$'>s#1:1-2\nAA\n>t%231:1-2\nGG'
    refused 1 "no sequence named 's%231'" lstrie extract --bed - odd.fa <<<'s%231 0 2'
}

test_gff_says_which_sequences_are_circular() {
    printf '%s\t.\tx\t%s\t%s\t.\t+\t.\t%s\n' a:b 1 5 'ID=a;Is_circular=true' a:b 4 7 ID=b \
        one 16 17 'Note=Is_circular=true' >ring.gff
    prints lstrie extract --bed ring.gff ref.lsti \
        <<<$'>a:b:1-5\nTTACG\n>a:b:4-7\nCGTT\n>one:16-17\nT'
    holds ran.err 'region one:16-17 passes the end'
}

test_a_name_that_starts_like_a_comment_is_a_name() {
    printf '>#1\nACGTAC\n' | lstrie index -q -o hash.lsti -
    prints lstrie extract --bed <(printf '#2\t0\t1\n#1\t0\t2\n') hash.lsti <<<$'>#1:1-2\nAC'
    prints lstrie extract -r <(printf '# note\n#1:3-4\n') hash.lsti <<<$'>#1:3-4\nGT'
    refused 1 'line 1: .*whole numbers' lstrie extract -r <(printf '#1:3-x\n') hash.lsti
}

test_a_sequence_file_serves_as_the_target() {
    exits 0 lstrie extract - < <(gzip <ref.fa)
    same ref.fa ran.out
    prints lstrie extract -i ref.fa one:5-9 <<<$'>one:5-9/rc\ncgtGA'
}

test_a_circular_region_goes_on_at_the_origin() {
    prints lstrie extract -c ref.lsti '{a:b}:4-7' '{a:b}:4-2' \
        <<<$'>{a:b}:4-7\nCGTT\n>{a:b}:4-2\nCGTT'
    printf 'a:b\t3\t8\tx\t0\t-\t3\t8\t0\t2\t1,2\t0,3\n' >ring.bed
    prints lstrie extract -c -b ring.bed ref.lsti <<<$'>a:b:4-8/rc\nTAACG'
    prints lstrie extract -c --split --name -b ring.bed ref.lsti <<<$'>x\nTAG'
    is_empty ran.err
    refused 1 'more than once' lstrie extract -c ref.lsti '{a:b}:4-9'
    refused 1 'line 1: .*more than once' lstrie extract -c -b - ref.lsti <<<'a:b 3 9'
}

test_faulty_blocks_are_refused() {
    local case
    for case in '2 1, 0,=a size and a start' '1 1,1, 0,2,=more blocks' '1 5 0=outside' '0 1 0=column 10'; do
        refused 1 "${case#*=}" lstrie extract --split -b - ref.lsti <<<"one 0 4 x 0 + 0 4 0 ${case%=*}"
    done
}

test_an_index_older_than_its_fasta_file_is_pointed_out() {
    cp ref.fa old.fa && lstrie index -q old.fa && touch -d '1 hour ago' old.fa.lsti
    exits 0 lstrie extract old.fa.lsti one
    holds ran.err 'warning: old.fa.lsti is older than old.fa'
    exits 0 lstrie count -p GAA old.fa.lsti
    holds ran.err 'warning: old.fa.lsti is older than old.fa'
}

test_a_bad_bed_line_is_named() {
    local case
    for case in 'one\t1=two whole numbers' 'one\t-1\t4=two whole numbers' \
        'one\t5\t4=start lies after' 'one\t1\t99999999999999999999=two whole numbers' \
        'three\t1\t4=three' 'one\t1\t4\tx\t0\tminus=strand' 'o\0n\0e\0=cannot be part of a text' \
        'one\t.\tgene\t0\t4\t.\t+\t.=count from 1'; do
        printf 'one\t0\t1\r\n%b\n' "${case%=*}" >bad.bed
        refused 1 "bad.bed: line 2: .*${case#*=}" lstrie extract --bed bad.bed ref.lsti
    done
}

test_a_cut_bed_file_is_refused() {
    head -c 500 <(seq 1000 | sed 's/.*/one\t0\t1\t&/' | gzip) >cut.bed.gz
    refused 1 'cut.bed.gz.*cut short' lstrie extract --bed cut.bed.gz ref.lsti
    lstrie locate -p GAA -o whole.bed.gz ref.lsti
    head -c -28 whole.bed.gz >unended.bed.gz
    exits 0 lstrie extract --bed whole.bed.gz ref.lsti
    refused 1 'unended.bed.gz.*cut short' lstrie extract --bed unended.bed.gz ref.lsti
}

test_a_repeated_name_cannot_be_asked_for() {
    printf '>s\nAC\n>s\nGT\n' >twice.fa
    exits 0 lstrie index -q twice.fa
    holds ran.err 'warning'
    exits 1 lstrie extract twice.fa.lsti s
    exits 0 lstrie extract twice.fa.lsti && same twice.fa ran.out
}

test_protein_has_no_reverse_complement() {
    printf '>p\nMKWVTF*\n' >protein.fa
    lstrie index -q protein.fa
    prints lstrie extract protein.fa.lsti p:5 <<<$'>p:5\nTF*'
    refused 2 'no reverse complement' lstrie extract -i protein.fa.lsti
    refused 1 'line 1: a protein has no - strand' \
        lstrie extract -b - protein.fa.lsti <<<'p 0 2 x 0 -'
}

run_tests
