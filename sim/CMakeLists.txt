# One library a layer, lowest first. Each may include only those above it here.

pagegrind_library(core FOLDERS base device settings pager engine papers linux cache policy
  LINKS absl::flat_hash_map)
target_compile_options(pagegrind_core PRIVATE -fno-exceptions)
# Two links stored apart and loaded as one vector stall the processor; it costs a sweep a tenth.
target_compile_options(pagegrind_core PRIVATE $<$<CONFIG:Release>:-fno-tree-slp-vectorize>)
# The registry must see only the declaration of policy_info().
set_source_files_properties(policy/registry.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

pagegrind_library(io FOLDERS io LINKS pagegrind_core fmt::fmt LibArchive::LibArchive)

pagegrind_library(plugin FOLDERS plugin LINKS pagegrind_io ${CMAKE_DL_LIBS})
set_source_files_properties(plugin/loader.cpp
  PROPERTIES COMPILE_DEFINITIONS PAGEGRIND_INTERFACE="${PAGEGRIND_INTERFACE}")

pagegrind_library(trace FOLDERS trace
  LINKS pagegrind_io absl::strings PkgConfig::zstd ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA
        LibArchive::LibArchive)

pagegrind_library(capture FOLDERS capture LINKS pagegrind_trace PkgConfig::dw ${IBERTY_LIBRARY})
file(RELATIVE_PATH tool_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/pagegrind)
target_compile_definitions(pagegrind_capture PRIVATE
  PAGEGRIND_VERSION="${PROJECT_VERSION}" PAGEGRIND_TOOL_FROM_PROGRAM="${tool_from_program}")

pagegrind_library(result FOLDERS result LINKS pagegrind_trace nlohmann_json::nlohmann_json)
target_compile_definitions(pagegrind_result PRIVATE PAGEGRIND_VERSION="${PROJECT_VERSION}")

pagegrind_library(sweep FOLDERS sweep LINKS pagegrind_result Threads::Threads)

pagegrind_library(report FOLDERS report LINKS pagegrind_result)
include(ReportPage)
pagegrind_page(report/html.cpp model looks answer findings comparison memory ranking traces hybrid
  timeline workload table settings main)

pagegrind_library(size FOLDERS size LINKS pagegrind_sweep pagegrind_report absl::time)
pagegrind_page(size/files.cpp data curve over_time main)

pagegrind_library(why FOLDERS why LINKS pagegrind_sweep pagegrind_report absl::btree)
pagegrind_page(why/show/html.cpp NO_CHARTS explanation flame tables main)

pagegrind_library(experiment FOLDERS experiment
  LINKS pagegrind_sweep pagegrind_report PkgConfig::tomlplusplus PkgConfig::xxhash)
file(RELATIVE_PATH data_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/pagegrind)
# None of it is on the path of a reference, so compile time matters more than its speed.
target_compile_options(pagegrind_experiment PRIVATE -Og)
set_target_properties(pagegrind_experiment PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(pagegrind_experiment PRIVATE
  PAGEGRIND_DATA_FROM_PROGRAM="${data_from_program}")
# What ships lies beside the built program as it does beside the installed one.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/pagegrind)
foreach(folder IN ITEMS experiments traces)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/pagegrind/${folder}
    SYMBOLIC)
endforeach()

pagegrind_library(cli FOLDERS cli
  LINKS pagegrind_experiment pagegrind_size pagegrind_why pagegrind_capture pagegrind_plugin
        CLI11::CLI11)
# CLI11 takes ten seconds to compile in each file that uses it.
set_target_properties(pagegrind_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(pagegrind_cli PRIVATE $<$<CONFIG:Debug>:-O0>)
target_compile_definitions(pagegrind_cli PRIVATE PAGEGRIND_VERSION="${PROJECT_VERSION}")

add_executable(pagegrind main.cpp)
set_target_properties(pagegrind PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(pagegrind PRIVATE pagegrind_cli)
pagegrind_hosted(pagegrind)

set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.txt)
add_custom_command(TARGET pagegrind PRE_LINK VERBATIM
  COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOUTPUT=${exports}
    "-DLIBRARIES=$<TARGET_FILE:pagegrind_core>;$<TARGET_FILE:pagegrind_plugin>"
    -P ${PROJECT_SOURCE_DIR}/cmake/ListExports.cmake)
target_link_options(pagegrind PRIVATE LINKER:--dynamic-list=${exports})

# For other programs: the same objects, shared, so that its users need none of our dependencies but
# fmt. It calls its own inline functions, and not a user's copies with their checks.
set(layers core io plugin trace result sweep report)
list(TRANSFORM layers PREPEND pagegrind_)
add_library(pagegrind_library SHARED)
foreach(layer IN LISTS layers)
  target_sources(pagegrind_library PRIVATE $<TARGET_OBJECTS:${layer}>)
endforeach()
target_link_libraries(pagegrind_library PRIVATE ${layers} PUBLIC pagegrind_headers fmt::fmt)
target_link_options(pagegrind_library PRIVATE LINKER:-Bsymbolic-functions)
if(PAGEGRIND_SANITIZE)
  target_link_options(pagegrind_library PUBLIC -fsanitize=${PAGEGRIND_SANITIZE})
endif()
set_target_properties(pagegrind_library PROPERTIES
  LINKER_LANGUAGE CXX OUTPUT_NAME pagegrind EXPORT_NAME pagegrind
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_library(pagegrind::pagegrind ALIAS pagegrind_library)
