#!/usr/bin/env bash
# The header, BAM in and out, and what workflows look for when lstrie-bwa stands in for bwa.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_lstrie_bwa
need_program samtools

simulate genome >ref.fa
simulate reads -v count=1500 -v size=100 -v rough=1 -v mates=r2.fq ref.fa >r1.fq
head -n 8 r1.fq >few.fq
lstrie-bwa index --sparse 19 ref.fa 2>log
release=$(lstrie-bwa --version | sed -n 's/^libbwa //p')

# Two pairs from two lanes. The second comes last mate first, and that mate failed its check.
bases=$(awk 'NR > 1 && !/^>/' ref.fa | tr -d '\n' | tr '[:lower:]' '[:upper:]')
unaligned() { printf '%s\t%d\t*\t0\t0\t*\t*\t0\t0\t%s\t*\tRG:Z:%s\n' "$@"; }
{
    printf '@HD\tVN:1.6\tSO:queryname\n@RG\tID:L1\tSM:s\n@RG\tID:L12\tSM:t\n@CO\t@RG\tID:no\n'
    unaligned p 77 "${bases:100:80}" L1 p 141 "${bases:300:80}" L1
    unaligned q 653 "${bases:500:70}${bases:9000:60}" L12 q 77 "${bases:700:80}" L12
} | samtools view -b -o lanes.bam

# lines TYPE ARGUMENT...: the header lines of that type from `mem`.
lines() { lstrie-bwa mem -v 1 "${@:2}" | sed -n "/^@$1/p"; }
failed() { lstrie-bwa mem -v 1 "$@" | samtools view -f QCFAIL | awk '{ print $1, int($2 / 64) % 4 }'; }

test_the_name_chooses_bam_or_compressed_sam() {
    exits 0 lstrie-bwa mem -K 200000 -o plain.sam ref.fa r1.fq r2.fq
    grep -v '^@PG' plain.sam >expected
    local threads
    for threads in 1 9; do
        exits 0 lstrie-bwa mem -K 200000 -t "$threads" -o out.bam ref.fa r1.fq r2.fq
        exits 0 lstrie-bwa mem -K 200000 -t "$threads" -o out.sam.gz ref.fa r1.fq r2.fq
        samtools quickcheck out.bam
        [[ $(gzip -dc out.bam | head -c 3) == BAM ]] || fail 'out.bam is not BAM'
        samtools view -h out.bam | grep -v '^@PG' >actual
        same expected actual
        gzip -dc out.sam.gz | grep -v '^@PG' >actual
        same expected actual
    done
}

test_what_bam_cannot_hold_is_refused() {
    sed '1~4s/ .*//; 1~4s/$/ 1:N:0:ACGT/' few.fq >illumina.fq
    refused 1 "no.bam: .*not '1:N:0:ACGT'" lstrie-bwa mem -C -o no.bam ref.fa illumina.fq
    printf '>%0300d\nACGT\n' 1 >long.fa
    refused 1 'no.bam: .*at most 254' lstrie-bwa mem -o no.bam ref.fa long.fa
    refused 1 "no.bam: .*lack 'chr1'" lstrie-bwa mem -H '@SQ\tSN:x\tLN:9' -o no.bam ref.fa few.fq
    refused 1 'no.bam: .*malformed' lstrie-bwa mem -H '@what' -o no.bam ref.fa few.fq
    [[ ! -e no.bam ]] || fail 'half a result was left behind'
    ln -s /dev/full full.bam
    refused 1 'cannot write full.bam: No space' lstrie-bwa mem -t 3 -o full.bam ref.fa r1.fq
}

test_read_groups_are_carried_over_once_unless_others_are_given() {
    prints lines RG -p -C ref.fa lanes.bam <<<$'@RG|ID:L1|SM:s\n@RG|ID:L12|SM:t'
    prints lines RG -C ref.fa lanes.bam lanes.bam <<<$'@RG|ID:L1|SM:s\n@RG|ID:L12|SM:t'
    prints lines RG -p -C -H '@RG\tSM:u\tID:L1' ref.fa lanes.bam <<<$'@RG|SM:u|ID:L1\n@RG|ID:L12|SM:t'
    prints lines RG -p -C -R '@RG\tID:new' ref.fa lanes.bam <<<'@RG|ID:new'
    [[ -z $(lines RG -p ref.fa lanes.bam) ]] || fail 'groups are declared that no read has'
}

test_a_failed_check_is_carried_to_every_record_of_its_read() {
    prints failed -p -C ref.fa lanes.bam <<<$'q 2\nq 2'
    prints failed -p -C -R '@RG\tID:new' ref.fa lanes.bam <<<$'q 2\nq 2'
    [[ -z $(failed -p ref.fa lanes.bam) ]] || fail 'a flag is carried over without -C'
    exits 0 lstrie-bwa mem -p -C -o lanes.out.bam ref.fa lanes.bam
    prints samtools view -c -f QCFAIL -r L12 lanes.out.bam <<<2
}

test_the_header_starts_with_its_one_hd_line() {
    printf '@CO\tabove\n@HD\tVN:1.6\tSO:unsorted\n@HD\tVN:1.4\n' >header
    lines '' -H header ref.fa few.fq >actual
    prints grep -n '^@HD' actual <<<'1:@HD|VN:1.6|SO:unsorted'
    holds actual $'^@CO\tabove'
    lines '' ref.fa few.fq | cut -f 1 | uniq | xargs >actual
    if [[ $release == 0.7.17 ]]; then holds actual '^@SQ @PG$'; else holds actual '^@HD @SQ @PG$'; fi
}

test_the_options_of_later_releases_work_or_are_refused_by_name() {
    exits 0 lstrie-bwa mem -z 0.3 -h 99 ref.fa r1.fq
    local many
    many=$(grep -c XA:Z ran.out)
    exits 0 lstrie-bwa mem -z 1 -h 99 ref.fa r1.fq
    (($(grep -c XA:Z ran.out) < many)) || fail '-z changes nothing'
    if [[ $release == 0.7.17 ]]; then
        refused 2 '-u needs libbwa 0.7.18' lstrie-bwa mem -u ref.fa r1.fq
        refused 2 '-F needs libbwa 0.7.18' lstrie-bwa mem -F 1 ref.fa r1.fq
    else
        exits 0 lstrie-bwa mem -u -F 1 ref.fa r1.fq
        holds ran.out XB:Z
    fi
}

# Some take the rest of its line, and some all that lies before "Contact:".
test_the_usage_has_a_version_of_one_word() {
    exits 2 lstrie-bwa
    holds ran.err "^Version: $release-[^ ]*\$"
    grep -A 1 '^Version' ran.err >found
    has_lines found 2
    holds found '^Contact:'
}

test_the_log_counts_alt_contigs() {
    refused 0 'read 0 ALT contigs' lstrie-bwa mem ref.fa few.fq
    cp ref.fa.lsti alt.lsti
    printf 'chr2\t0\nchr2\t0\nchr3\t0\nabsent\t0\n' >alt.alt
    refused 0 'read 2 ALT contigs' lstrie-bwa mem alt few.fq
}

test_duplicates_are_marked_downstream() {
    { interleave r1.fq r2.fq && interleave r1.fq r2.fq | sed '1~4s/^@/@again/'; } |
        lstrie-bwa mem -K 100000000 -p -v 3 -t 2 -Y ref.fa /dev/stdin - 2>log |
        samtools fixmate -m - - | samtools sort | samtools markdup - marked.bam
    (($(samtools view -c -f DUP marked.bam) > 2900)) || fail 'the copies are not marked'
}

run_tests
