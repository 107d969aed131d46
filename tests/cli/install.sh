#!/usr/bin/env bash
# `make install` gives a working tool, and pkg-config alone builds programs against the library.
# shellcheck source=tests/support/lib.sh
source "$TOP_SRCDIR/tests/support/lib.sh"
need_program pkg-config

# DESTDIR leaves the configured prefix alone, where a prefix on the command line would relink.
root=$PWD/root
MAKEFLAGS='' "$MAKE" -s -C "$TOP_BUILDDIR" install DESTDIR="$root" >install.log 2>&1 ||
    fail "$(cat install.log)"
package=$(find "$root" -name lstrie.pc)
libraries=${package%/pkgconfig/*}
export PKG_CONFIG_PATH=${package%/*}${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
sed -i "s|^\([a-z_]*\)=/|\1=$root/|" "$package"
lambda=$TOP_SRCDIR/data/lambda.fa.gz

cp "$(find "$root" -path '*/doc/lstrie/examples/count.c')" .
cp count.c count.cpp

# counts_sites COMPILER SOURCE FLAGS: EcoRI cuts lambda five times, so it has ten hits.
counts_sites() {
    local words
    read -ra words <<<"$1 $CFLAGS -Wall -Wextra -Werror -o count $2 $LDFLAGS $3"
    "${words[@]}"
    prints env LD_LIBRARY_PATH="$libraries" ./count "$lambda" GAATTC <<<10
}

test_the_installed_tool_runs() {
    prints env LD_LIBRARY_PATH="$libraries" "$(find "$root" -path '*/bin/lstrie')" \
        count -p GAATTC "$lambda" <<<'GAATTC|10'
}

test_the_pages_and_the_completion_are_installed() {
    local file
    find "$root" -type f >installed
    for file in man1/lstrie.1 man3/lstrie.3 man5/lsti.5 bash-completion/completions/lstrie \
        doc/lstrie/cookbook.md; do
        holds installed "/$file\$"
    done
}

test_a_c_and_a_cpp_program_link() {
    local flags
    flags=$(pkg-config --cflags --libs --static lstrie)
    [[ ! -e $libraries/liblstrie.so ]] || flags=$(pkg-config --cflags --libs lstrie)
    counts_sites "$CC -std=c99" count.c "$flags"
    counts_sites "$CXX -std=c++11" count.cpp "$flags"
}

test_each_header_stands_alone_in_c_and_cpp() {
    local header words
    for header in "$TOP_SRCDIR"/include/lstrie/*.h; do
        echo "#include <lstrie/${header##*/}>" >alone.h
        for words in "$CC -std=c99 -x c" "$CXX -std=c++11 -x c++"; do
            read -ra words <<<"$words $(pkg-config --cflags lstrie)"
            "${words[@]}" -pedantic -Werror -fsyntax-only alone.h
        done
    done
}

if grep -q '^build_libtool_libs=yes' <(head -n 200 "$TOP_BUILDDIR/libtool"); then
    test_the_shared_library_is_versioned_and_the_plugin_is_found() {
        [[ -L $libraries/liblstrie.so && -e $libraries/liblstrie.so.1 ]] ||
            fail "$(ls "$libraries")"
        [[ -f $(pkg-config --variable=plugin lstrie) ]] || fail 'lstrie.pc names no plugin'
    }
fi

if grep -q '^build_old_libs=yes' <(head -n 200 "$TOP_BUILDDIR/libtool"); then
    test_a_program_links_the_static_library() {
        local flags
        flags=$(pkg-config --cflags --libs --static lstrie)
        counts_sites "$CC" count.c "${flags/-llstrie/-Wl,-Bstatic -llstrie -Wl,-Bdynamic}"
        objdump -p count >needs
        ! grep liblstrie needs || fail 'the shared library was linked'
    }
fi

run_tests
