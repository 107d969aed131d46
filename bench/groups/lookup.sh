# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Batched 31-mer lookups inside one process. The program checks the answers itself.

need "$main".{fa,lsti,bwa,31-mers}
"$build/bench/lookup/lookup" "$main.fa" "$main.lsti" "$main.bwa/index" "$main.31-mers" \
    "$repeats" "$patience" >lookups
say 'same: lookups in lstrie, libbwa and a suffix array'
awk '{ print $2 > ($1 ".samples") }' lookups

job="31-mer lookup in the library, $main"
versus "$job" lstrie libbwa libbwa faster:30 ns
versus "$job" lstrie 'batched suffix array' suffix-array faster:1 ns
