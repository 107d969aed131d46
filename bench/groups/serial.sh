# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The steps of `lstrie-bwa mem` that more threads do not shorten, on two gzip files of mates.

need "$main".{sparse,reads}
ln -sf "$main.sparse" small.lsti
"$bench/serial-steps" small "$main.reads"/{1,2}.fq "$repeats" >steps
while IFS=$'\t' read -r step microseconds; do
    bounded "serial work of mapping: $step" 'µs/read' "$microseconds" max:0.45
done < <(sed 1d steps)
