# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The sparse index of a synthetic genome of human size, built once within 12 GiB.

# shellcheck source=bench/lib/synthetic.sh
source "$bench/lib/synthetic.sh"

synthesize "$genome_scale"
once index lstrie index --sparse 19 -m 12G -t "$cores" -o genome.lsti genome.fa
for _ in $(rounds); do
    timed smem lstrie smem -t 1 -l 19 --format fastmap genome.lsti reads.fa
done
once mappability lstrie mappability -k 100 -t "$cores" genome.fa
same_smems 'SMEMs and the FASTA file' fasta genome.fa reads.fa smem.out

solo "build the sparse index on $cores threads, $genome" index
bounded "peak memory of that build" GiB "$(gibibytes "$(peak_bytes index)")" max:12
bounded "sparse index size, $genome" GiB "$(gibibytes "$(file_bytes genome.lsti)")" max:6.5
row "SMEM rate, sparse, $genome" reads/s "$(calculate "$read_count / $(median smem)")" \
    '' '' '' "$(runs smem)"
solo "mappability on $cores threads, K = 100 and E = 0, $genome" mappability
row "peak memory of that mappability" GiB "$(gibibytes "$(peak_bytes mappability)")"
