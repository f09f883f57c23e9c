# These see only the public headers and the shared library, as a user's program does.

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(library_tests ${sources})
target_link_libraries(library_tests PRIVATE pagegrind::pagegrind GTest::gmock GTest::gtest_main)
target_compile_definitions(library_tests PRIVATE PAGEGRIND_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
set_target_properties(library_tests PROPERTIES UNITY_BUILD ON)
gtest_discover_tests(library_tests TEST_PREFIX library. DISCOVERY_MODE PRE_TEST
  DISCOVERY_TIMEOUT 60)

add_library(version_1_plugin MODULE version-1/plugin.cpp)
target_link_libraries(version_1_plugin PRIVATE pagegrind::plugin)
add_executable(version_1_program version-1/program.cpp)
target_link_libraries(version_1_program PRIVATE pagegrind::pagegrind)
add_test(NAME library.Version1 COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/version-1/check
  $<TARGET_FILE:version_1_program> $<TARGET_FILE:version_1_plugin> $<TARGET_FILE:pagegrind>)
