# One Makefile for the whole tree. Each directory lists its own files in a local.am.

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src \
    $(HTSLIB_CFLAGS) $(ZLIB_CFLAGS) $(ISAL_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden $(WARNINGS)

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
CLEANFILES =
# What scripts/lint must pass to clang-tidy besides AM_CPPFLAGS.
TIDY_CPPFLAGS =
EXTRA_DIST = CITATION.cff CONTRIBUTING.md LICENSE NEWS.md data $(srcdir)/docs/*.* docs/site

pkginclude_HEADERS = \
    include/lstrie/build.h include/lstrie/genomes.h include/lstrie/index.h \
    include/lstrie/lstrie.h include/lstrie/mappability.h \
    include/lstrie/reader.h include/lstrie/search.h include/lstrie/seed.h \
    include/lstrie/stream.h include/lstrie/types.h

# The library's objects. Tests link these directly, to reach what liblstrie hides.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
# Or libtool would compile each a second time, without -fPIC, and never use that.
libcore_la_LIBTOOLFLAGS = --tag=disable-static
libcore_la_LIBADD = $(HTSLIB_LIBS) $(ZLIB_LIBS) $(ISAL_LIBS)

lib_LTLIBRARIES = liblstrie.la
liblstrie_la_SOURCES =
liblstrie_la_LIBADD = libcore.la
liblstrie_la_LDFLAGS = -version-info 3:0:2 -no-undefined

include src/base/local.am
include src/io/local.am
include src/index/local.am
include src/construct/local.am
include src/search/local.am
include src/seed/local.am
include src/genomes/local.am
include src/mappability/local.am
include src/live/local.am
include src/quasi/local.am
include src/program/local.am
include src/cli/local.am
include install/local.am
include plugins/local.am
include bench/local.am
include examples/local.am
include docs/site/local.am
include tests/local.am

# Compiles the library, the programs and the tests, and links nothing. See scripts/cross-compile.
objects: $(libcore_la_OBJECTS) $(libhelpers_la_OBJECTS) $(libprogram_la_OBJECTS) \
    $(lstrie_OBJECTS) $(lstrie_split_OBJECTS) $(plugins_seeder_lstrie_seeder_la_OBJECTS) \
    $(libtest_la_OBJECTS) $(unit_tests:=.$(OBJEXT))
.PHONY: objects
