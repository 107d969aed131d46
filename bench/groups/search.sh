# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Primer-sized patterns on an index that exists, against a scan by seqkit and against bowtie.

# seqkit lets an N of the reference pass as a mismatch. In lstrie no hit covers one.
without_gaps() {
    awk -F'\t' '$7 !~ /N/' "$1"
}

# search MISMATCHES WORK. With -F seqkit builds an FM-index first, which for this many patterns is
# about ten times as fast as its plain scan.
search() {
    local patterns=$main.20-mers job="locate 1,000 20-mers $2, $main"
    for _ in $(rounds); do
        timed "lstrie-$1" lstrie locate -t 1 --mismatches "$1" --format tsv "$main.lsti" "$patterns"
        timed "seqkit-$1" seqkit locate -F -m "$1" -f "$patterns" "$main.fa"
        timed_bowtie "bowtie-$1" "$main.dense-bowtie" "$patterns" -v "$1" -a
    done

    without_gaps "seqkit-$1.out" >seqkit.tsv
    same_lines "$job, and seqkit" "lstrie-$1.out" seqkit.tsv
    lstrie locate --mismatches "$1" "$main.lsti" "$patterns" | hits_from_bed - >lstrie.hits
    hits_from_bowtie "bowtie-$1.out" >bowtie.hits
    same_lines "$job, and bowtie" lstrie.hits bowtie.hits

    versus "$job" "lstrie-$1" "seqkit locate -F -m $1" "seqkit-$1" faster:50
    versus "$job" "lstrie-$1" "bowtie -v $1 -a, dense index" "bowtie-$1"
}

need "$main".{fa,lsti,dense-bowtie,20-mers}
search 0 exactly
search 2 'with 2 mismatches'
