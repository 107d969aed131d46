#!/usr/bin/env bash
# The dot plot of mem: where its lines lie, what it does with names, and how large it gets.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

random_fasta 1 2 400 >target.fa
printf 's1_1 0 200\ns1_2 100 300 . 0 -\n' | lstrie extract --bed - target.fa >queries.fa

# strokes_of ID FILE: the lines of that path.
strokes_of() { sed -n "/<path id=\"$1\"/,/\"\/>/p" "$2" | grep -o '^M[^"]*'; }
is_well_formed() { ! has_program xmllint || xmllint --noout "$1"; }
is_smaller_than() { (($(wc -c <"$1") < $2)) || fail "$1 has $(wc -c <"$1") bytes"; }

# The square has 800 pixels: one for each base of the target, and two for each of the queries.
test_matches_and_bounds_lie_at_their_coordinates() {
    lstrie mem -o plot.svg target.fa queries.fa
    is_well_formed plot.svg
    prints strokes_of forward plot.svg <<<'M0.0 800.0L200.0 400.0'
    prints strokes_of reverse plot.svg <<<'M700.0 400.0L500.0 0.0'
    holds plot.svg '"M400.0 0V800"'
    holds plot.svg '"M0 400.0H800"'
    holds plot.svg '>s1_2</text>'
    holds plot.svg '>target: target.fa, 2 sequences \(bp\)</text>'
    holds plot.svg '>1 reverse match</text>'
}

test_the_format_follows_the_name_unless_it_is_given() {
    lstrie mem -o named.svg.gz target.fa queries.fa
    lstrie mem --format svg target.fa queries.fa >given.svg
    gzip -d named.svg.gz
    same given.svg named.svg
    lstrie mem --format paf -o paf.svg target.fa queries.fa
    has_lines paf.svg 2
}

test_no_name_breaks_the_file() {
    printf '>a<b>&"c\nACGT\n>\303\251\377\355\240\200z\nACGT\n>%s\nACGT\n>empty\n' \
        "start$(printf '%05000d' 0)end" >'a&b.fa'
    lstrie mem -o names.svg 'a&b.fa' 'a&b.fa'
    is_well_formed names.svg
    holds names.svg '>a&lt;b&gt;&amp;"c</text>'
    holds names.svg $'>\303\251(&#xfffd;){2}z</text>'
    holds names.svg '>start0+&#x2026;0+end</text>'
}

test_no_queries_give_an_empty_plot() {
    lstrie mem -o empty.svg target.fa /dev/null
    is_well_formed empty.svg
    holds empty.svg '>0 forward matches</text>'
}

test_a_million_matches_of_ten_thousand_contigs_stay_small() {
    random_fasta 2 10000 30 >contigs.fa
    lstrie mem -l 8 -o many.svg contigs.fa contigs.fa
    is_well_formed many.svg
    is_smaller_than many.svg 2000000
    holds many.svg ">$(lstrie mem -l 8 contigs.fa contigs.fa | grep -c $'\t-\t') reverse matches<"
    holds many.svg 'id="shades"'
    holds many.svg '>s2_1</text>'
    holds many.svg 'too short to outline'
}

test_threads_change_nothing() {
    random_fasta 3 1 300000 >long.fa
    lstrie mem -l 11 -o one.svg long.fa long.fa queries.fa
    lstrie mem -l 11 -t 3 -o three.svg long.fa long.fa queries.fa
    same one.svg three.svg
    holds one.svg 'id="shades"'
    prints strokes_of forward one.svg <<<'M0.0 800.0L800.0 1.1'
}

run_tests
