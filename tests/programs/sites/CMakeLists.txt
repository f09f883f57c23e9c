# Programs whose call stacks and allocations are known, built as a user's would be.

add_executable(program_stacks stacks.c)
add_executable(program_allocations allocations.c)
add_executable(program_classes classes.cpp)
add_library(program_first MODULE library.c)
add_library(program_second MODULE library.c)
target_compile_definitions(program_first PRIVATE NAME=in_first)
target_compile_definitions(program_second PRIVATE NAME=in_second)

foreach(name stacks allocations classes first second)
  set_target_properties(program_${name} PROPERTIES OUTPUT_NAME ${name} PREFIX "" UNITY_BUILD OFF)
  target_include_directories(program_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(program_${name} SYSTEM PRIVATE ${valgrind_INCLUDE_DIRS}/..)
  target_compile_definitions(program_${name} PRIVATE _GNU_SOURCE)
  target_compile_options(program_${name} PRIVATE -O2 -g)
  target_link_libraries(program_${name} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(test_programs program_${name})
endforeach()
# Without the C library's debug information to read, these tests are quicker.
target_link_options(program_stacks PRIVATE -static)
target_link_options(program_classes PRIVATE -static)
