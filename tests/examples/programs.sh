#!/usr/bin/env bash
# The programs in examples/ print what the manual says, and what their inputs were made to give.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
PATH=$TOP_BUILDDIR/examples:$PATH

# EcoRI cuts lambda five times, and its site reads the same on both strands.
test_count() {
    prints count "$TOP_SRCDIR/data/lambda.fa.gz" GAATTC <<<10
    refused 1 'missing\.fa' count missing.fa GAATTC
}

test_repeats() {
    sed -n '/^\$ echo ACAACA/,/^```/p' "$TOP_SRCDIR/docs/live.md" | sed '1d;$d' >shown
    echo ACAACA | repeats >printed
    same shown printed
}

# The read is all of "origin", and "copy" repeats its bases 18 to 42. So the read is its one SMEM,
# which hides the copy; re-seeding finds that; and the tiles have one base more than the least seed.
test_rounds() {
    local read=TTCTCATGCTGAAAACGTGGTGTACCGGCTGTCTGGTATGTATGAGTTTGTGGTGAATAA
    printf '>origin\n%s\n>copy\n%s\n' $read "${read:18:24}" >reference.fa
    rounds reference.fa $read | cut -f 2-5 >seeds
    prints cat seeds <<END
smem|0|60|1
reseed|18|42|2
tile|0|20|1
tile|20|40|2
tile|40|60|1
END
    rounds reference.fa $read | grep smem >place
    prints cat place <<<'0|smem|0|60|1|origin|0|+'
}

run_tests
