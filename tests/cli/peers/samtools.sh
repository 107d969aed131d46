#!/usr/bin/env bash
# extract equals `samtools faidx`, and samtools accepts the SAM and BAM of locate.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program samtools

random_fasta 1 3 500 ACGTACGTacgtNRYSWKMBDHVn >mixed.fa
lstrie index -q mixed.fa
regions=(s1_2 s1_1:61 s1_1:1-60 s1_3:2-122 s1_3:500-500 s1_1:-7 s1_2:490- 's1_2:1,0-1,9'
    s1_3:450-999)

printf '>one\nGAATTCAGGTCATT\n>empty\n>two\nTTCAGGACAT\n' >ref.fa
printf '@hit\nGUCCTGA\n+\nABCDEFG\n@miss\nCCCCCCC\n+\nIIIIIII\n@none\n\n+\n\n' >reads.fq

test_regions_equal_faidx() {
    local options
    for options in -n60 -n7 -i; do
        samtools faidx $options mixed.fa "${regions[@]}" >theirs 2>/dev/null
        exits 0 lstrie extract $options mixed.fa.lsti "${regions[@]}"
        same theirs ran.out
    done
}

test_bed_equals_faidx() {
    printf 's1_1\t0\t130\tx\t0\t+\ns1_3\t77\t500\tx\t0\t-\n' >regions.bed
    { samtools faidx mixed.fa s1_1:1-130 && samtools faidx -i mixed.fa s1_3:78-500; } >theirs
    exits 0 lstrie extract --bed regions.bed mixed.fa.lsti
    same theirs ran.out
}

test_the_best_hit_is_primary_and_a_miss_is_unmapped() {
    local name
    for name in hits.sam hits.sam.gz hits.bam; do
        exits 0 lstrie locate -m 1 -o $name ref.fa reads.fq
        samtools quickcheck $name
        prints samtools view $name <<'END'
hit|272|one|5|255|7M|*|0|0|TCAGGAC|GFEDCBA|NM:i:1|NH:i:2
hit|16|two|2|255|7M|*|0|0|TCAGGAC|GFEDCBA|NM:i:0|NH:i:2
miss|4|*|0|0|*|*|0|0|CCCCCCC|IIIIIII
none|4|*|0|0|*|*|0|0|*|*
END
    done
    head -c 3 <(gzip -dc hits.bam) >magic
    holds magic BAM
}

test_the_best_hit_is_primary_at_the_end_of_a_very_long_list() {
    { random_fasta 1 1 300000 A && printf '>last\nAACA\n'; } >repeat.fa
    lstrie locate -m 1 -p AACA -o long.bam repeat.fa
    samtools view -F 256 long.bam | cut -f 3,12,13 >primary
    prints cat primary <<<'last|NM:i:0|NH:i:299998'
}

test_samtools_sorts_the_hits_and_finds_the_same_mismatches() {
    random_fasta 2 3 2000 >dna.fa
    random_fasta 3 50 8 >oligos.fa
    lstrie locate -m 2 --format bam dna.fa oligos.fa | samtools sort -o sorted.bam
    samtools index sorted.bam
    prints samtools view -c sorted.bam <<<"$(lstrie locate -m 2 dna.fa oligos.fa | wc -l)"
    exits 0 samtools calmd sorted.bam dna.fa
    is_empty ran.err
}

test_a_circular_reference_is_declared() {
    lstrie locate --circular -p CATTGAAT --format sam ref.fa >circular.sam
    holds circular.sam $'^@SQ\tSN:one\tLN:14\tTP:circular$'
    samtools sort circular.sam | samtools view | cut -f 3,4,6 >placed
    prints cat placed <<<'one|11|8M'
}

test_names_are_made_fit_for_sam() {
    printf '>@at\nGAATTCA\n>%0300d\nGAATTCA\n' 0 >names.fa
    lstrie locate --format sam -p '' ref.fa names.fa 2>/dev/null | samtools view | cut -f 1 >names
    prints cat names <<<$'*\n_at\n'"$(printf '%0254d' 0)"
    printf '>s\nAC\n>s\nGT\n' >twice.fa
    refused 1 "two sequences are named 's'" lstrie locate --format sam -p AC twice.fa
    is_empty ran.out
}

run_tests
