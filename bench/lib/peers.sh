# shellcheck shell=bash
# How the peers that several groups use are run and read.

# timed_bowtie NAME INDEX QUERIES OPTION...: bowtie's fastest way to list hits. It skips the Python
# wrapper, maps the index, and prints no more than BED holds.
timed_bowtie() {
    timed "$1" bowtie-align-s --wrapper basic-0 --mm --suppress 5,6,7,8 "${@:4}" \
        -x "$2/index" -f "$3"
}

# These two write query, sequence, start and strand.
hits_from_bowtie() {
    awk -F'\t' -v OFS='\t' '{ print $1, $3, $4, $2 }' "$1"
}

hits_from_bed() {
    awk -F'\t' -v OFS='\t' '{ print $4, $1, $2, $6 }' "$1"
}
