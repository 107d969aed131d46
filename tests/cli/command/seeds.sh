#!/usr/bin/env bash
# smem, mem and kmers, against worked examples and a table of k-mers.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# The read is 11 bases of chr1, a wrong base, and the reverse complement of 9 bases of the plasmid.
printf '>chr1\nCCGATTACAGGCTAAAAAAAAC\n>plasmid\nTTGCGTCATCGTGATTACAGT\n' >ref.fa
printf '>read one\nGATTACAGGCTCCGATGACGC\n>nothing\nNNNNNNNNNN\n>repeat\nAAAAAA\n' >reads.fa

test_smems_as_paf_keep_the_count_of_a_frequent_seed() {
    prints lstrie smem -l 6 -w 2 ref.fa reads.fa <<'END'
read|21|0|11|+|chr1|22|2|13|11|11|255|oc:i:1
read|21|12|21|-|plasmid|21|2|11|9|9|255|oc:i:1
repeat|6|0|6|*|*|0|0|0|0|0|0|oc:i:3
END
    is_empty ran.err
}

test_smems_as_fastmap_have_a_block_for_every_read() {
    prints lstrie smem -l 6 -w 3 --format fastmap ref.fa reads.fa <<'END'
SQ|read|21
EM|0|11|1|chr1:+3
EM|12|21|1|plasmid:-3
//
SQ|nothing|10
//
SQ|repeat|6
EM|0|6|3|chr1:+14|chr1:+15|chr1:+16
//
END
}

test_smems_can_be_asked_to_occur_more_often() {
    prints lstrie smem -l 7 --min-count 2 ref.fa reads.fa <<'END'
read|21|0|8|+|chr1|22|2|10|8|8|255|oc:i:2
read|21|0|8|+|plasmid|21|12|20|8|8|255|oc:i:2
END
}

test_mems_include_those_inside_a_longer_one() {
    prints lstrie mem -l 7 ref.fa reads.fa <<'END'
read|21|0|8|+|plasmid|21|12|20|8|8|255
read|21|0|11|+|chr1|22|2|13|11|11|255
read|21|12|21|-|plasmid|21|2|11|9|9|255
END
}

test_mems_as_mummer_are_listed_by_strand() {
    prints lstrie mem -l 7 --unique ref --format mummer ref.fa reads.fa <<'END'
> read
  chr1            3         1        11
> read Reverse
  plasmid         3        21         9
> nothing
> nothing Reverse
> repeat
> repeat Reverse
END
}

test_a_match_that_the_query_repeats_is_not_unique_in_both() {
    printf '>twice\nACAGGCTNACAGGCT\n' >twice.fa
    exits 0 lstrie mem -l 7 --unique ref ref.fa twice.fa && has_lines ran.out 2
    exits 0 lstrie mem -l 7 --unique both ref.fa twice.fa && is_empty ran.out
}

# kmer_table K STEP REFERENCE READ: the forward hits, for two files of one sequence.
kmer_table() {
    awk -v k="$1" -v step="$2" -v OFS='\t' '
        /^>/ { name[++file] = substr($1, 2); next }
        { text[file] = text[file] $0 }
        END {
            for (i = 0; i + k <= length(text[1]); i++)
                places[substr(text[1], i + 1, k)] = places[substr(text[1], i + 1, k)] " " i
            for (i = 0; i + k <= length(text[2]); i += step) {
                count = split(places[substr(text[2], i + 1, k)], starts)
                for (j = 1; j <= count; j++)
                    print name[2], length(text[2]), i, i + k, "+", name[1], length(text[1]),
                        starts[j], starts[j] + k, k, k, 255, "oc:i:" count
            }
        }' "$3" "$4"
}

# Every k-mer of A and C occurs in the reference, so none can go missing unseen.
test_no_kmer_is_lost_or_doubled_where_a_long_query_is_cut() {
    local shape
    printf '>all\nAAAACAACCACACCCCAAA\n' >all.fa
    for shape in 4:1:16387 4:1:16388 4:1:32771 4:1:32772 4:3:100000 4:5:170000; do
        IFS=: read -r k step size <<<"$shape"
        random_fasta 1 1 "$size" AC >long.fa
        kmer_table "$k" "$step" all.fa long.fa >table
        has_lines table $(((size - k) / step + 1))
        exits 0 lstrie kmers -k "$k" --step "$step" --strand + all.fa long.fa
        same table ran.out
    done
}

test_a_cut_list_of_a_kmer_keeps_its_count() {
    exits 0 lstrie kmers -k 6 --step 100 --max-hits 2 ref.fa reads.fa
    cut -f 1,13 ran.out >counts
    prints cat counts <<<$'read|oc:i:2\nread|oc:i:2\nrepeat|oc:i:3\nrepeat|oc:i:3'
    exits 0 lstrie kmers -k 6 --step 100 --max-hits 2 ref.fa reads.fa
    holds ran.err "cut short the hits of 1 k-mer \\(in 'repeat'\\)"
}

test_threads_share_one_long_query_without_changing_the_output() {
    random_fasta 3 1 300000 >genome.fa
    {
        random_fasta 4 2 50
        echo '>long'
        for step in 3 7 1000 11; do
            sed "1d; 0~${step}s/^./N/; 0~5s/.\$/A/" genome.fa
        done
        sed -n 2,2000p genome.fa | tac | rev | tr ACGT TGCA
    } >long.fa
    local command
    for command in smem 'smem --format fastmap' 'mem -l 14' 'mem --unique both --format mummer'; do
        # shellcheck disable=SC2086 # the command has options
        lstrie $command genome.fa long.fa >one && lstrie $command -t 3 genome.fa long.fa >three
        same one three
    done
}

test_protein_is_seeded_on_one_strand() {
    printf '>albumin\nMKWVTFISLLFLFSSAYSRGVFRR\n' >protein.fa
    printf '>peptide\nPPFISLLFLPP\n' >peptide.fa
    prints lstrie smem -l 5 protein.fa peptide.fa \
        <<<'peptide|11|2|9|+|albumin|24|5|12|7|7|255|oc:i:1'
    prints lstrie mem -l 5 --format mummer protein.fa peptide.fa <<'END'
> peptide
  albumin         6         3         7
END
    exits 0 lstrie smem ref.fa peptide.fa
    holds ran.err 'apparently protein, while the target was read as DNA'
}

run_tests
