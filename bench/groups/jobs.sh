# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Guides against Cas-OFFinder, PCR products against seqkit and ipcress, and other inexact searches.

# both_kinds NAME WORK COMMAND QUERIES OPTION...: on the full index and on the sparse one.
both_kinds() {
    timed "$1" lstrie "$3" --quiet "${@:5}" "$main.lsti" "$4"
    timed "sparse-$1" lstrie "$3" --quiet "${@:5}" "$main.sparse" "$4"
    same_files "$2, sparse and full" "sparse-$1.out" "$1.out"
}

# Cas-OFFinder uses every core, and lets an N of the reference pass as a mismatch.
guides() {
    local job="1,000 guides, --pam NGG -m $1, $main"
    {
        echo "$main.fa"
        echo NNNNNNNNNNNNNNNNNNNNNGG
        sed "s/\$/NNN $1/" guides.txt
    } >offinder.in
    for _ in $(rounds); do
        both_kinds "guides-$1" "$job" locate guides.txt --pam NGG -m "$1"
        ! have cas-offinder || timed "offinder-$1" cas-offinder offinder.in C offinder.hits
    done
    if have cas-offinder; then
        awk -F'\t' -v OFS='\t' '$4 !~ /[Nn]/ { print substr($1, 1, 20), $3, $6, $5 }' \
            offinder.hits >theirs
        awk -v OFS='\t' '{ print $4, $2, $5, $6 }' "guides-$1.out" >ours
        same_lines "$job, and Cas-OFFinder" ours theirs
        versus "$job" "guides-$1" "Cas-OFFinder on $cores cores" "offinder-$1"
    fi
    versus "$job, sparse" "sparse-guides-$1" 'lstrie, full index' "guides-$1"
}

# seqkit gives only the longest product on each strand, so it is timed and ipcress is the oracle.
amplicons() {
    local job="PCR products of 1,000 pairs, $main"
    sample "$main.fa" ACGT 1000 100 1000 >products.fa
    paste <(seq 1000) <(seqkit subseq -r 1:20 products.fa 2>/dev/null | seqkit seq -s -w 0) \
        <(seqkit subseq -r -20:-1 products.fa 2>/dev/null | seqkit seq -s -w 0 | rev | tr ACGT TGCA) \
        >pairs.tsv
    sed 's/$/ 40 4000/' pairs.tsv >pairs.ipcress
    for _ in $(rounds); do
        both_kinds pcr "$job" amplicon pairs.tsv
        timed pcr-fasta lstrie amplicon --quiet "$main.fa" pairs.tsv
        timed ipcress ipcress --pretty no --memory 2048 pairs.ipcress "$main.fa"
        timed seqkit seqkit amplicon --quiet -j 1 --bed -p pairs.tsv "$main.fa"
    done
    same_files "$job, from the FASTA file" pcr-fasta.out pcr.out
    awk -v OFS='\t' '$1 == "ipcress:" { print $6, $6 + $4, $3 }' ipcress.out >theirs
    awk -v OFS='\t' '{ sub(/:.*/, "", $4); print $2, $3, $4 }' pcr.out >ours
    same_lines "$job, and ipcress" ours theirs
    versus "$job, no index" pcr-fasta ipcress ipcress
    versus "$job, no index" pcr-fasta 'seqkit amplicon -j 1' seqkit
    versus "$job, sparse" sparse-pcr 'lstrie, full index' pcr
}

# inexact NAME WORK DATA_SET QUERIES MISMATCHES: the trie's answer must be that of a scan.
inexact() {
    for _ in $(rounds); do
        timed "$1" lstrie locate --quiet -m "$5" "$3.lsti" "$4"
        timed "scan-$1" lstrie locate --quiet -m "$5" "$3.fa" "$4"
    done
    same_files "$2, with and without an index" "$1.out" "scan-$1.out"
    versus "$2" "$1" 'lstrie, no index' "scan-$1"
}

need "$main".{fa,lsti,sparse,20-mers,reads} proteins.{fa,lsti}
grep -v '>' "$main.20-mers" >guides.txt
guides 4
guides 6
amplicons

head -n 40000 "$main.reads/1.fq" >reads.fq
sample proteins.fa ACDEFGHIKLMNPQRSTVWY 10000 7 30 >short.fa
sample proteins.fa ACDEFGHIKLMNPQRSTVWY 10000 12 30 >long.fa
inexact oligos "1,000 20-mers, -m 3, $main" "$main" "$main.20-mers" 3
inexact reads "10,000 reads, -m 3, $main" "$main" reads.fq 3
inexact short '10,000 peptides of 7 to 30, -m 2, proteins' proteins short.fa 2
inexact long '10,000 peptides of 12 to 30, -m 3, proteins' proteins long.fa 3
