# Small programs whose traces are known. Valgrind runs them, so they never take a sanitizer.

file(GLOB programs CONFIGURE_DEPENDS *.c)
add_custom_target(test_programs)
foreach(source ${programs})
  cmake_path(GET source STEM name)
  add_executable(program_${name} ${source})
  set_target_properties(program_${name} PROPERTIES OUTPUT_NAME ${name} UNITY_BUILD OFF)
  target_include_directories(program_${name} PRIVATE
    ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_include_directories(program_${name} SYSTEM PRIVATE ${valgrind_INCLUDE_DIRS}/..)
  target_compile_definitions(program_${name} PRIVATE _GNU_SOURCE)
  target_compile_options(program_${name} PRIVATE -O1)
  # The dynamic loader reads random bytes under Valgrind, so that no two traces would be the same.
  target_link_options(program_${name} PRIVATE -static)
  target_link_libraries(program_${name} PRIVATE Threads::Threads)
  add_dependencies(test_programs program_${name})
endforeach()

add_subdirectory(sites)
