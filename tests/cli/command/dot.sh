#!/usr/bin/env bash
# dot draws the trie of the definitions, and Graphviz accepts it.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program dot

printf '>s\nACAACA\n' >small.fa

# nodes_of: each node of a graph as its string of edge letters, its type and any plus mark.
nodes_of() {
    awk -F '"' '
        /class="type/ { split($1, id, " "); type[id[1]] = $2 ($1 ~ /\+/ ? "+" : "") }
        /-> n[0-9]+ \[label/ { split($1, id, " "); path[id[3]] = path[id[1]] substr($2, 2) }
        END { for (node in type) print path[node] ":" type[node] }' | sort
}

# Worked out from the definitions. A plus edge shows only its first letter.
test_the_nodes_of_a_worked_example() {
    lstrie dot small.fa | nodes_of >nodes
    prints cat nodes <<'END'
$:type1
:type1
A$:type1
A:type1
AA:type2
AAC$:type1
AAC:type2+
AC$:type1
AC:type1+
ACA:type1+
C:type2
CA$:type1
CA:type1
CAA:type1+
END
}

test_links_are_drawn_on_request() {
    lstrie dot small.fa >plain.dot
    prints grep -c -e '->' plain.dot <<<13
    lstrie dot --suffix-links --fast-links small.fa | dot -Tsvg >linked.svg
    prints grep -c 'class="edge suffix' linked.svg <<<13
    prints grep -c 'class="edge fast' linked.svg <<<4
}

test_graphviz_can_lay_out_every_link() {
    local text
    for text in GATTACA ACGTTGCATGCA TTAGGGTTAGGG; do
        printf '>s\n%s\n' $text | lstrie dot --suffix-links --fast-links - >linked.dot
        exits 0 dot -Tsvg linked.dot
        is_empty ran.err
    done
}

# AACA is node 5. Its edge CA is spelled by the path from the root, node 0, down to CA, node 11.
test_a_fast_link_names_the_path_that_spells_the_edge() {
    lstrie dot --fast-links small.fa >linked.dot
    holds linked.dot 'n5 -> n11 .*fast-link'
    holds linked.dot 'n5 .label=.*>0\.\.11<'
}

test_an_index_is_drawn_as_its_sequences() {
    printf '>a\nACGTAC\n>none\n>b\nGTNacgg\n' >several.fa
    lstrie index -q several.fa
    lstrie dot --suffix-links --fast-links - <several.fa >from-sequences
    exits 0 lstrie dot --suffix-links --fast-links several.fa.lsti
    same from-sequences ran.out
}

test_a_large_trie_is_refused() {
    random_fasta 1 1 500 >largest.fa
    exits 0 lstrie dot largest.fa
    random_fasta 1 3 167 >large.fa
    lstrie index -q large.fa
    refused 1 'too large to look at' lstrie dot large.fa
    refused 1 'too large to look at' lstrie dot large.fa.lsti
    is_empty ran.out
}

run_tests
