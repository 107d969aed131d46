# shellcheck shell=bash disable=SC2154 # variables are shared with bench/run
# What the groups on the synthetic genome share. Its files are too large to keep between runs.

# Disk needed for each base: the FASTA file, the index, and the shards that it is merged from.
disk_bytes_per_base=18
full_length=3088269832

# synthesize SCALE: writes genome.fa and reads.fa, smaller if the disk demands it. Sets `genome` to
# a label that gives the size.
synthesize() {
    local room scale
    need chrX.fa contigs.fa
    room=$(calculate "$(df --output=avail -B1 . | sed 1d) / $disk_bytes_per_base / $full_length")
    scale=$(calculate "($1 < $room ? $1 : $room)")
    [[ $scale != "$room" ]] || say "The disk has room for only $scale of a human genome."
    genome="synthetic $(grouped "$(calculate "int($scale * $full_length / 1e6 + 0.5)")") Mbp"
    say "Making the genome: $genome"
    "$build/bench/synthesize" 7 "$scale" chrX.fa contigs.fa >genome.fa
    samtools faidx genome.fa
    sample genome.fa ACGT "$read_count" 150 150 0.01 >reads.fa
}

# once NAME COMMAND...: a build this large is not repeated.
once() {
    say "Running ${*:2} (its messages are in $PWD/$1.log)"
    timed "$@"
    say "It took $(median "$1") s and $(gibibytes "$(peak_bytes "$1")") GiB."
}

gibibytes() {
    calculate "$1 / 2 ^ 30"
}
