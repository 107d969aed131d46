# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The largest synthetic genome that minibwa's fast builder can index in this machine's memory.

# shellcheck source=bench/lib/synthetic.sh
source "$bench/lib/synthetic.sh"

# minibwa 0.7 holds both strands as bytes, their suffix array, a sixteenth of it in 64 bits, and the
# packed sequence: 11.25 bytes a base while 32-bit entries suffice, and 19.25 beyond.
largest_scale() {
    awk -v memory="$(meminfo_bytes MemAvailable)" -v full="$full_length" 'BEGIN {
        memory *= 0.85
        narrow_limit = 2 ^ 30 - 1e5
        bases = memory / 11.25 < narrow_limit ? memory / 11.25 : narrow_limit
        if (memory / 19.25 > bases) bases = memory / 19.25
        print (bases < full ? bases / full : 1)
    }'
}

have minibwa || return 0
synthesize "$(calculate "$(largest_scale) * $genome_scale")"
once minibwa-index minibwa index -t "$cores" genome.fa peer
once lstrie-index lstrie index -t "$cores" -o genome.lsti genome.fa
for _ in $(rounds); do
    timed lstrie lstrie smem -t 1 -l 19 --format fastmap genome.lsti reads.fa
    timed minibwa minibwa fastmap -b 32 peer reads.fa
done
same_smems 'SMEMs and the FASTA file' fasta genome.fa reads.fa lstrie.out
same_smems "SMEMs, $genome, and minibwa" peer genome.fa lstrie.out minibwa.out

versus "build the index on $cores threads, $genome" lstrie-index 'minibwa index' minibwa-index
row "peak memory of the build, $genome" GiB "$(gibibytes "$(peak_bytes lstrie-index)")" \
    'minibwa index' "$(gibibytes "$(peak_bytes minibwa-index)")"
row "index size, $genome" GiB "$(gibibytes "$(file_bytes genome.lsti)")" \
    minibwa "$(gibibytes "$(file_bytes peer.*)")"
versus "SMEMs of $(grouped "$read_count") reads, $genome" lstrie 'minibwa fastmap -b 32' minibwa
