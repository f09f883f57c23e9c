find_package(GTest REQUIRED)
find_package(Protobuf REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Tests are many and short, so compile time matters more than their speed.
set(CMAKE_CXX_FLAGS_RELEASE "-O0")
string(REPLACE "-O1" "-O0" CMAKE_CXX_FLAGS_DEBUG "${CMAKE_CXX_FLAGS_DEBUG}")

pagegrind_library(test_support FOLDERS support LINKS pagegrind_io GTest::gmock GTest::gtest)
target_compile_definitions(pagegrind_test_support PRIVATE
  PAGEGRIND_PROGRAM="${PROJECT_BINARY_DIR}/bin/pagegrind"
  PAGEGRIND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# pagegrind_tests(FOLDER library...) makes FOLDER_tests of the folder's .cpp files.
function(pagegrind_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE pagegrind_test_support GTest::gtest_main ${ARGN})
  pagegrind_hosted(${folder}_tests)
  # RapidCheck takes its seed from the environment; a fixed one makes failures repeat.
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

pagegrind_tests(io)
pagegrind_tests(cache)
pagegrind_tests(trace pagegrind_trace)
pagegrind_tests(pager)
pagegrind_tests(policy)
pagegrind_tests(linux)
pagegrind_tests(sweep pagegrind_sweep)
pagegrind_tests(size pagegrind_size)
add_dependencies(size_tests pagegrind)

add_library(stock_protobuf OBJECT ${PROJECT_SOURCE_DIR}/proto/trace.proto)
protobuf_generate(TARGET stock_protobuf APPEND_PATH)
target_include_directories(stock_protobuf SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(stock_protobuf PUBLIC protobuf::libprotobuf)
target_compile_options(stock_protobuf PRIVATE -w)
set_target_properties(stock_protobuf PROPERTIES UNITY_BUILD OFF)
pagegrind_tests(proto pagegrind_trace stock_protobuf)

pagegrind_tests(cli pagegrind_result)
add_dependencies(cli_tests pagegrind)
add_subdirectory(fuzz)

# These are built against the public headers alone. The tests build the examples themselves; here
# they are for the linter.
add_library(faulty_plugin MODULE plugins/faulty.cpp)
target_link_libraries(faulty_plugin PRIVATE pagegrind::plugin)
add_subdirectory(${PROJECT_SOURCE_DIR}/examples examples EXCLUDE_FROM_ALL)

add_subdirectory(library)

pagegrind_tests(package)
add_dependencies(package_tests pagegrind_package faulty_plugin)
target_compile_definitions(package_tests PRIVATE
  PAGEGRIND_BINARY_DIR="${PROJECT_BINARY_DIR}"
  PAGEGRIND_FAULTY_PLUGIN="$<TARGET_FILE:faulty_plugin>"
  PAGEGRIND_CAPTURES=$<TARGET_EXISTS:pagegrind_tool>)

pagegrind_tests(why pagegrind_why)
add_dependencies(why_tests pagegrind)
set_target_properties(why_tests PROPERTIES UNITY_BUILD ON)

if(TARGET pagegrind_python AND TARGET pagegrind_tool)
  set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python
    PAGEGRIND_TEST_PLUGIN=$<TARGET_FILE:version_1_plugin>)
  file(GLOB files CONFIGURE_DEPENDS python/test_*.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_test(NAME python.${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q ${file})
    set_tests_properties(python.${name} PROPERTIES
      ENVIRONMENT "${environment}")
  endforeach()
endif()

pagegrind_tests(html pagegrind_trace nlohmann_json::nlohmann_json)
add_dependencies(html_tests pagegrind)
set_target_properties(html_tests PROPERTIES UNITY_BUILD ON)

pagegrind_tests(docs)
if(TARGET pagegrind_tool)
  file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/*/*.md)
  foreach(page IN LISTS pages)
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${page})
    add_test(NAME docs.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs/check-page ${page})
    set_tests_properties(docs.${name} PROPERTIES
      ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin)
  endforeach()
endif()

if(TARGET pagegrind_tool)
  add_subdirectory(programs)
  pagegrind_tests(capture pagegrind_trace)
  add_dependencies(why_tests program_blamed)
  target_compile_options(program_blamed PRIVATE -g)
  target_compile_definitions(why_tests PRIVATE
    PAGEGRIND_TEST_PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}/programs")
  add_dependencies(capture_tests test_programs)
  set_target_properties(capture_tests PROPERTIES UNITY_BUILD ON)
  target_compile_definitions(capture_tests PRIVATE
    PAGEGRIND_TEST_PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}/programs")
  foreach(tests capture_tests proto_tests)
    add_dependencies(${tests} pagegrind)
    target_compile_definitions(${tests} PRIVATE
      PAGEGRIND_TOOL_FOLDER="$<TARGET_FILE_DIR:pagegrind_tool>")
  endforeach()
  add_test(NAME capture.ToolAlone
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/capture/tool-alone $<TARGET_FILE:pagegrind>)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64") # as the kernel whose counts are stored
    add_test(NAME linux.RealKernel COMMAND ${PROJECT_SOURCE_DIR}/bench/linux small --stored --no-plot
      --pagegrind $<TARGET_FILE:pagegrind> --work ${CMAKE_CURRENT_BINARY_DIR}/real-kernel)
  endif()
endif()

add_library(witness_plugin MODULE plugins/witness.cpp)
target_link_libraries(witness_plugin PRIVATE pagegrind::plugin)
pagegrind_tests(experiment pagegrind_experiment)
add_dependencies(experiment_tests pagegrind witness_plugin)
set_target_properties(experiment_tests PROPERTIES UNITY_BUILD ON)
target_compile_definitions(experiment_tests PRIVATE
  PAGEGRIND_WITNESS_PLUGIN="$<TARGET_FILE:witness_plugin>")
file(GLOB shipped_experiments CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/experiments/*.toml)
list(FILTER shipped_experiments EXCLUDE REGEX "/linux.toml$")
foreach(file ${shipped_experiments})
  cmake_path(GET file STEM name)
  add_test(NAME experiment.Papers.${name}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/experiment/papers $<TARGET_FILE:pagegrind> ${name})
endforeach()
add_test(NAME experiment.Linux
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/experiment/linux $<TARGET_FILE:pagegrind>)
add_test(NAME experiment.Slurm COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/experiment/slurm
  $<TARGET_FILE:pagegrind> $<TARGET_FILE:witness_plugin>)
