#!/usr/bin/env bash
# Labelled files, lists of files and --by-genome, against worked examples.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

mkdir strains
printf '>contig_1 first\nGATTACACCCTTGCA\n>contig_2\nTGTAATC\n' >strains/a.fasta
printf '>contig_1\nGATCACACCCTTGCA\n' | gzip >'strains/b 2.v1.FNA.gz'
printf '@HG#1#x\nGATTACA\n+\nIIIIIII\n@HG#2#x\nCCCCCCC\n+\nIIIIIII\n' >pan.fq
files=(strains/* pan.fq)
lstrie index -q --label-files -o all.lsti "${files[@]}"

test_sequences_are_named_after_their_files() {
    lstrie extract all.lsti >labelled.fa
    prints grep '>' labelled.fa <<'END'
>a#contig_1 first
>a#contig_2
>b_2.v1#contig_1
>pan#HG#1#x
>pan#HG#2#x
END
    lstrie index -q --label-files --order left-to-right -o online.lsti "${files[@]}"
    same all.lsti online.lsti
}

test_files_that_cannot_be_told_apart_are_refused() {
    cp strains/a.fasta a.fa
    refused 1 "strains/a.fasta and a.fa would both be labelled 'a'" \
        lstrie index --label-files -o no.lsti "${files[@]}" a.fa
    refused 1 'standard input .* no name' lstrie index --label-files -o no.lsti - <a.fa
    [[ ! -e no.lsti ]] || fail 'an index was left'
}

test_a_list_gives_the_same_index() {
    printf '# strains\r\n\r\n%s \r\n"%s"\r\n%s' "${files[@]}" >list.txt
    lstrie index -q --label-files --files-from list.txt
    same all.lsti list.txt.lsti
    printf '%s\n' "${files[@]:1}" | lstrie index -q --label-files --files-from - "${files[0]}"
    same all.lsti strains/a.fasta.lsti
}

test_a_list_may_name_more_files_than_can_be_open() {
    mkdir many
    for number in {1..300}; do printf '>c\nGATTACA\n' >"many/$number.fa"; done
    printf 'many/%s.fa\n' {1..300} >many.txt
    (ulimit -n 20 && lstrie index -q --label-files --files-from many.txt)
    prints lstrie count --by-genome -p GATTACA many.txt.lsti <<END
query$(printf '|%s' {1..300})
GATTACA$(printf '|1%.0s' {1..300})
END
}

test_a_bad_list_is_refused_with_its_line() {
    printf 'pan.fq\nabsent.fa\n' >bad.txt
    refused 1 'bad.txt: line 2: cannot open absent.fa' lstrie index --files-from bad.txt
    refused 1 'list of paths, not sequences' lstrie index --files-from pan.fq
    printf '%s\0' "${files[@]}" >print0.txt
    refused 1 'newlines part the lines' lstrie index --files-from print0.txt
    refused 1 '/dev/null lists no files' lstrie index -o no.lsti --files-from /dev/null
    refused 1 'will not overwrite pan.fq' lstrie index -o pan.fq --files-from bad.txt
    refused 1 'will not overwrite bad.txt' lstrie index -o bad.txt --files-from bad.txt
}

test_hits_and_products_are_counted_in_any_target() {
    local target
    lstrie extract all.lsti >joined.fa
    lstrie index -q --sparse 12 -o sparse.lsti joined.fa
    for target in all.lsti sparse.lsti joined.fa; do
        prints lstrie count --by-genome -t 2 -p GATTACA,AAAAAAA "$target" <<'END'
query|a|b_2.v1|pan#HG#1|pan#HG#2
GATTACA|2|0|1|0
AAAAAAA|0|0|0|0
END
        prints lstrie count --by-genome -m 1 --strand + -p GATTACA "$target" <<'END'
query|a|b_2.v1|pan#HG#1|pan#HG#2
GATTACA|1|1|1|0
END
        prints lstrie amplicon --by-genome -F GATTACA -R TGCAAGG "$target" <<'END'
query|a|b_2.v1|pan#HG#1|pan#HG#2
GATTACA|1|0|0|0
END
    done
}

test_a_word_index_counts_the_hits_that_start_a_word() {
    printf '>a#1\nMKGFFYK\n>b#1\nMAGFFYKGFFYRGFFY\n' >proteins.fa
    lstrie index -q --words trypsin proteins.fa
    prints lstrie count --by-genome -p GFFY proteins.fa.lsti <<<$'query|a|b\nGFFY|1|2'
}

test_other_layouts_do_not_go_with_it() {
    refused 2 'give one of them' lstrie count --by-genome --by-mismatches -p ACGT all.lsti
    refused 2 'format fasta' lstrie amplicon --by-genome --format fasta -F ACGT -R ACGT all.lsti
}

run_tests
