#!/usr/bin/env bash
# lstrie shapes and lstrie blocks.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

printf '>one\nMCGSCSGE\n>two\nCGGCGGcplclpCPX\n>three\nCXP\n' >proteins.fa
printf '# STOCKHOLM 1.0\n#=GF ID x\n\na  AC-G\nb  ac.g\n#=GR b SS ....\nc  TTAC\n\na AC\nb AC\nc AC\n//\n' >family.sto
printf '>a first\nAC-GAC\n>b\nac.gAC\n>c\nTTA\nCAC\n' >family.fa
printf '>x\nAC\n>y\nac\n' >square.fa

test_shapes_rename_one_to_one_around_fixed_letters() {
    prints lstrie shapes --fixed C -p CABCBA proteins.fa <<<$'one|1|7|CABCBA|0|+\ntwo|6|12|CABCBA|0|+'
    printf '>d\nACACNGTGU\n' >dna.fa
    prints lstrie shapes -p xzxz -p EQE dna.fa <<'END'
d|0|4|xzxz|0|+
d|5|9|xzxz|0|+
d|0|3|EQE|0|+
d|1|4|EQE|0|+
d|5|8|EQE|0|+
d|6|9|EQE|0|+
END
    refused 2 'takes letters' lstrie shapes --fixed C,W -p AB proteins.fa
}

test_shapes_with_every_letter_fixed_are_locate() {
    random_fasta 1 5 2000 >ref.fa
    random_fasta 2 300 5 >queries.fa
    lstrie locate --strand + ref.fa queries.fa >expected
    exits 0 lstrie shapes -t 2 --fixed ACGT ref.fa queries.fa && same expected ran.out
    refused 1 'ref.fa: .*memory' lstrie shapes -m 100K ref.fa queries.fa
}

test_blocks_of_stockholm_must_list_their_rows_alike() {
    local case
    for case in 'a AC\nb TT\n\nb CC\na GG=5: the row .b' 'a AC\nb TT\na GG\nb CC=4: the row .a' \
        'a AC\na TT\n\na GG\na CC=3: the row .a' 'a A\nb T\n\na G\nb C\na G\nb C=7: the row .a' \
        'a A\nb T\nc C\n\na G\nc C\nb C=7: expected the row .b'; do
        printf '# STOCKHOLM 1.0\n%b\n//\n' "${case%=*}" >mixed.sto
        refused 1 "mixed.sto: line ${case#*=}" lstrie blocks mixed.sto square.fa
    done
}

test_blocks_are_found_in_fasta_and_stockholm_alike() {
    local file
    printf '>x\nC.GA\n' >$'odd\tname'
    for file in family.fa family.sto; do
        prints lstrie blocks "$file" square.fa $'odd\tname' <<'END'
a|0|0|square.fa
a|0|4|square.fa
b|1|4|square.fa
a|0|1|odd\tname
b|1|1|odd\tname
END
    done
    gzip <family.sto | exits 0 lstrie blocks - family.fa
    has_lines ran.out 1
    exits 0 lstrie blocks square.fa family.fa && is_empty ran.out
}

test_what_is_no_rectangle_is_refused() {
    printf '>a\nACG\n>b\nACG\n>short\nAC\n>c\nA\n' >ragged.fa
    refused 1 "ragged.fa: line 5: row 'short' has 2 columns" lstrie blocks ragged.fa square.fa
    refused 1 "ragged.fa: line 5: row 'short'" lstrie blocks family.fa ragged.fa
    : >empty.fa
    refused 1 'empty.fa: the alignment is empty' lstrie blocks family.fa empty.fa
    head -n -1 family.sto >cut.sto
    refused 1 'cut.sto: .*cut short' lstrie blocks cut.sto square.fa
    cat family.sto family.sto >two.sto
    refused 1 'two.sto: line 13: more follows' lstrie blocks two.sto square.fa
    sed '10d' family.sto >lost.sto
    refused 1 "lost.sto: line 10: expected the row 'b'" lstrie blocks lost.sto square.fa
}

test_real_families_give_the_places_of_a_naive_scan() {
    local file
    for file in /usr/share/doc/hmmer/examples/tutorial/{Pkinase,MADE1,fn3}.sto; do
        [[ -f $file ]] || { echo "skipped: $file is not installed" && continue; }
        awk '/^[^#\/]/ && NF == 2 { if (!($1 in row)) name[rows++] = $1; row[$1] = row[$1] toupper($2) }
            END { for (r = 0; r < rows; r++) { gsub(/\./, "-", row[name[r]]); print name[r], row[name[r]] } }' "$file" >rows
        awk 'NR > 4 && NR < 7 { print ">" $1 "\n" substr($2, 40, 3) }' rows >block.fa
        awk 'NR == FNR { if (!/^>/) wanted[n++] = $0; next }
            { for (c = 1; c < length($2); c++)
                  if (substr(above, c, 3) == wanted[0] && substr($2, c, 3) == wanted[1])
                      print name "\t" FNR - 2 "\t" c - 1 "\tblock.fa"
              name = $1; above = $2 }' block.fa rows >expected
        exits 0 lstrie blocks "$file" block.fa && same expected ran.out
    done
}

run_tests
