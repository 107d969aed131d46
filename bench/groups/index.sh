# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Building an index: time, peak memory and size. Then the sequence must come back from it alone.

need "$main.fa"
cp "$main.fa" copy.fa
for _ in $(rounds); do
    timed lstrie lstrie index --quiet -t 1 -o one.lsti copy.fa
    timed two lstrie index --quiet -t 2 -o two.lsti copy.fa
    timed bwa bwa index -p bwa-index copy.fa
    timed bwa-is bwa index -a is -p bwa-is-index copy.fa
    ! have minibwa || timed minibwa minibwa index -t1 copy.fa minibwa-index
done
rm copy.fa

same_files 'the index from two threads and from one' two.lsti one.lsti
lstrie extract one.lsti | seqkit seq -w 0 >extracted.fa
seqkit seq -w 0 "$main.fa" >original.fa
same_files "extract and the deleted FASTA file of $main" extracted.fa original.fa

bases=$(stat_of one.lsti symbols)
per_base() { calculate "$1 / $bases"; }
size=$(per_base "$(file_bytes one.lsti)")
peak=$(per_base "$(peak_bytes lstrie)")

# against NAME COMMAND TIME_TARGET [PEAK_TARGET SIZE_TARGET]
against() {
    versus "build the index, $main" lstrie "$2" "$1" "$3"
    row "peak memory of the build, $main" bytes/base "$peak" \
        "$2" "$(per_base "$(peak_bytes "$1")")" "${4:-}"
    row "index size, $main" bytes/base "$size" \
        "$1" "$(per_base "$(file_bytes "$1"-index.*)")" "${5:-}"
}

against bwa 'bwa index' faster:5 max:32 max:7
versus "build the index, $main" lstrie 'bwa index -a is' bwa-is faster:5
! have minibwa || against minibwa 'minibwa index -t1' within:2
versus "build the index, $main, two threads" two 'lstrie, one thread' lstrie faster:1.3
