#!/usr/bin/env bash
# Every link between the pages of the manual leads to a file, and to a heading if it names one.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"

# The names by which a page's headings are linked to.
anchors_of() {
    sed -n 's/^#\{1,\} //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

test_links_lead_somewhere() {
    local page link file
    for page in "$TOP_SRCDIR"/*.md "$TOP_SRCDIR"/{docs,bench}/*.md; do
        # shellcheck disable=SC2016 # the backticks are Markdown's
        sed '/^```/,/^```/d; s/`[^`]*`//g' "$page" | { grep -Eo '\]\([^):]+\)' || true; } >links
        while read -r link; do
            link=${link:2:-1}
            file=$page
            [[ $link == '#'* ]] || file=${page%/*}/${link%%#*}
            [[ -e $file ]] || echo "${page##*/} links to $link, which does not exist"
            [[ ! -f $file || $link != *'#'* ]] || grep -qxF -- "${link#*#}" <(anchors_of "$file") ||
                echo "${page##*/} links to $link, which is no heading"
            echo "$link" >>checked
        done <links
    done >broken
    is_empty broken
    holds checked '\.md#'
}

run_tests
