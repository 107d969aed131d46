# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# SMEMs of simulated reads, whole process, against bwa and minibwa.

need "$main".{fa,lsti,bwa,reads}
! have minibwa || need "$main".{minibwa,dense-minibwa}
reads=$main.reads/1.fq
gzip -c "$reads" >reads.fq.gz

for _ in $(rounds); do
    timed lstrie lstrie smem -t 1 -l 19 --format fastmap "$main.lsti" "$reads"
    timed two lstrie smem -t 2 -l 19 --format fastmap "$main.lsti" "$reads"
    timed gzip lstrie smem -t 1 -l 19 --format fastmap "$main.lsti" reads.fq.gz
    timed bwa bwa fastmap -l 19 "$main.bwa/index" "$reads"
    if have minibwa; then
        timed minibwa minibwa fastmap -b 32 "$main.minibwa/index" "$reads"
        timed dense minibwa fastmap -b 32 "$main.dense-minibwa/index" "$reads"
    fi
done

job="SMEMs of $(grouped "$read_count") reads, $main"
same_smems "$job, and bwa" peer "$main.fa" lstrie.out bwa.out
versus "$job" lstrie 'bwa fastmap -l 19' bwa faster:5
if have minibwa; then
    same_smems "$job, and minibwa" peer "$main.fa" lstrie.out minibwa.out
    same_files 'minibwa on its two indexes' dense.out minibwa.out
    versus "$job" lstrie 'minibwa fastmap -b 32' minibwa faster:6
    versus "$job" lstrie 'minibwa, dense index' dense
fi
same_files 'smem on two threads and on one' two.out lstrie.out
versus "$job, two threads" two 'lstrie, one thread' lstrie faster:1.8
same_files 'smem of compressed reads' gzip.out lstrie.out
versus "$job, from gzip" gzip 'lstrie, plain FASTQ' lstrie

# One long query: the reads, end to end, and a third of their mates.
{ echo '>long' && awk 'NR % 4 == 2' "$main".reads/[12].fq | sed -n "1,$((read_count * 4 / 3))p"; } >long.fa
for command in smem mem; do
    options=(-l 19)
    [[ $command == smem ]] || options=(-l 100)
    for _ in $(rounds); do
        timed "$command-1" lstrie "$command" "${options[@]}" -t 1 "$main.lsti" long.fa
        timed "$command-2" lstrie "$command" "${options[@]}" -t 2 "$main.lsti" long.fa
    done
    same_files "$command of one query, on two threads and on one" "$command-2.out" "$command-1.out"
    versus "$command ${options[*]} of one $((read_count / 5000)) Mbp query, $main, two threads" \
        "$command-2" 'lstrie, one thread' "$command-1" faster:1.7
done
