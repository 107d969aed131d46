# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# BWA-MEM with lstrie's seeds against BWA-MEM with its own. Where several places are equally good
# the two may choose differently, so their agreement is a row with a target.

# map NAME WORK READS...
map() {
    for _ in $(rounds); do
        timed "lstrie-$1" lstrie-bwa mem -t 1 "$main" "${@:3}"
        timed "bwa-$1" bwa mem -t 1 "$main.bwa/index" "${@:3}"
    done
    versus "map $2, $main" "lstrie-$1" 'bwa mem' "bwa-$1" faster:1.5
    "$bench/compare-sam" "bwa-$1.out" "lstrie-$1.out" >agreement
    bounded "agreement with bwa mem, $2" % "$(value_of agreement_percent <agreement)" min:99.9
}

need "$main".{lsti,bwa,reads}
map single "$(grouped "$read_count") reads" "$main.reads/1.fq"

# Half as many pairs make the same number of reads.
for mate in 1 2; do
    head -n $((4 * read_count / 2)) "$main.reads/$mate.fq" >"$mate.fq"
done
map paired "$(reads_in 1.fq) pairs" 1.fq 2.fq
