AC_PREREQ([2.69])
AC_INIT([lstrie], [1.2.0])
AC_CONFIG_SRCDIR([include/lstrie/lstrie.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

# LST_CHECK_LINKER(NAME, FLAGS) sets lst_cv_linker_NAME to whether the linker takes the flags.
AC_DEFUN([LST_CHECK_LINKER],
    [AC_CACHE_CHECK([whether the linker takes $2], [lst_cv_linker_$1],
        [saved_ldflags=$LDFLAGS
         LDFLAGS="$LDFLAGS $2"
         AC_LINK_IFELSE([AC_LANG_PROGRAM()], [lst_cv_linker_$1=yes], [lst_cv_linker_$1=no])
         LDFLAGS=$saved_ldflags])])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_SYS_LARGEFILE
LT_INIT
PKG_INSTALLDIR

AC_C_BIGENDIAN([AC_MSG_ERROR([lstrie needs a little-endian processor])])
AC_CHECK_SIZEOF([size_t])
AS_IF([test "$ac_cv_sizeof_size_t" -lt 8], [AC_MSG_ERROR([lstrie needs a 64-bit system])])

PKG_CHECK_MODULES([HTSLIB], [htslib >= 1.16])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([isal], [AS_HELP_STRING([--without-isal], [inflate with zlib, even if ISA-L is found])])
AS_IF([test "$with_isal" != no],
    [PKG_CHECK_MODULES([ISAL], [libisal >= 2.26],
        [AC_DEFINE([HAVE_ISAL]) isal_package=", libisal"],
        [AS_IF([test "$with_isal" = yes], [AC_MSG_ERROR([ISA-L was not found (Debian: libisal-dev)])])])])

# macOS has its own name for a file's time of change.
AC_CHECK_MEMBER([struct stat.st_mtimespec],
    [AC_DEFINE([MODIFIED_AT], [st_mtimespec])], [AC_DEFINE([MODIFIED_AT], [st_mtim])])

# lstrie-bwa replaces functions of libbwa by --wrap, and some tests make malloc fail by it.
LST_CHECK_LINKER([wrap], [-Wl,--wrap=malloc])
AS_IF([test "$lst_cv_linker_wrap" = yes], [AC_DEFINE([HAVE_LINKER_WRAP])])
AM_CONDITIONAL([HAVE_LINKER_WRAP], [test "$lst_cv_linker_wrap" = yes])

LST_CHECK_LINKER([version_script], [-Wl,--version-script=$srcdir/install/liblstrie.map])
AM_CONDITIONAL([HAVE_VERSION_SCRIPT], [test "$lst_cv_linker_version_script" = yes])

AM_CONDITIONAL([BUILD_PLUGIN], [test "$enable_shared" = yes])
AC_CHECK_LIB([dl], [dlopen], [AC_SUBST([DL_LIBS], [-ldl])])

AC_ARG_WITH([bwa],
    [AS_HELP_STRING([--without-bwa], [do not build lstrie-bwa, even if libbwa is found])])
AC_SUBST([BWA_LIBS], ["-lbwa -lz -lm -lpthread"])
have_bwa=no
AS_IF([test "$with_bwa" = no], [],
    [test "$lst_cv_linker_wrap" = no], [bwa_needs="a linker that has --wrap, which macOS's lacks"],
    [test "$enable_shared" = no], [bwa_needs="shared libraries"],
    [AC_CHECK_HEADER([bwa/bwamem.h],
        [AC_CHECK_LIB([bwa], [mem_process_seqs], [have_bwa=yes], [], [$BWA_LIBS])])
     AS_IF([test "$have_bwa" = no], [bwa_needs="libbwa (Debian: libbwa-dev)"])])
AS_IF([test "$with_bwa" = yes && test "$have_bwa" = no],
    [AC_MSG_ERROR([lstrie-bwa needs $bwa_needs])])
AM_CONDITIONAL([BUILD_BWA], [test "$have_bwa" = yes])

# Its alignments are written for AVX2, which SIMDe translates for other processors.
AS_IF([test "$have_bwa" = yes && test "$host_cpu" != x86_64],
    [AC_CHECK_HEADER([simde/x86/avx2.h], [AC_DEFINE([HAVE_SIMDE])],
        [AC_MSG_NOTICE([without SIMDe (Debian: libsimde-dev), lstrie-bwa aligns with libbwa's code])])])

# libbwa does not state its release, so that is told from the symbols that each one added.
AC_ARG_VAR([LIBBWA_RELEASE], [the release of libbwa, if it is later than 0.7.19])
AS_IF([test "$have_bwa" = yes && test -z "$LIBBWA_RELEASE"],
    [LIBBWA_RELEASE=0.7.17
     AC_CHECK_DECL([bwa_dbg], [LIBBWA_RELEASE=0.7.18], [], [#include <bwa/bwamem.h>])
     AC_CHECK_LIB([bwa], [bwa_kvsprintf], [LIBBWA_RELEASE=0.7.19], [], [$BWA_LIBS])])

# Debian's htslib names a library for static links that it does not depend on. Where that is
# missing, lstrie.pc has the static liblstrie use the shared htslib.
AC_MSG_CHECKING([whether htslib's private libraries are installed])
saved_libs=$LIBS
LIBS="$($PKG_CONFIG --static --libs htslib zlib) $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM()],
    [AC_MSG_RESULT([yes]); PRIVATE_PACKAGES="htslib >= 1.16, zlib$isal_package"],
    [AC_MSG_RESULT([no]); PRIVATE_LIBS="$HTSLIB_LIBS $ZLIB_LIBS $ISAL_LIBS"])
LIBS=$saved_libs
AC_SUBST([PRIVATE_PACKAGES])
AC_SUBST([PRIVATE_LIBS])

AC_ARG_ENABLE([werror],
    [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile install/lstrie.pc])
AC_OUTPUT

AS_IF([test -n "$bwa_needs"], [AC_MSG_NOTICE([lstrie-bwa is left out, as it needs $bwa_needs])])
