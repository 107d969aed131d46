# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# An index built in shards under a memory budget, against the same one built whole.

need "$fragmented".{fa,lsti,reads}
reads=$fragmented.reads/1.fq
for _ in $(rounds); do
    timed build lstrie index --quiet -t 2 -m "${budget_mib}M" -o sharded.lsti "$fragmented.fa"
done
shards=$(stat_of sharded.lsti shards)
((shards > 1)) || die "-m ${budget_mib}M made no shards"
(($(stat_of "$fragmented.lsti" shards) == 1)) || die "too little memory to build $fragmented whole"

for _ in $(rounds); do
    timed sharded lstrie smem -t 1 sharded.lsti "$reads"
    timed whole lstrie smem -t 1 "$fragmented.lsti" "$reads"
done
same_files "SMEMs from $shards shards and from one" sharded.out whole.out

options="-t 2 -m ${budget_mib}M, $fragmented"
solo "build the index with $options" build
bounded "peak memory with $options" MiB "$(calculate "$(peak_bytes build) / 2 ^ 20")" "max:$budget_mib"
versus "SMEMs of $(reads_in "$reads") reads, $fragmented in $shards shards" sharded \
    'lstrie, one shard' whole within:2
