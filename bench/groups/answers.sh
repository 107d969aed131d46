# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Answers that must equal a peer's or a known figure. It makes no rows; the other groups check the
# answers that they time.

# locate_as_seqkit DATA_SET LETTERS PATTERNS SHORTEST LONGEST [SEQKIT_OPTION]
locate_as_seqkit() {
    need "$1.fa" "$1.lsti"
    sample "$1.fa" "${@:2:4}" >patterns.fa
    lstrie locate "$1.lsti" patterns.fa >lstrie.bed
    seqkit locate --quiet -i --bed "${@:6}" -f patterns.fa "$1.fa" >seqkit.bed
    same_lines "locate and seqkit on $1" lstrie.bed seqkit.bed
}

for name in lambda ecoli; do
    need "$name.lsti"
    lstrie stats "$name.lsti" >figures
    has_known_nodes 'in the index' "$name" figures
done

locate_as_seqkit ecoli ACGT 100 5 40
locate_as_seqkit "$fragmented" ACGT 12 8 24
# Without -P, seqkit also reports the places where a peptide stands backwards.
locate_as_seqkit proteins ACDEFGHIKLMNPQRSTVWY 40 3 20 -P

# inexact_as_seqkit DATA_SET PATTERNS OPTION [SEQKIT_OPTION]
# seqkit's hits over a letter that lstrie never matches are left out.
inexact_as_seqkit() {
    lstrie locate --format tsv "$3" "$1.lsti" "$2" >lstrie.tsv
    seqkit locate --quiet "${@:3}" -f "$2" "$1.fa" | awk -F'\t' '$7 !~ /[BJXZ]/' >seqkit.tsv
    same_lines "locate $3 and seqkit on $1" lstrie.tsv seqkit.tsv
}

sample ecoli.fa ACGT 20 14 24 >oligos.fa
sample proteins.fa ACDEFGHIKLMNPQRSTVWY 20 7 12 >peptides.fa
# Each pattern's first five bases become ambiguity codes. seqkit reads a peptide's letters as such
# codes too, so it is no oracle for degenerate peptides.
sed -E '/^>/!{h; s/(.{5}).*/\1/; y/ACGT/RNKY/; G; s/\n.{5}//}' oligos.fa >degenerate-oligos.fa
seqkit seq -s -w 0 ecoli.fa | awk '{ print ">origin\n" substr($0, length - 10) substr($0, 1, 9) }' |
    cat - oligos.fa >around.fa
for mismatches in 1 2 3; do
    inexact_as_seqkit ecoli oligos.fa "-m$mismatches"
done
inexact_as_seqkit ecoli degenerate-oligos.fa -d
inexact_as_seqkit ecoli around.fa -c
inexact_as_seqkit proteins peptides.fa -m1 -P

# ecoli is one sequence without N, so bwa is exact there and no difference is excused.
need ecoli.bwa k12.reads
lstrie smem -l 19 --format fastmap ecoli.lsti k12.reads/1.fq >lstrie.smems
bwa fastmap -l 19 ecoli.bwa/index k12.reads/1.fq >bwa.smems 2>bwa.log
same_smems 'SMEMs of k12 reads on ecoli, and bwa' peer --strict ecoli.fa lstrie.smems bwa.smems
