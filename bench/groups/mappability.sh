# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Mappability on one thread, each tool with its index ready. GenMap is the peer if it is on PATH.

# Writes each position that has a value. GenMap also gives one to a k-mer that covers an N, when it
# has mismatches to spare, and its counts stop at 65,535; so only ours below that are compared.
# same_track WHAT OURS THEIRS
same_track() {
    local result
    result=$(awk -F'\t' -v theirs="$3" '
        $4 > 1 / 65535 {
            for (at = $2; at < $3; at = their[3] + 0) {
                while (their[1] != $1 || their[3] + 0 <= at) {
                    if ((getline line <theirs) <= 0) { print "they lack", $0; exit }
                    split(line, their, "\t")
                    sub(/ .*/, "", their[1])
                }
                if (their[2] + 0 > at || their[4] != $4) { print $0, "against", line; exit }
            }
            compared += $3 - $2
        }
        END { print compared + 0, "positions" }' "$2")
    [[ $result =~ ^[1-9][0-9]*\ positions$ ]] || die "$1: $result"
    say "same: $1 ($result)"
}

for set in ecoli atrich; do
    need "$set.fa"
    lstrie index -q --sparse 19 -o "$set.lsti" "$set.fa"
    if have genmap; then
        rm -rf "$set.genmap"
        genmap index -F "$set.fa" -I "$set.genmap" >genmap-index.log 2>&1
    fi
    for question in 50,0 36,1 100,2; do
        length=${question%,*} mismatches=${question#*,} name=$set-$question
        label="mappability of $set, K = $length and E = $mismatches"
        for _ in $(rounds); do
            timed "$name" lstrie mappability -t 1 -k "$length" -m "$mismatches" "$set.lsti"
            ! have genmap || timed "genmap-$name" \
                genmap map -T 1 -K "$length" -E "$mismatches" -I "$set.genmap" -O "$PWD/theirs" -bg
        done
        if have genmap; then
            same_track "$label" "$name.out" theirs.bedgraph
            versus "$label" "$name" GenMap "genmap-$name" faster:3
        else
            solo "$label" "$name"
        fi
    done
done

# satellite LENGTH: a unit of five bases, with one base in 100 drawn anew. At E = 4, most pairs of
# its k-mers in one phase are hits of each other.
satellite() {
    awk -v wanted="$1" 'BEGIN {
        srand(1)
        print ">satellite"
        for (i = 0; i < wanted; i++)
            printf "%s", rand() < 0.01 ? substr("ACGT", 1 + int(rand() * 4), 1) \
                                       : substr("GGAAT", 1 + i % 5, 1)
        print ""
    }'
}

short=200000 long=2000000
for length in $short $long; do
    satellite "$length" >satellite.fa
    for _ in $(rounds); do
        timed "satellite-$length" lstrie mappability -t 1 -k 100 -m 4 satellite.fa
    done
done
versus "mappability of a satellite of $(grouped $long) bases, K = 100 and E = 4" "satellite-$long" \
    'lstrie on a tenth of that' "satellite-$short" within:25
