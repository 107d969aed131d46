#!/usr/bin/env bash
# Where results go, failed writes, and the names of files.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

lambda=$TOP_SRCDIR/data/lambda.fa.gz
printf '>s\nGATTACA\n' >ref.fa
printf '>q\nTTAC\n' >queries.fa
lstrie index -q -o ref.lsti ref.fa
printf 's\t2\t6\tq\t0\t+\n' >hits.bed

writers=('locate ref.lsti queries.fa' 'locate --format sam ref.lsti queries.fa'
    'locate --format bam ref.lsti queries.fa' 'count ref.lsti queries.fa'
    'smem -l 3 ref.lsti queries.fa' 'mem -l 3 ref.lsti queries.fa' 'kmers -k 3 ref.lsti queries.fa'
    'extract ref.lsti' 'stats ref.lsti' 'dot ref.lsti')

to_full_disk() { "$@" >/dev/full; }
without_standard_output() { "$@" >&-; }

test_every_command_writes_the_same_to_a_file() {
    local words
    for words in "${writers[@]}"; do
        read -ra words <<<"$words"
        lstrie "${words[@]}" >printed
        exits 0 lstrie "${words[@]}" -o written
        is_empty ran.out
        same printed written
    done
}

test_a_failed_write_is_an_error() {
    local words
    for words in "${writers[@]}" 'check ref.lsti' --help --version; do
        read -ra words <<<"$words"
        refused 1 'cannot write standard output: No space left' to_full_disk lstrie "${words[@]}"
        has_lines ran.err 1
    done
    refused 1 'cannot write standard output' without_standard_output lstrie stats ref.lsti
    refused 1 'cannot write missing/out: No such file' lstrie stats -o missing/out ref.lsti
    refused 1 'cannot write \.: Is a directory' lstrie stats -o . ref.lsti
}

test_a_failed_run_keeps_the_earlier_file() {
    local name
    printf '@q\nTTAC\n+\nII' >cut.fq
    for name in out.bed out.bed.gz out.bam; do
        rm -rf kept && mkdir kept && cp hits.bed kept/$name
        refused 1 'cut.fq' lstrie locate -o kept/$name ref.lsti queries.fa cut.fq
        (ulimit -f 10 && refused 1 "kept/$name: File too large" \
            lstrie locate -t 2 -o kept/$name -p A "$lambda")
        same hits.bed kept/$name
        prints ls -A kept <<<$name
    done
}

test_queries_before_a_bad_record_are_answered() {
    printf '@q\nTTAC\n+\nIIII\n@cut\nTTAC\n+\nII' >cut.fq
    refused 1 'cut.fq' lstrie locate -t 2 ref.lsti cut.fq
    same hits.bed ran.out
}

test_a_closed_pipe_ends_the_run_quietly() {
    local disposition format
    for disposition in default ignore; do
        for format in bed bam; do
            { env --$disposition-signal=PIPE lstrie locate -t 2 --format $format \
                -p A,C,G,T "$lambda" 2>messages || echo $? >status; } | head -c 1 >/dev/null
            is_empty messages
            prints cat status <<<141
        done
    done
}

# shellcheck disable=SC2094 # reading and writing one file is the mistake under test
test_the_output_never_overwrites_an_input() {
    local name
    cat ref.fa queries.fa ref.lsti hits.bed >before
    ln -s queries.fa soft && ln queries.fa hard
    for name in queries.fa ./queries.fa soft hard ref.lsti; do
        refused 1 'also an input' lstrie locate -o $name ref.lsti queries.fa
    done
    refused 1 'also an input \(standard input\)' lstrie locate -o queries.fa ref.lsti - <queries.fa
    refused 1 'also an input' bash -c 'lstrie count ref.lsti queries.fa >>queries.fa'
    refused 1 'also an input' lstrie index -o soft ref.fa queries.fa
    refused 1 'also an input' lstrie merge -o ref.lsti ref.lsti
    refused 1 'also an input' lstrie extract -o hits.bed --bed hits.bed ref.lsti
    refused 1 'also an input' lstrie dot -o ref.fa ref.fa
    refused 1 'also an input' lstrie stats -o ref.fa ref.fa
    cat ref.fa queries.fa ref.lsti hits.bed >after
    same before after
}

test_links_pipes_and_permissions_survive() {
    echo earlier >real && chmod 640 real && ln -s real link
    lstrie locate -o link ref.lsti queries.fa
    same hits.bed real
    prints stat -c %F:%a link real <<<$'symbolic link:777\nregular file:640'
    (umask 027 && lstrie locate -o new ref.lsti queries.fa)
    prints stat -c %a new <<<640

    mkfifo pipe
    lstrie locate -o pipe ref.lsti queries.fa &
    cat pipe >piped
    wait $!
    same hits.bed piped
    { echo first && lstrie count -o /dev/stdout ref.lsti queries.fa && echo last; } >joined
    prints cat joined <<<$'first\nq|1\nlast'
}

test_a_name_in_gz_is_compressed() {
    lstrie locate -o hits.bed.gz ref.lsti queries.fa
    gzip -dc hits.bed.gz >unpacked
    same hits.bed unpacked
}

# htslib would decode such a name, and never look for the file.
test_a_name_that_looks_like_a_url_is_a_local_file() {
    cp ref.fa 'data:,ref' && cp queries.fa 'data:,queries' && cp hits.bed 'data:,bed'
    lstrie index -q 'data:,ref'
    lstrie locate -o 'data:,out' 'data:,ref.lsti' 'data:,queries'
    same hits.bed 'data:,out'
    lstrie locate -o 'data:,out.bam' 'data:,ref.lsti' 'data:,queries'
    gzip -t 'data:,out.bam'
    prints lstrie extract --bed 'data:,bed' 'data:,ref.lsti' <<<$'>s:3-6\nTTAC'
    refused 1 'only local files' lstrie count -p A "file://$PWD/ref.fa"
}

test_a_missing_input_is_found_before_any_output() {
    refused 1 'cannot open absent.fa: No such file' lstrie count ref.lsti queries.fa absent.fa
    is_empty ran.out
    refused 1 'put -p before it' lstrie locate ref.lsti GAATTC
    refused 1 'cannot read \.: Is a directory' lstrie count ref.lsti .
    refused 1 'cannot open a\?\[31m\?b' lstrie stats $'a\033[31m\nb'
}

run_tests
