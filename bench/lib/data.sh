# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with bench/run and the groups
# The benchmark's inputs. `need chrX.fa chrX.bwa` makes each file unless an earlier run has, and
# links it into the current directory. A name's suffix says what is made from the data set.

# choose_data SMALL: sets the sizes that the groups work with.
choose_data() {
    packages=$work/packages
    if $1; then
        work=$work/small
        related=strains
        main=ecoli others=(strains) fragmented=strains budget_mib=200
        read_count=20000 kmer_count=100000 genome_scale=0.01
    else
        related=pangenome
        main=chrX others=(contigs strains atrich) fragmented=contigs budget_mib=500
        read_count=200000 kmer_count=1000000 genome_scale=1
    fi
    long_read_count=$((read_count * 150 / 10000)) # as many bases as the short reads
    mkdir -p "$packages" "$work/data"
}

# unpack PACKAGE PATTERN: writes the package's gzipped files that match, without installing it.
unpack() {
    local directory=$packages/$1
    if [[ ! -d $directory ]]; then
        say "Downloading $1"
        rm -rf "$directory.part"
        mkdir "$directory.part"
        (cd "$directory.part" && quietly apt-get download "$1" && dpkg -x ./*.deb . && rm ./*.deb) ||
            die "could not get $1; are the package lists fresh (apt-get update)?"
        mv "$directory.part" "$directory"
    fi
    find "$directory" -path "*/$2" -print0 | sort -z | xargs -0 zcat
}

write_data_set() {
    case $1 in
    lambda) zcat "$top/data/lambda.fa.gz" ;;
    ecoli) unpack bowtie-examples NC_008253.fna.gz ;;
    k12) unpack ragout-examples MG1655-K12.fasta.gz ;;
    strains) unpack ragout-examples 'S.Aureus/references/*.gz' ;;
    chrX) unpack smalt-examples hs37chrXtrunc.fa.gz ;;
    contigs) unpack smalt-examples contigs.fa.gz ;;
    atrich) unpack smalt-examples genome_1.fa.gz ;;
    proteins) unpack mmseqs2-examples DB.fasta.gz ;;
    pangenome)
        unpack maffilter-examples tba_refIPO323.maf.gz |
            awk '$1 == "s" { gsub(/-/, "", $7); print ">" $2 "_" ++rows "\n" $7 }'
        ;;
    haplotypes) "$build/bench/haplotypes" 7 60 2000000 <(write_data_set ecoli) ;;
    masked) # half of the main set in lower case, in stretches of about 300 as in a human genome
        write_data_set "$main" | awk 'BEGIN { srand(7) } /^>/ { print; next }
            { lower = (rand() < length($0) / 300) != lower; print lower ? tolower($0) : $0 }'
        ;;
    *) die "no data set is called '$1'" ;;
    esac
}

# simulate FASTA DIRECTORY PAIRS LENGTH DISTANCE
simulate() {
    mkdir "$2"
    quietly wgsim -S 7 -e 0.01 -r 0.001 -N "$3" -1 "$4" -2 "$4" -d "$5" "$1" "$2/1.fq" "$2/2.fq"
}

sample() {
    "$build/bench/sample" "$@"
}

# make_input DATA_SET KIND OUTPUT. A peer's index is a directory, with `index` as the prefix in it.
# The dense kinds sample the suffix array more often, which trades size for speed.
make_input() {
    local fasta=$1.fa out=$3
    [[ $2 == fa ]] || need "$fasta"
    case $2 in
    fa) write_data_set "$1" >"$out" ;;
    reads) simulate "$fasta" "$out" "$read_count" 150 500 ;;
    library) mkdir "$out" && "$build/bench/library" "$fasta" $((read_count / 2)) "$out"/{1,2}.fq ;;
    long-reads) simulate "$fasta" "$out" "$long_read_count" 10000 20000 ;;
    31-mers) sample "$fasta" ACGT "$kmer_count" 31 31 >"$out" ;;
    20-mers) sample "$fasta" ACGT 1000 20 20 >"$out" ;;
    peptides) sample "$fasta" ACDEFGHIKLMNPQRSTVWY "$kmer_count" 7 30 >"$out" ;;
    lsti) lstrie index --quiet -t "$cores" -o "$out" "$fasta" ;;
    sparse) lstrie index --quiet --sparse 19 -t "$cores" -o "$out" "$fasta" ;;
    bwa) mkdir "$out" && quietly bwa index -a is -p "$out/index" "$fasta" ;;
    minibwa) mkdir "$out" && quietly minibwa index "$fasta" "$out/index" ;;
    dense-minibwa) mkdir "$out" && quietly minibwa index -u 2 "$fasta" "$out/index" ;;
    yara) mkdir "$out" && quietly yara_indexer -o "$out/index" "$fasta" ;;
    bowtie) mkdir "$out" && quietly bowtie-build --threads "$cores" "$fasta" "$out/index" ;;
    dense-bowtie)
        mkdir "$out" && quietly bowtie-build --threads "$cores" -o 1 -t 12 "$fasta" "$out/index"
        ;;
    *) die "no kind of input is called '$2'" ;;
    esac
}

# Our own indexes go stale whenever the library is built again.
is_fresh() {
    [[ -e $1 && ($1 != *.@(lsti|sparse) || $1 -nt $build/liblstrie.la) ]]
}

need() {
    local name kept
    for name; do
        kept=$work/data/$name
        if ! is_fresh "$kept"; then
            say "Making $name"
            rm -rf "$kept.part"
            make_input "${name%.*}" "${name##*.}" "$kept.part"
            mv "$kept.part" "$kept"
        fi
        ln -sfn "$kept" "$name"
    done
}

# value_of KEY: picks from lines of a key, a tab and a value, and fails if there is none.
value_of() {
    awk -F'\t' -v key="$1" '$1 == key { print $2; found = 1 } END { exit !found }'
}

# stat_of INDEX KEY
stat_of() {
    lstrie stats "$1" | value_of "$2"
}

# reads_in FASTQ: wgsim rounds for each sequence, so it may make fewer reads than it was asked for.
reads_in() {
    grouped $(($(wc -l <"$1") / 4))
}
