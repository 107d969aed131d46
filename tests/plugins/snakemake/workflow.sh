#!/usr/bin/env bash
# The Snakemake workflow, on local cores, gives what the single commands give.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_program snakemake

export PYTHONDONTWRITEBYTECODE=1 XDG_CACHE_HOME=$PWD/cache
workflow() {
    snakemake -s "$TOP_SRCDIR/plugins/snakemake/Snakefile" --cores 2 --scheduler greedy \
        --config memory_mb=500 "$@" >&2
}

test_seeds_equal_those_of_the_single_command() {
    simulate genome >ref.fa
    gzip <ref.fa >'the ref.fa.gz'
    simulate reads -v count=200 -v size=100 -v rough=1 -v mates=b.fq ref.fa | gzip >a.fq.gz
    workflow 'reference=the ref.fa.gz' 'reads=[a.fq.gz, b.fq]' parts=4 'outdir=my results'

    lstrie smem ref.fa a.fq.gz >a.paf
    same a.paf 'my results/seeds/a.paf'
    lstrie smem ref.fa b.fq >b.paf
    same b.paf 'my results/seeds/b.paf'
    lstrie extract 'my results/reference.lsti' | awk '/^>/ { print }' >headers
    grep '^>' ref.fa >expected
    same expected headers
    [[ -z $(find 'my results' -path '*/parts/*') ]] || fail 'the parts were left behind'
}

test_a_peptide_that_looks_like_dna_stays_protein() {
    printf '>p\nMEEPQSDPSVEPPLSQ\n>q\nGATTACAGATTACAGG\n' >proteins.fa
    printf '>peptide\nPQSDPSVGATTACA\n' >peptides.fa
    workflow reference=proteins.fa 'reads={one: peptides.fa}' parts=2 'seed=mem -l 5'
    lstrie mem -l 5 proteins.fa peptides.fa >expected.paf
    same expected.paf results/seeds/one.paf
}

test_a_sparse_index_gives_the_same_seeds() {
    simulate genome >genome.fa
    simulate reads -v count=200 -v size=100 genome.fa >reads.fq
    workflow reference=genome.fa reads=reads.fq parts=2 sparse=19 outdir=sparse
    lstrie stats sparse/reference.lsti >figures
    holds figures $'^min_length\t19$'
    lstrie index -q -o full.lsti genome.fa
    lstrie smem full.lsti reads.fq >expected.paf
    same expected.paf sparse/seeds/reads.paf
}

test_a_collection_is_that_of_a_single_build() {
    simulate genome >genome.fa
    workflow reference=genome.fa parts=2 collection=19 outdir=collection
    lstrie index -q --collection 19 -o single.lsti genome.fa
    same single.lsti collection/reference.lsti
}

test_the_budget_follows_the_memory_that_is_granted() {
    printf '>s\nACGT\n' >tiny.fa
    workflow reference=tiny.fa parts=1 outdir=planned --dry-run -p 2>whole
    holds whole 'lstrie index .*-m 500000000 '
    workflow reference=tiny.fa parts=1 outdir=planned --dry-run -p --resources mem_mb=600 2>less
    holds less 'lstrie index .*-m 344000000 '
    holds less 'lstrie merge .*-m 344000000 '
}

test_a_mistaken_configuration_is_named() {
    refused 1 "no key 'part'" workflow reference=ref.fa part=2
    refused 1 "both be sample 'a'" workflow reference=ref.fa 'reads=[x/a.fq, y/a.fq.gz]'
}

run_tests
