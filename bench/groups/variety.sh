# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Other kinds of data, to show that none falls off a cliff: many contigs, near-identical strains,
# a very AT-rich genome, long reads and proteins. There are many rows, so each is repeated less.
patience=$((patience / 5))

if have minibwa; then seeder=(minibwa fastmap -b 32); else seeder=(bwa fastmap -l 19); fi

# build_rows DATA_SET UNIT: figures for each symbol, so that data sets can be compared.
build_rows() {
    local symbols name=index-$1
    need "$1.fa"
    for _ in $(rounds); do
        timed "$name" lstrie index --quiet -t 1 -o "$1.own" "$1.fa"
    done
    symbols=$(stat_of "$1.own" symbols)
    row "build the index, $1" "ns/$2" "$(calculate "$(median "$name") * 1e9 / $symbols")" \
        '' '' '' "$(runs "$name")"
    row "peak memory of the build, $1" "bytes/$2" "$(calculate "$(peak_bytes "$name") / $symbols")"
    row "index size, $1" "bytes/$2" "$(calculate "$(file_bytes "$1.own") / $symbols")"
}

# smem_row DATA_SET INDEX READS KIND
smem_row() {
    local job
    job="SMEMs of $(reads_in "$3") $4, $1"
    need "$1.${seeder[0]}"
    for _ in $(rounds); do
        timed "smem-$1" lstrie smem -t 1 -l 19 --format fastmap "$2" "$3"
        timed "peer-$1" "${seeder[@]}" "$1.${seeder[0]}/index" "$3"
    done
    same_smems "$job, and ${seeder[0]}" peer "$1.fa" "smem-$1.out" "peer-$1.out"
    versus "$job" "smem-$1" "${seeder[*]}" "peer-$1"
}

for name in "${others[@]}"; do
    build_rows "$name" base
done
need "$fragmented.reads"
smem_row "$fragmented" "$fragmented.own" "$fragmented.reads/1.fq" reads

need "$main".{fa,lsti,long-reads}
smem_row "$main" "$main.lsti" "$main.long-reads/1.fq" 'reads of 10 kb'

build_rows proteins residue
need proteins.peptides
head -n 200 proteins.peptides >few.fa
for _ in $(rounds); do
    timed many lstrie locate -t 1 --max-hits 20 proteins.own proteins.peptides
    timed few lstrie locate -t 1 proteins.own few.fa
    timed seqkit seqkit locate -P -F --bed -f few.fa proteins.fa
done
same_lines 'peptides, and seqkit' few.out seqkit.out
solo "locate $(grouped "$kmer_count") peptides of 7 to 30, proteins" many
versus 'locate 100 peptides of 7 to 30, proteins' few 'seqkit locate -P -F' seqkit
