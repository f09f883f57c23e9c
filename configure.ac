# Builds the Valgrind tool alone, for a machine that only captures. CMake builds everything.
AC_INIT([pagegrind], m4_esyscmd_s([sed -n 's/^  VERSION //p' CMakeLists.txt]))
AC_CONFIG_SRCDIR([vgtool/sources.txt])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign no-dist subdir-objects -Wall -Werror])

: "${CXXFLAGS=-O2 -DNDEBUG}"
AC_PROG_CXX
AC_PROG_LN_S
AC_LANG([C++])
CXX="$CXX -std=c++20"
AC_CHECK_HEADERS([fast_float/fast_float.h xxhash.h], [],
  [AC_MSG_ERROR([$ac_header is missing; docs/capture.md lists the packages])])

PKG_CHECK_MODULES([LIBRARIES], [libzstd absl_flat_hash_map])
PKG_CHECK_MODULES([VALGRIND], [valgrind])
PKG_CHECK_VAR([VALGRIND_ARCH], [valgrind], [arch])
PKG_CHECK_VAR([VALGRIND_OS], [valgrind], [os])
PKG_CHECK_VAR([VALGRIND_PREFIX], [valgrind], [prefix])
PKG_CHECK_VAR([VALGRIND_LIBDIR], [valgrind], [libdir])
PKG_CHECK_VAR([VALGRIND_LOAD_ADDRESS], [valgrind], [valt_load_address])

for folder in "$VALGRIND_PREFIX/libexec" "$VALGRIND_LIBDIR" "$VALGRIND_PREFIX/lib"; do
  VALGRIND_PRELOAD=$folder/valgrind/vgpreload_core-$VALGRIND_ARCH-$VALGRIND_OS.so
  test -f "$VALGRIND_PRELOAD" && break
done
test -f "$VALGRIND_PRELOAD" || AC_MSG_ERROR([Valgrind's vgpreload_core library is missing])
AC_SUBST([VALGRIND_PRELOAD])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
