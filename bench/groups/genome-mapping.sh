# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Mapping to 1 Gbp of the synthetic genome, whose index no cache holds a share of.

# shellcheck source=bench/lib/synthetic.sh
source "$bench/lib/synthetic.sh"
# shellcheck source=bench/lib/mappers.sh
source "$bench/lib/mappers.sh"

synthesize "$(calculate "1e9 / $full_length * $genome_scale")"
mkdir library
"$build/bench/library" genome.fa $((read_count / 2)) library/{1,2}.fq
! have minibwa || once minibwa-index minibwa index -t "$cores" genome.fa peer
once lstrie-index lstrie index --sparse 19 -t "$cores" -o genome.lsti genome.fa
race "$genome" genome.lsti peer genome.fa library faster:1.7
