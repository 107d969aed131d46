# The hits of patterns in sequences, by trying every place, as `lstrie locate` should list them.
# Usage: awk [-v mismatches=K] [-v degenerate=1] [-v circular=1] [-v protein=1] [-v il=1] \
#            -f scan.awk REFERENCE.fa PATTERNS.fa

function allow(pairs,    words, i) {
    split(pairs, words)
    for (i in words)
        allowed[substr(words[i], 1, 1)] = substr(words[i], 3)
}

function reverse_complement(text,    result, i) {
    for (i = length(text); i > 0; i--)
        result = result substr("TGCAYRSWMKVHDBN", index("ACGTRYSWKMBDHVN", substr(text, i, 1)), 1)
    return result
}

function try(sequence, start, pattern, name, strand,    cost, i, symbol) {
    for (i = 1; i <= length(pattern); i++) {
        symbol = substr(doubled[sequence], start + i, 1)
        if (!index(letters, symbol))
            return
        cost += !index(allowed[substr(pattern, i, 1)], symbol)
        if (cost > mismatches + 0)
            return
    }
    print names[1, sequence], start, start + length(pattern), name, cost + 0, strand
}

function scan(pattern, name,    sequence, size, last, start, reverse) {
    reverse = reverse_complement(pattern)
    for (sequence = 1; sequence <= records[1]; sequence++) {
        size = length(texts[1, sequence])
        last = circular && size >= length(pattern) ? size - 1 : size - length(pattern)
        for (start = 0; start <= last; start++) {
            try(sequence, start, pattern, name, "+")
            if (!protein)
                try(sequence, start, reverse, name, "-")
        }
    }
}

FNR == 1 { file++ }
/^>/ { names[file, ++records[file]] = substr($1, 2); next }
{ texts[file, records[file]] = texts[file, records[file]] toupper($0) }

END {
    OFS = "\t"
    letters = protein ? "ACDEFGHIKLMNOPQRSTUVWY" : "ACGT"
    for (n = 1; n <= length(letters); n++)
        allowed[substr(letters, n, 1)] = substr(letters, n, 1)
    if (degenerate && protein)
        allow("B:DN J:IL Z:EQ X:" letters)
    else if (degenerate)
        allow("R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT")
    if (il)
        allow("I:IL L:IL")
    for (n = 1; n <= records[1]; n++)
        doubled[n] = texts[1, n] texts[1, n]
    for (n = 1; n <= records[2]; n++)
        scan(texts[2, n], names[2, n])
}
