# shellcheck shell=bash
# Takes a bare machine to a built tree: installs what is missing, bootstraps, configures and makes.
# Sourced by the scripts beside it, by .ci/run and by bench/run.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)

# Autoconf refuses to build elsewhere once the source directory itself is configured.
if [[ -f $top/config.status ]]; then build=$top; else build=$top/build; fi

# What every build needs. A tarball comes with its configure script.
build_packages=(build-essential pkg-config libhts-dev zlib1g-dev)
[[ -f $top/configure && ! -e $top/.git ]] || build_packages+=(autoconf automake libtool)

say() { printf '%s\n' "$*" >&2; }
die() { say "$0: $*"; exit 1; }
have() { command -v "$1" >/dev/null; }
have_header() { "${CC:-cc}" -E - <<<"#include <$1>" &>/dev/null; }
is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }
have_library() { pkg-config --exists "$1" 2>/dev/null; }

# Is what a Debian package provides here? Asking for the thing itself works on any system, and
# respects a copy that was installed by hand.
provided() {
    case $1 in
    build-essential) have make && have_header stdio.h ;;
    g++) have "${CXX:-c++}" ;;
    libtool) have libtoolize || have glibtoolize ;;
    libhts-dev) have_library 'htslib >= 1.16' ;;
    zlib1g-dev) have_library zlib ;;
    check) have_library 'check >= 0.15' ;;
    libdivsufsort-dev) have_library libdivsufsort ;;
    libbwa-dev) have_header bwa/bwamem.h ;;
    libclang-rt-dev) compgen -G "$(clang -print-runtime-dir 2>/dev/null)/*fuzzer*" >/dev/null ;;
    emboss) have fuzznuc ;;
    exonerate) have ipcress ;;
    seqan-apps) have razers3 ;;
    libisal-dev) have_library libisal ;;
    graphviz) have dot ;;
    man-db) have man ;;
    time) type -P time >/dev/null ;;
    gcc-aarch64-linux-gnu) have aarch64-linux-gnu-gcc ;;
    qemu-user) have qemu-aarch64 ;;
    python3-* | libc6-dev-arm64-cross | hmmer-examples | debhelper | dh-python) is_installed "$1" ;;
    *) have "$1" ;;
    esac
}

# The formulas that stand for Debian's packages. The compiler, make and zlib come with Apple's
# command-line tools, from `xcode-select --install`.
homebrew_names() {
    local package
    for package; do
        case $package in
        build-essential | g++ | zlib1g-dev | libbwa-dev) ;;
        pkg-config) echo pkgconf ;;
        libhts-dev) echo htslib ;;
        libisal-dev) echo isa-l ;;
        time) echo gnu-time ;;
        python3*) echo python ;;
        *) echo "${package%-dev}" ;;
        esac
    done | sort -u | xargs
}

# conda_prefix NAME PACKAGE...: prints the directory of an environment with these packages of
# conda-forge, which is made once. Fails if there is no micromamba.
conda_prefix() {
    local prefix=$top/build-conda/$1
    [[ -d $prefix/bin ]] || quietly micromamba create --yes --prefix "$prefix" \
        --override-channels --channel conda-forge "${@:2}" || return
    echo "$prefix"
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named packages that are missing. Where it cannot, it lists them and fails.
install_packages() {
    local package missing=()
    for package; do
        provided "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ! have apt-get || { ((EUID != 0)) && ! have sudo; }; then
        say "Missing, by their Debian names: ${missing[*]}"
        [[ $(uname) != Darwin ]] || say "With Homebrew: brew install $(homebrew_names "${missing[@]}")"
        return 1
    fi
    say "Installing: ${missing[*]}"
    as_root apt-get update -qq || say 'Could not refresh the package lists; trying the old ones.'
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

require_packages() {
    install_packages "$@" || die 'install the missing packages and run this again'
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { say "$output"; return 1; }
}

# configure_in DIRECTORY [OPTION...]
# Without options, an earlier configuration keeps its own but looks for libraries again.
configure_in() (
    local directory=$1
    shift
    [[ -f $top/configure ]] || quietly autoreconf --install "$top" || exit
    mkdir -p "$directory" && cd "$directory" || exit
    if (($# == 0)) && [[ -f config.status ]]; then
        quietly ./config.status --recheck && quietly ./config.status
    elif [[ $directory == "$top/build" ]]; then
        quietly ../configure "$@" # a relative path survives blanks in the name of $top
    else
        quietly "$top/configure" "$@"
    fi
)

# make_in DIRECTORY [TARGET...]
make_in() {
    make --no-print-directory -j"$cores" -C "$@"
}

# make_words DIRECTORY VARIABLE...: the words of these variables of the Makefile there, one a line.
make_words() {
    quietly make_in "$1" Makefile # or the messages of its refresh would pass for words
    # shellcheck disable=SC2016 # make expands these
    make_in "$1" -s words --eval "words: ; @printf '%s\\n' $(printf '$(%s) ' "${@:2}")"
}

# tests_but EXPRESSION DIRECTORY: the tests of the build there whose names do not match.
tests_but() {
    make_words "$2" TESTS | grep -Ev "$1" | xargs
}

# install_python DIRECTORY: makes a virtual environment there, on Debian's Python and its packages,
# and installs lstrie into it by way of an sdist, which proves that whole.
install_python() {
    require_packages "${build_packages[@]}" python3-{dev,venv,pip,setuptools,wheel,build}
    rm -rf "$1"
    /usr/bin/python3 -m venv --system-site-packages --without-pip "$1" &&
        quietly "$1/bin/python" -m build --no-isolation --sdist --outdir "$1" "$top" &&
        quietly "$1/bin/python" -m pip install --no-build-isolation --no-index --ignore-installed \
            "$1"/lstrie-*.tar.gz
}

# build_tree [CONFIGURE_OPTION...]
build_tree() {
    say "Building in $build"
    configure_in "$build" "$@" || die 'configure failed'
    quietly make_in "$build" || die 'the build failed'
}
