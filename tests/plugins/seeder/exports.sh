#!/usr/bin/env bash
# The shared objects export what the headers promise, and nothing else.
# shellcheck source=tests/plugins/common.sh
source "$TOP_SRCDIR/tests/plugins/common.sh"
need_plugin

# Absolute symbols name versions, and those with an underscore first are the toolchain's.
exported_by() {
    nm -D --defined-only "$1" | awk '$2 != "A" && $3 !~ /^_/ { sub(/@.*/, ""); print $3 }' | sort
}

test_the_library_exports_the_listed_functions() {
    sed -n 's/^ *FUNCTION(\(lst_[a-z0-9_]*\),.*/\1/p' "$TOP_SRCDIR/tests/plugins/seeder/signatures.c" |
        sort >listed-in-signatures.c
    exported_by "$TOP_BUILDDIR/.libs/liblstrie.so" >exported
    same listed-in-signatures.c exported
}

test_the_library_keeps_its_soname() {
    objdump -p "$TOP_BUILDDIR/.libs/liblstrie.so" >headers
    holds headers 'SONAME +liblstrie\.so\.1$'
}

test_the_plugin_exports_one_symbol() {
    [[ $(exported_by "$plugin") == lst_plugin_api ]] || fail "it exports $(exported_by "$plugin")"
}

test_the_plugin_does_not_need_the_library() {
    { objdump -p "$plugin" | grep NEEDED && nm -D --undefined-only "$plugin"; } >needs
    ! grep -E 'lstrie| lsti?_' needs || fail 'the plugin is not self-contained'
}

run_tests
