# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The most repetitive texts at two sizes, ten times apart. The query is the reference three times.
patience=$((patience / 5))

# text KIND LENGTH
text() {
    awk -v kind="$1" -v wanted="$2" -v unit="$(sample lambda.fa ACGT 1 171 171 | sed 1d)" 'BEGIN {
        text = kind == "tandem" ? unit : "A"
        before = "C"
        while (length(text) < wanted) {
            longer = text (kind == "Fibonacci" ? before : text)
            before = text
            text = longer
        }
        print substr(text, 1, wanted)
    }'
}

# check_copies KIND LENGTH: each of the query's three copies must match whole.
check_copies() {
    printf 'EM\t%s\t%s\t1\treference:+1\n' 0 "$2" "$2" $((2 * $2)) $((2 * $2)) $((3 * $2)) >expected
    grep -Fxf expected "smem-$1-$2.out" >found || true
    same_files "the copies of $(grouped "$2") bases of $1" found expected
}

# Quadratic cost would take hours at these sizes, so it is cut off and fails the group.
timed_briefly() {
    timed "$1" timeout --verbose 120 "${@:2}"
}

need lambda.fa
short=200000 long=2000000
for kind in poly-A tandem Fibonacci; do
    for length in $short $long; do
        text "$kind" "$length" >bases
        cat <(echo '>reference') bases >"$length.fa"
        cat <(echo '>query') bases bases bases >"$length-query.fa"
    done
    for _ in $(rounds); do
        for length in $short $long; do
            timed_briefly "index-$kind-$length" \
                lstrie index --quiet -t 1 -o "$length.lsti" "$length.fa"
            timed_briefly "smem-$kind-$length" \
                lstrie smem -t 1 --format fastmap "$length.lsti" "$length-query.fa"
        done
    done
    check_copies "$kind" $short
    check_copies "$kind" $long
    for command in index smem; do
        versus "$command on $(grouped $long) bases, $kind" "$command-$kind-$long" \
            'lstrie on a tenth of that' "$command-$kind-$short" within:25
    done
done
