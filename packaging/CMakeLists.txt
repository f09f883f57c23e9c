# What is installed, and where. Each part finds the others from its own place, so a prefix can move.

install(TARGETS pagegrind)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/pagegrind-c++ TYPE BIN)

add_custom_command(OUTPUT pagegrind.1 DEPENDS pagegrind COMMAND pagegrind help --as man > pagegrind.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pagegrind.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME pagegrind)

# Installs the source files that match a pattern, in a folder of the same name under `destination`.
function(pagegrind_install_sources destination)
  foreach(pattern IN LISTS ARGN)
    file(GLOB files CONFIGURE_DEPENDS LIST_DIRECTORIES false ${PROJECT_SOURCE_DIR}/${pattern})
    cmake_path(GET pattern PARENT_PATH folder)
    install(FILES ${files} DESTINATION ${destination}/${folder})
  endforeach()
endfunction()

pagegrind_install_sources(${CMAKE_INSTALL_DATADIR}/pagegrind
  experiments/*.toml traces/*.pgt proto/*.proto)
pagegrind_install_sources(${CMAKE_INSTALL_DOCDIR}
  *.md *.cff LICENSE docs/* docs/images/* examples/* traces/*.md)

if(TARGET pagegrind_tool)
  set(tool_folder ${CMAKE_INSTALL_LIBEXECDIR}/pagegrind)
  cmake_path(GET VALGRIND_PRELOAD FILENAME preload)
  install(TARGETS pagegrind_tool DESTINATION ${tool_folder})
  install(FILES $<TARGET_FILE_DIR:pagegrind_tool>/${preload} DESTINATION ${tool_folder})

  # In Valgrind's own prefix, this link lets it find the tool without VALGRIND_LIB.
  pkg_get_variable(valgrind_prefix valgrind prefix)
  cmake_path(GET VALGRIND_PRELOAD PARENT_PATH valgrind_folder)
  cmake_path(RELATIVE_PATH valgrind_folder BASE_DIRECTORY ${valgrind_prefix})
  get_target_property(tool pagegrind_tool OUTPUT_NAME)
  file(RELATIVE_PATH tool_from_valgrind ${CMAKE_INSTALL_PREFIX}/${valgrind_folder}
    ${CMAKE_INSTALL_FULL_LIBEXECDIR}/pagegrind/${tool})
  file(CREATE_LINK ${tool_from_valgrind} ${CMAKE_CURRENT_BINARY_DIR}/${tool} SYMBOLIC)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${tool} DESTINATION ${valgrind_folder})
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pagegrind)
install(TARGETS pagegrind_library pagegrind_headers EXPORT pagegrindTargets)
install(EXPORT pagegrindTargets NAMESPACE pagegrind:: DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/ TYPE INCLUDE)
write_basic_package_version_file(pagegrindConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES pagegrindConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/pagegrindConfigVersion.cmake
  DESTINATION ${package_folder})

# All that must be built before installing.
add_custom_target(pagegrind_package ALL DEPENDS pagegrind.1 pagegrind_library)
if(TARGET pagegrind_python)
  add_dependencies(pagegrind_package pagegrind_python)
endif()

include(Debian.cmake)
