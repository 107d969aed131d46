#!/usr/bin/env bash
# The commands of the cookbook print what it shows.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# In a console block, a line after "$ " is a command. All others are output, aligned with spaces.
test_every_recipe() {
    ln -s "$TOP_SRCDIR/data" data
    awk '/^```/ { inside = /console/; next } inside' "$TOP_SRCDIR/docs/cookbook.md" >blocks
    sed -n 's/^\$ //p' blocks >recipes.bash
    grep -v '^\$ ' blocks | tr -s ' ' >shown
    bash -e -o pipefail recipes.bash 2>&1 | tr -s '\t ' ' ' >printed
    same shown printed
}

run_tests
