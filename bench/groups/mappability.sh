# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# Mappability on one thread, each tool with its index ready. GenMap is the peer if it is on PATH.

# GenMap takes an N for a mismatch, and so finds hits that cover one. Both tools therefore get the
# genome cut at its Ns.
cut_at_gaps() {
    awk '/^>/ { is_open = 0; next }
        {
            count = split(toupper($0), runs, /[^ACGT]+/)
            for (i = 1; i <= count; i++) {
                if (i > 1)
                    is_open = 0
                if (runs[i] != "")
                    print (is_open++ ? "" : ">run" ++number "\n") runs[i]
            }
        }' "$1"
}

# same_track WHAT OURS THEIRS. GenMap's counts stop at 65,535, so only lower ones are compared.
same_track() {
    awk '$4 > 1 / 65534.5' "$2" >ours.kept
    awk '$4 > 1 / 65534.5' "$3" >theirs.kept
    same_files "$1" ours.kept theirs.kept
}

for set in ecoli atrich; do
    need "$set.fa"
    cut_at_gaps "$set.fa" >runs.fa
    lstrie index -q --sparse 19 -o "$set.lsti" runs.fa
    if have genmap; then
        rm -rf "$set.genmap"
        genmap index -F runs.fa -I "$set.genmap" >genmap-index.log 2>&1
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
