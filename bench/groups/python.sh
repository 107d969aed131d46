# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The Python package: a batch against the tool, and single calls beside pysam and mappy.

require_packages python3-pysam python3-mappy
install_python "$build/venv" || die 'the Python package could not be installed'
need "$main".{fa,lsti,31-mers}
for _ in $(rounds); do
    timed tool lstrie locate --quiet "$main.lsti" "$main.31-mers"
    "$build/venv/bin/python" "$bench/python_calls.py" "$main".{lsti,fa,31-mers} >figures
    for key in batch locate count fetch pysam mappy; do
        value_of "$key" <figures >>"$key.samples"
    done
done

versus "locate_batch of $(grouped "$kmer_count") 31-mers, $main" batch 'lstrie locate' tool within:1.5
solo 'locate, one 31-mer a call' locate ns
solo 'count, one 31-mer a call' count ns
versus 'fetch 100 bases a call' fetch pysam pysam '' ns
versus 'fetch 100 bases a call' fetch mappy mappy '' ns
