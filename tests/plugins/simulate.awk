# Makes test data, the same with every awk.
#
# make=genome writes three sequences. They hold two families of diverged repeats, on the forward
# strand alone, and the second sequence has a gap of N.
#
# make=reads writes `count` reads of `size` bases from a FASTA file with one line a sequence, named
# NUMBER:SEQUENCE:START:STRAND:SUBSTITUTIONS. Further variables:
#   forward=1   no read from the reverse strand
#   rough=1     also indels, N and chimeras, which the name does not tell of
#   mates=FILE  write each read's mate there

function below(bound) {
    state = (state * 16807) % 2147483647
    return state % bound
}

function random_bases(n, text) {
    while (n-- > 0) text = text substr("ACGT", below(4) + 1, 1)
    return text
}

function reverse_complement(text, i, result) {
    for (i = length(text); i > 0; i--)
        result = result substr("TGCAN", index("ACGTN", substr(text, i, 1)), 1)
    return result
}

# Changes about one base in `period`, and leaves their number in `changed`.
function mutate(text, period, i, base) {
    changed = 0
    for (i = below(2 * period) + 1; i <= length(text); i += below(2 * period) + 1) {
        base = substr("CGTA", index("ACGT", substr(text, i, 1)), 1)
        text = substr(text, 1, i - 1) base substr(text, i + 1)
        changed++
    }
    return text
}

function write_genome(common, rare, sequence, piece, text) {
    common = random_bases(200)
    rare = random_bases(500)
    for (sequence = 1; sequence <= 3; sequence++) {
        text = ""
        for (piece = 0; piece < 14; piece++) {
            text = text random_bases(700 + below(600)) mutate(common, 40)
            if (piece % 7 == 3) text = text random_bases(300) mutate(rare, 60)
            if (sequence == 2 && piece == 6) text = text random_bases(99) "NNNNNNNNNNNN"
        }
        print ">chr" sequence " test sequence " sequence "\n" text random_bases(501)
    }
}

# Picks `n` bases without N, and leaves their place in `chosen` and `start`.
function fragment(n, text) {
    do {
        chosen = below(sequences)
        start = below(length(bases[chosen]) - n + 1)
        text = substr(bases[chosen], start + 1, n)
    } while (text ~ /N/)
    return text
}

function roughen(text, kind, cut) {
    kind = below(8)
    cut = 10 + below(length(text) - 20)
    if (kind == 0) return substr(text, 1, cut) substr(text, cut + 2 + below(4))
    if (kind == 1) return substr(text, 1, cut) random_bases(1 + below(4)) substr(text, cut + 1)
    if (kind == 2) return substr(text, 1, cut) "N" substr(text, cut + 2)
    if (kind == 3) return substr(text, 1, cut) fragment(length(text) - cut)
    return text
}

function record(name, text, qualities) {
    if (rough) text = roughen(text)
    qualities = text
    gsub(/[AC]/, "5", qualities)
    return "@" name " BC:Z:tag\n" text "\n+\n" qualities
}

function write_read(number, text, strand, read, name) {
    text = fragment(mates ? 3 * size + below(size) : size)
    strand = forward || below(2) ? "+" : "-"
    if (strand == "-") text = reverse_complement(text)
    read = mutate(substr(text, 1, size), 50)
    name = number ":" names[chosen] ":" start ":" strand ":" changed
    print record(name (mates ? "/1" : ""), read)
    if (mates) print record(name "/2", mutate(substr(reverse_complement(text), 1, size), 50)) >mates
}

BEGIN {
    state = 2024
    sequences = 0
    if (make == "genome") {
        write_genome()
        exit
    }
}
/^>/ { names[sequences] = substr($1, 2) }
!/^>/ { bases[sequences++] = $0 }
END { for (number = 1; number <= count; number++) write_read(number) }
