cmake_minimum_required(VERSION 3.25)
project(pagegrind
  VERSION 1.1.0
  DESCRIPTION "How much memory a program needs, why it pages, and what each policy costs"
  LANGUAGES C CXX)

option(PAGEGRIND_CAPTURE "Build the Valgrind tool, if Valgrind is there" ON)
option(PAGEGRIND_PYTHON "Build the Python package, if pybind11 is there" ON)
option(PAGEGRIND_TESTS "Build the tests" ON)
option(PAGEGRIND_BENCH "Build the benchmarks" OFF)
option(PAGEGRIND_WERROR "Treat compiler warnings as errors" ON)
set(PAGEGRIND_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Compiler)
include(Dependencies)
include(Headers)

add_subdirectory(sim)

if(PAGEGRIND_CAPTURE)
  pkg_check_modules(valgrind valgrind)
  if(valgrind_FOUND)
    add_subdirectory(vgtool)
  else()
    message(WARNING "Building without Valgrind: this pagegrind will replay traces but not capture")
  endif()
endif()

# An interpreter without a sanitizer's runtime cannot load a module that needs one.
if(PAGEGRIND_PYTHON AND NOT PAGEGRIND_SANITIZE)
  add_subdirectory(python)
endif()

add_subdirectory(packaging)

if(PAGEGRIND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PAGEGRIND_BENCH)
  add_subdirectory(bench)
endif()
