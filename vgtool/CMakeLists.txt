# The Valgrind tool: a static executable that holds Valgrind's core and no C library.

foreach(variable arch os platform prefix libdir valt_load_address)
  pkg_get_variable(valgrind_${variable} valgrind ${variable})
endforeach()
pkg_check_modules(tool_libraries REQUIRED libzstd absl_flat_hash_map)
find_file(VALGRIND_PRELOAD vgpreload_core-${valgrind_platform}.so REQUIRED NO_DEFAULT_PATH
  PATHS ${valgrind_prefix}/libexec ${valgrind_libdir} ${valgrind_prefix}/lib PATH_SUFFIXES valgrind)
find_library(VALGRIND_GCC_SUPPORT gcc-sup-${valgrind_platform} REQUIRED PATHS ${valgrind_LIBRARY_DIRS})

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.txt)
file(STRINGS sources.txt patterns REGEX "^[^#]")
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})

# The tool links the very objects of the core, unless they need a sanitizer's runtime.
if(NOT PAGEGRIND_SANITIZE)
  get_target_property(core_sources pagegrind_core SOURCES)
  list(REMOVE_ITEM sources ${core_sources})
  set(core $<TARGET_FILE:pagegrind_core>)
endif()
set_source_files_properties(${PROJECT_SOURCE_DIR}/sim/policy/registry.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

set(folder ${PROJECT_BINARY_DIR}/libexec/pagegrind)
add_executable(pagegrind_tool ${sources})
add_dependencies(pagegrind_tool pagegrind_core)
set_target_properties(pagegrind_tool PROPERTIES
  OUTPUT_NAME pagegrind-${valgrind_platform} RUNTIME_OUTPUT_DIRECTORY ${folder})
target_include_directories(pagegrind_tool PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(pagegrind_tool SYSTEM PRIVATE ${valgrind_INCLUDE_DIRS})
target_compile_definitions(pagegrind_tool PRIVATE
  PAGEGRIND_VERSION="${PROJECT_VERSION}" VGA_${valgrind_arch} VGO_${valgrind_os}
  VGP_${valgrind_arch}_${valgrind_os} VGPV_${valgrind_arch}_${valgrind_os}_vanilla)
target_compile_options(pagegrind_tool PRIVATE -fno-exceptions -fno-pie -fno-stack-protector)
target_link_options(pagegrind_tool PRIVATE -static -no-pie -nodefaultlibs -nostartfiles
  -Wl,-Ttext-segment=${valgrind_valt_load_address},@${CMAKE_CURRENT_SOURCE_DIR}/link.txt)
target_link_libraries(pagegrind_tool PRIVATE
  ${core} ${tool_libraries_LDFLAGS} stdc++ ${valgrind_LDFLAGS} ${VALGRIND_GCC_SUPPORT})

# VALGRIND_LIB names one folder, in which Valgrind also looks for its own library.
file(MAKE_DIRECTORY ${folder})
cmake_path(GET VALGRIND_PRELOAD FILENAME preload)
file(CREATE_LINK ${VALGRIND_PRELOAD} ${folder}/${preload} SYMBOLIC)

add_dependencies(pagegrind pagegrind_tool)
target_compile_definitions(pagegrind_capture PRIVATE
  PAGEGRIND_TOOL_FILE="pagegrind-${valgrind_platform}" PAGEGRIND_VALGRIND_VERSION="${valgrind_VERSION}")
