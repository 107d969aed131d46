#!/usr/bin/env bash
# The commands of the manual and the README print what those show.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

ln -s "$TOP_SRCDIR/data" data

# In a console block, a line after "$ " is a command. All others are output, aligned with spaces.
follow() {
    awk '/^```/ { inside = /console/; next } inside' "$TOP_SRCDIR/$1" >blocks
    sed -n 's/^\$ //p' blocks >recipes.bash
    grep -v '^\$ ' blocks | tr -s ' ' >shown
    bash -e -o pipefail recipes.bash 2>&1 | tr -s '\t ' ' ' >printed
    same shown printed
}

test_every_recipe() {
    follow docs/cookbook.md
    same "$TOP_SRCDIR/docs/dotplot.svg" dotplot.svg
}

test_shapes_and_blocks() {
    follow docs/shapes.md
}

test_mappability() {
    follow docs/mappability.md
}

test_the_pages_of_reference() {
    local page
    for page in commands matching output input lists format; do
        follow "docs/$page.md"
    done
}

test_the_first_steps() {
    follow README.md
}

run_tests
