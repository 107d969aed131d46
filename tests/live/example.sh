#!/usr/bin/env bash
# The program in docs/live.md builds, and prints what that page shows.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# block LANGUAGE: the page's code block in that language.
block() {
    awk -v fence='```' -v language="$1" \
        '$0 == fence { inside = 0 } inside; $0 == fence language { inside = 1 }' \
        "$TOP_SRCDIR/docs/live.md"
}

test_the_example_prints_what_the_page_shows() {
    block c >watch.c
    # shellcheck disable=SC2086 # each holds several words
    "$TOP_BUILDDIR/libtool" --quiet --mode=link --tag=CC $CC $CFLAGS $LDFLAGS -no-install \
        -Wall -Wextra -Werror -I"$TOP_SRCDIR/include" watch.c "$TOP_BUILDDIR/liblstrie.la" -o watch
    block console | grep -v '^\$' >shown
    echo ACAACA | ./watch >printed
    same shown printed
}

run_tests
