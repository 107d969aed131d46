# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# A synthetic genome of human size, indexed once under the default memory budget.

# shellcheck source=bench/lib/synthetic.sh
source "$bench/lib/synthetic.sh"

# repeated_share INDEX 31-MERS: shows that the synthetic genome is not unfairly easy or hard.
repeated_share() {
    lstrie count "$1" "$2" | awk '$2 > 1 { repeated++ } END { if (NR) print 100 * repeated / NR }'
}

synthesize "$genome_scale"
sample genome.fa ACGT 20000 31 31 >kmers.fa
once index lstrie index -t "$cores" -o genome.lsti genome.fa

# The first run may have to fetch the index from the disk, so it is reported apart.
smem=(lstrie smem -t 1 -l 19 --format fastmap genome.lsti reads.fa)
timed first "${smem[@]}"
for _ in $(rounds); do
    timed smem "${smem[@]}"
done
same_smems 'SMEMs and the FASTA file' fasta genome.fa reads.fa smem.out

solo "build the index on $cores threads, $genome" index
row "peak memory of the build, $genome" GiB "$(gibibytes "$(peak_bytes index)")"
row "index size, $genome" GiB "$(gibibytes "$(file_bytes genome.lsti)")"
for run in first:'first run' smem:'later runs'; do
    row "SMEM rate, ${run#*:}, $genome" reads/s "$(calculate "$read_count / $(median "${run%:*}")")" \
        '' '' '' "$(runs "${run%:*}")"
done
row "31-mers that occur more than once, $genome" % "$(repeated_share genome.lsti kmers.fa)"

rm genome.lsti
need "$main".{lsti,31-mers}
row "31-mers that occur more than once, $main" % "$(repeated_share "$main.lsti" "$main.31-mers")"
