#!/usr/bin/env bash
# lstrie-bwa writes the very SAM that bwa writes, whatever the options.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_lstrie_bwa
need_program bwa

simulate genome >ref.fa
simulate reads -v count=300 -v size=120 -v rough=1 -v mates=r2.fq ref.fa >r1.fq
bwa index ref.fa 2>log
lstrie-bwa index ref.fa 2>log

# agree ARGUMENT...: both programs' `mem` give the same output, but for the line that names them
# and for @HD, which bwa 0.7.18 misplaces.
agree() {
    echo "  mem $*"
    bwa mem "$@" 2>log | grep -v '^@PG\|^@HD' >bwa.sam
    lstrie-bwa mem "$@" 2>log | grep -v '^@PG\|^@HD' >ours.sam || fail "$(cat log)"
    same bwa.sam ours.sam
}

test_single_and_paired_reads_agree() {
    agree ref.fa r1.fq
    agree ref.fa r1.fq r2.fq
}

# At this verbosity bwa prints each chain with its seeds, so a seed that did not matter shows too.
test_every_seed_of_every_round_agrees() {
    bwa index -p sparse ref.fa 2>log
    lstrie-bwa index --sparse 19 -p sparse ref.fa 2>log
    for index in ref.fa sparse; do
        agree -1 -v 4 -D 0 "$index" r1.fq
        agree -1 -v 4 -D 0 -k 25 -r 1 -s 50 -y 3 "$index" r1.fq
        agree -1 -v 4 -D 0 -y 0 "$index" r1.fq
        agree -1 -v 4 -D 0 -y 1 -s 0 "$index" r1.fq
    done
}

# On the forward strand the two indexes order a seed's hits alike, and so pick the same.
test_frequent_seeds_are_sampled_alike() {
    simulate reads -v count=300 -v size=120 -v forward=1 ref.fa >forward.fq
    agree -1 -v 4 -c 4 ref.fa forward.fq
    agree -1 -v 4 -c 1 ref.fa forward.fq
}

test_output_options_agree() {
    printf '@CO\tfirst\nno header line\n@CO\tsecond\n' >header
    agree -M -C -V -h 1,2 -R '@RG\tID:a\tSM:b' -H header -H '@CO\tthird' ref.fa r1.fq r2.fq
    agree -a -Y -5 -T 20 -X 0.2 -Q 30 ref.fa r1.fq
    agree -q -S -P ref.fa r1.fq r2.fq
}

test_scoring_options_agree() {
    agree -A 2 ref.fa r1.fq r2.fq
    agree -A 3 -B 5 -O 4,9 -E 2,1 -L 1,12 -U 9 -d 30 -w 3 -m 1 ref.fa r1.fq r2.fq
    agree -W 30 -G 20 -N 2 -D 0.9 ref.fa r1.fq
}

test_presets_agree_on_long_reads() {
    simulate reads -v count=6 -v size=3000 -v rough=1 ref.fa >long.fq
    agree -x pacbio ref.fa long.fq
    agree -x ont2d -k 18 ref.fa long.fq
    agree -x intractg -O 8 ref.fa long.fq
}

test_insert_sizes_come_from_the_same_chunks() {
    agree -K 9000 -t 3 ref.fa r1.fq r2.fq
    agree -I 400 ref.fa r1.fq r2.fq
    agree -I 400,20,450,380 ref.fa r1.fq r2.fq
}

test_interleaved_pairs_mixed_with_single_reads_agree() {
    interleave r1.fq r2.fq >pairs.fq
    agree -p -K 20000 ref.fa pairs.fq
    paste - - - - <pairs.fq | awk 'NR % 7' | tr '\t' '\n' >mixed.fq
    agree -p ref.fa mixed.fq
}

test_bases_in_a_gap_are_drawn_alike() {
    { echo '>across' && grep -Eo '.{60}N+.{60}' ref.fa | tr N A; } >across.fa
    agree ref.fa across.fa
}

# The gap is longer than the period of the random bases, and starts inside a byte.
test_bases_after_a_long_gap_are_drawn_alike() {
    { printf '>long\nACG' && head -c 600001 /dev/zero | tr '\0' N && echo && cat ref.fa; } >long.fa
    bwa index long.fa 2>log
    lstrie-bwa index --sparse 19 long.fa 2>log
    { echo '>across' && grep -Eo '.{60}N+.{60}' ref.fa | tr N A; } >across.fa
    agree -B 1 long.fa across.fa
}

test_alt_contigs_agree() {
    printf '@SQ\tSN:chr1\nchr3\t0\tchr1\nabsent\t0\tchr1\n' >ref.fa.alt
    agree ref.fa r1.fq r2.fq
    holds ours.sam 'SN:chr3.*AH:'
    agree -j ref.fa r1.fq
    rm ref.fa.alt
}

run_tests
