#!/usr/bin/env bash
# SAM's rules for names and NM, and mates from unaligned BAM, in both programs.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program samtools

random_fasta 7 1 600 >ref.fa
bases=$(sed 1d ref.fa | tr -d '\n')
reversed=$(fold -w 1 <<<"${bases:300:70}" | tac | tr -d '\n' | tr ACGT TGCA)
{
    printf 'r\t141\t*\t0\t0\t*\t*\t0\t0\t%s\t*\tRX:Z:ACGT\tRG:Z:old\tNM:i:9\n' "$reversed"
    printf 'r\t77\t*\t0\t0\t*\t*\t0\t0\t%s\t*\tRX:Z:ACGT\tRG:Z:old\n' "${bases:20:70}"
} | samtools view -b -o reads.bam

has_bwa() { command -v lstrie-bwa >/dev/null || { echo 'skipped: lstrie-bwa is not built' && false; }; }
mates_in() { awk '!/^@/ { print int($2 / 64) % 4, $4 }' "$1"; }

test_locate_keeps_the_flags_of_mates() {
    exits 0 lstrie locate --format sam ref.fa reads.bam
    mv ran.out hits.sam
    prints mates_in hits.sam <<<$'2 301\n1 21'
}

test_nm_counts_ambiguity_codes_as_calmd_does() {
    local start=${bases:40:8} end=${bases:50:10}
    exits 0 lstrie locate -d -m 1 -o hits.sam -p "${start}NN$end,${start}SW$end,${start}NS$end" \
        -p "${reversed:0:9}RY${reversed:11:9},${reversed:0:9}NY${reversed:11:9}" ref.fa
    samtools calmd hits.sam ref.fa 2>/dev/null | grep -o 'NM:i:[0-9]*' >wanted
    grep -o 'NM:i:[0-9]*' hits.sam >found
    same wanted found
    holds found 'NM:i:2'
}

test_a_name_that_sam_would_misread_is_refused() {
    local name
    for name in '*draft' '=a'; do
        printf '>%s\n%s\n' "$name" "$bases" >odd.fa
        refused 1 'odd.fa: SAM cannot name' lstrie locate --format sam -p ACGT odd.fa
        exits 0 lstrie locate -p ACGT odd.fa
    done
    has_bwa || return 0
    exits 0 lstrie-bwa index odd.fa
    refused 1 'SAM cannot name' lstrie-bwa mem odd.fa reads.bam
}

# names_come_back COMMAND...: it warns once, and samtools finds each read on its own sequence.
names_come_back() {
    exits 0 "$@"
    [[ $(grep -c "forbids names such as 'aac(6')-Ib'" ran.err) == 1 ]] || fail "$(cat ran.err)"
    samtools sort -n ran.out | samtools view | cut -f 3 >found
    same names found
}

test_other_names_that_sam_forbids_get_one_warning() {
    printf '%s\n' "aac(6')-Ib" 'a,b' 'a"b' 'é' 'a\b' '{a}<b>[c]' >names
    random_fasta 8 6 70 >genes.fa
    awk 'NR == FNR { name[NR] = $0; next } /^>/ { $0 = ">" name[++n] } 1' names genes.fa >odd.fa
    names_come_back lstrie locate --format sam odd.fa genes.fa
    names_come_back lstrie locate --format bam odd.fa genes.fa
    has_bwa || return 0
    exits 0 lstrie-bwa index odd.fa
    names_come_back lstrie-bwa mem odd.fa genes.fa
}

test_bwa_pairs_mates_in_either_order_and_carries_their_tags() {
    has_bwa || return 0
    exits 0 lstrie-bwa index -a bwtsw -b 1000000 -6 ref.fa
    exits 0 lstrie-bwa mem -p -C -R '@RG\tID:new' -o pair.sam ref.fa reads.bam
    prints mates_in pair.sam <<<$'1 21\n2 301'
    prints grep -c $'\tRG:Z:new\tRX:Z:ACGT$' pair.sam <<<2
    exits 0 lstrie-bwa mem ref.fa reads.bam
    holds ran.err '2 reads are flagged as mates but were aligned alone; give -p'
}

test_bwa_reads_the_alt_file_of_a_bundle_and_declares_no_empty_sequence() {
    has_bwa || return 0
    printf '>none\n>main\n%s\n>alt\n%s\n' "$bases" "$bases" >alt.fa
    printf 'alt\t0\n' >alt.fa.64.alt
    exits 0 lstrie-bwa index alt.fa
    exits 0 lstrie-bwa mem -o alt.sam alt.fa <(printf '>q\n%s\n' "${bases:100:100}")
    holds alt.sam $'^q\t0\tmain\t101\t60\t'
    prints grep -c '^@SQ' alt.sam <<<2
}

run_tests
