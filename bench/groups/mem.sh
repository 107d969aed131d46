# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Maximal exact matches between two genomes, index included, against MUMmer.

# Puts each match on one line with its query and strand, so that order does not matter.
flatten() {
    awk '/^>/ { query = $0; next } { $1 = $1; print query, $0 }' "$1" >"$1.flat"
}

# same_matches MODE OURS THEIRS
same_matches() {
    flatten "$2"
    flatten "$3"
    same_lines "mem and mummer $1" "$2.flat" "$3.flat"
}

need ecoli.fa k12.fa
for _ in $(rounds); do
    timed lstrie lstrie mem -t 1 --format mummer ecoli.fa k12.fa
    timed mummer mummer -maxmatch -n -b -c -F ecoli.fa k12.fa
done
same_matches -maxmatch lstrie.out mummer.out
versus 'MEMs of k12 against ecoli, with the build' lstrie 'mummer -maxmatch' mummer faster:5

for mode in ref:-mumreference both:-mum; do
    lstrie mem --unique "${mode%:*}" --format mummer ecoli.fa k12.fa >unique.out 2>unique.log
    mummer "${mode#*:}" -n -b -c -F ecoli.fa k12.fa >mums.out 2>mums.log
    same_matches "${mode#*:}" unique.out mums.out
done
