# scripts/fuzz builds this with Clang, under the fuzz preset.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pagegrind_fuzz EXCLUDE_FROM_ALL ${sources})
target_link_libraries(pagegrind_fuzz PRIVATE pagegrind_experiment)
target_compile_definitions(pagegrind_fuzz PRIVATE PAGEGRIND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_options(pagegrind_fuzz PRIVATE -fsanitize=fuzzer)
pagegrind_hosted(pagegrind_fuzz)
