cmake_minimum_required(VERSION 3.25)
project(pagegrind_examples LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(pagegrind 1.0 REQUIRED)
endif()

add_library(clean_fifo MODULE clean_fifo.cpp)
set_target_properties(clean_fifo PROPERTIES PREFIX "")
target_link_libraries(clean_fifo PRIVATE pagegrind::plugin)

add_executable(enough_memory enough_memory.cpp)
target_link_libraries(enough_memory PRIVATE pagegrind::pagegrind)

add_executable(refault_distances refault_distances.cpp)
target_link_libraries(refault_distances PRIVATE pagegrind::pagegrind)
