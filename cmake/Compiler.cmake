# Language level, warnings and sanitizers, and the function that makes a library of a folder.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Fused multiply-add would make real-valued policies differ between processors.
set(PAGEGRIND_ARITHMETIC -ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  list(APPEND PAGEGRIND_ARITHMETIC -mpopcnt)
else()
  # On arm64 a plain char is unsigned, and a parser could read a byte above 127 otherwise.
  add_compile_options(-fsigned-char)
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers ${PAGEGRIND_ARITHMETIC})
if(PAGEGRIND_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports overlapping copies inside std::string's operator+ (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()

# Applies the settings of code that runs as an ordinary process, outside Valgrind.
function(pagegrind_hosted target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  if(PAGEGRIND_SANITIZE)
    target_compile_options(${target} PRIVATE
      -fsanitize=${PAGEGRIND_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${PAGEGRIND_SANITIZE})
  endif()
endfunction()

# pagegrind_library(NAME FOLDERS folder... [LINKS library...]) makes pagegrind_NAME.
function(pagegrind_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINKS")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_library(pagegrind_${name} STATIC ${sources})
  set_target_properties(pagegrind_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(pagegrind_${name} PRIVATE -fno-semantic-interposition)
  target_link_libraries(pagegrind_${name} PUBLIC ${arg_LINKS})
  pagegrind_hosted(pagegrind_${name})
endfunction()
