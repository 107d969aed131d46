# shellcheck shell=bash disable=SC2154 # bench/run sets the variables
# The trees of lstrie shapes and lstrie blocks at two sizes, and when they repay their building.

need proteins.fa
for use in shapes blocks; do
    for size in 900000 9000000; do
        name=$use-$size
        for _ in $(rounds); do
            is_due "$name" || break
            timed "$name" "$build/bench/quasi" "$use" proteins.fa "$size"
            for key in seconds break_even; do
                value_of "$key" <"$name.out" >>"$name-$key.samples"
            done
        done
        work_name="$use, $(grouped "$size") symbols"
        solo "$work_name: build" "$name-seconds"
        bounded "$work_name: peak memory" bytes/symbol \
            "$(calculate "$(peak_bytes "$name") / $size")" max:150
        solo "$work_name: beats a naive scan from" "$name-break_even" queries
    done
done

timed whole lstrie shapes --fixed C -p CABCBA proteins.fa
bounded 'shapes of one pattern in all of proteins' s "$(median whole)" max:60
