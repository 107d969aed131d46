#!/usr/bin/env bash
# The host in examples/mapper.c, built with the header alone and run on reads of known origin.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_plugin

example=$TOP_SRCDIR/examples/mapper.c
strict="-Wall -Wextra -Werror -pedantic -I$TOP_SRCDIR/include"

# shellcheck disable=SC2086 # lists of words
$CC $strict $CFLAGS -std=c99 -D_POSIX_C_SOURCE=200809L "$example" $LDFLAGS -ldl -pthread -o host

# Lambda has no long repeat, so each read must come back to the one place that its name gives.
gzip -dc "$TOP_SRCDIR/data/lambda.fa.gz" |
    awk 'NR == 1 { print ">lambda" } NR > 1 { printf "%s", $0 } END { print "" }' >lambda.fa
simulate reads -v count=2000 -v size=150 lambda.fa >reads.fq
awk -F '[@: ]' -v OFS='\t' 'NR % 4 == 1 { print $2 ":" $3 ":" $4 ":" $5 ":" $6, $3, $4, $5, $6 }' \
    reads.fq >expected

test_reads_map_to_their_origin() {
    ./host "$plugin" lambda.fa reads.fq >mapped
    same expected mapped
}

test_threads_share_an_index_file() {
    lstrie index --quiet lambda.fa
    split -l 2048 reads.fq piece. # two whole batches a thread, so that the last is empty
    ./host "$plugin" lambda.fa.lsti piece.* | sort -n >mapped
    same expected mapped
}

test_an_error_reaches_the_host() {
    head -n 6 reads.fq >cut.fq
    refused 1 'cut\.fq' ./host "$plugin" lambda.fa cut.fq
}

test_the_host_is_valid_cxx() {
    command -v "${CXX%% *}" >/dev/null || { echo 'no C++ compiler'; return; }
    # shellcheck disable=SC2086
    $CXX $strict -std=c++11 -x c++ -fsyntax-only "$example"
}

run_tests
