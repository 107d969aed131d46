# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# SMEMs of simulated reads, whole process, against bwa and minibwa.

need "$main".{fa,lsti,bwa,reads}
! have minibwa || need "$main".{minibwa,dense-minibwa}
reads=$main.reads/1.fq

for _ in $(rounds); do
    timed lstrie lstrie smem -t 1 -l 19 --format fastmap "$main.lsti" "$reads"
    timed two lstrie smem -t 2 -l 19 --format fastmap "$main.lsti" "$reads"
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
    versus "$job" lstrie 'minibwa fastmap -b 32' minibwa faster:2
    versus "$job" lstrie 'minibwa, dense index' dense
fi
same_files 'smem on two threads and on one' two.out lstrie.out
versus "$job, two threads" two 'lstrie, one thread' lstrie faster:1.8
