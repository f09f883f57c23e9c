# Lays out the whole package in python/pagegrind of the build folder. The tests import it from
# there, and setup.py copies it into the wheel.

# The system's Python, whose packages scripts/packages/ names. pip names its own.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the package for")
endif()
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 CONFIG QUIET)
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(WARNING "Building without the Python package: it needs python3-dev and pybind11-dev")
  return()
endif()

set(Python_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)
set(package ${CMAKE_CURRENT_BINARY_DIR}/pagegrind)

file(GLOB sources CONFIGURE_DEPENDS binding/*.cpp)
Python_add_library(pagegrind_python MODULE WITH_SOABI ${sources})
target_link_libraries(pagegrind_python PRIVATE pagegrind_cli pybind11::headers)
# pybind11 is slow to compile, so it is read once and hardly optimised. The time goes elsewhere.
target_compile_options(pagegrind_python PRIVATE -Og)
target_link_options(pagegrind_python PRIVATE LINKER:-Bsymbolic-functions)
set_target_properties(pagegrind_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_dependencies(pagegrind_python pagegrind)

file(GLOB old_links ${package}/*.py ${package}/*.pyi)
file(REMOVE ${package}/py.typed ${old_links})
file(MAKE_DIRECTORY ${package}/prefix)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pagegrind
  pagegrind/*.py pagegrind/*.pyi pagegrind/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pagegrind/${file} ${package}/${file} SYMBOLIC)
endforeach()

# The command, its Valgrind tool, the headers for plug-ins, and the shipped traces and experiments.
foreach(folder IN ITEMS bin libexec include share)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/${folder} ${package}/prefix/${folder} SYMBOLIC)
endforeach()
