#!/usr/bin/env bash
# lstrie watch against a naive search, on a pipe that stays open, and within its memory.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# reads COUNT LENGTH: FASTA cut from one short genome, on either strand, with a few N.
reads() {
    random_fasta 3 1 900 | awk -v count="$1" -v size="$2" 'NR > 1 { genome = genome $0 } END {
        for (read = 1; read <= count; read++) {
            state = (state + 11) * 48271 % 2147483647
            text = substr(genome, 1 + state % 800, state % 7 ? size : state % size)
            if (state % 5 == 0) text = substr(text, 1, 17) "N" substr(text, 19)
            if (state % 3 == 0) {
                mirror = ""
                for (i = length(text); i > 0; i--)
                    mirror = mirror substr("TGCAN", index("ACGTN", substr(text, i, 1)), 1)
                text = mirror
            }
            print ">r" read "\n" text
        }
    }'
}

# naive LEAST WINDOW
naive() {
    awk -v least="$1" -v window="$2" '/^>/ { name = substr($0, 2); next } {
        earlier = mirror = ""
        for (i = count; i > 0 && i > count - window; i--) earlier = earlier "|" seen[i]
        gsub(/N/, "|", earlier)
        longest = covered = reach = 0
        for (i = 1; i <= length($0); i++) {
            for (n = 0; i + n <= length($0) && index(earlier, substr($0, i, n + 1));) n++
            if (n > longest) longest = n
            if (n >= least) reach = i + n
            covered += i < reach
            mirror = substr("TGCAN", index("ACGTN", substr($0, i, 1)), 1) mirror
        }
        print name "\t" length($0) "\t" longest "\t" covered
        seen[++count] = $0 "|" mirror
    }'
}

test_answers_are_those_of_a_naive_search() {
    reads 60 40 >reads.fa
    naive 20 100 <reads.fa >expected
    exits 0 lstrie watch reads.fa && same expected ran.out
    naive 6 5 <reads.fa >expected
    gzip <reads.fa | exits 0 lstrie watch -l 6 --window 5 - && same expected ran.out
}

test_protein_has_one_strand_and_foreign_letters_match_nothing() {
    printf '>none\n>a\nMKELPTIDE\n>b\nWELPTXDE\n' >protein.fa
    prints lstrie watch -l 3 protein.fa <<<$'none|0|0|0\na|9|0|0\nb|8|4|4'
    printf '>a\nGATTACAGATTACA\n>b\nuguaEtc\n' >dna.fa
    prints lstrie watch -l 3 dna.fa <<<$'a|14|0|0\nb|7|4|4'
}

test_a_record_is_answered_while_the_pipe_stays_open() {
    local encode line
    for encode in cat gzip; do
        mkfifo "to-$encode" "from-$encode"
        lstrie watch -l 4 - <"to-$encode" >"from-$encode" &
        exec 3>"to-$encode" 4<"from-$encode"
        printf '@a\nGATTACA\n+\nIIIIIII\n' | "$encode" >&3
        read -r -t 20 -u 4 line || fail 'the first record was not answered'
        [[ $line == $'a\t7\t0\t0' ]] || fail "the first line is '$line'"
        printf '@b\r\nTGTAAC\r\n+b\r\nIIIIII\r\n@c\nAC' | "$encode" >&3
        read -r -t 20 -u 4 line || fail 'the second record was not answered'
        [[ $line == $'b\t6\t5\t5' ]] || fail "the second line is '$line'"
        printf '\n+\nII\n' | "$encode" >&3
        exec 3>&-
        wait $!
    done
}

test_bad_input_ends_the_run_after_the_lines_so_far() {
    printf '@a\nACGT\n+\nIIII\nIII\n' >bad.fq
    refused 1 "bad.fq: line 5: expected the next '@' header" lstrie watch bad.fq
    has_lines ran.out 1
    random_fasta 1 400 150 >many.fa
    refused 1 'many.fa: line [0-9]+: .* 1M of memory.*--window' lstrie watch -m 1M many.fa
    holds ran.out '^s1_50'
    exits 0 lstrie watch -m 1M --window 20 many.fa
    has_lines ran.out 400
}

run_tests
