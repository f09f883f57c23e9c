# Puts the pages of --html together, from their own files, the shared ones of sim/report/page and
# the charting library Vega.

find_path(PAGEGRIND_VEGA_DIR NAMES vega.min.js vega-view.min.js
  PATH_SUFFIXES share/javascript/vega REQUIRED
  DOC "The folder of Vega 5: Debian's libjs-vega, or the build/ of a release")
find_file(PAGEGRIND_VEGA_NOTICE copyright NO_DEFAULT_PATH
  PATHS ${PAGEGRIND_VEGA_DIR}/../../doc/libjs-vega REQUIRED
  DOC "Vega's copyright notice, which every report carries")

function(append_page_part variable path)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  set(${variable} "${${variable}}${text}\n" PARENT_SCOPE)
endfunction()

# Sets CHARTS to Vega and its notice, and appends the scripts that draw with it to SCRIPT.
function(add_page_charts folder)
  # Debian ships Vega only in parts. Each comes after those that it needs.
  set(modules util time format loader canvas dataflow statistics scale scenegraph expression
    selection functions event-selector parser runtime view transforms view-transforms encode label)
  list(TRANSFORM modules PREPEND vega-)
  if(EXISTS ${PAGEGRIND_VEGA_DIR}/vega.min.js)
    set(modules vega)
  endif()
  append_page_part(VEGA ${folder}/modules.js)
  foreach(module IN LISTS modules)
    string(APPEND VEGA "define.next = '${module}';\n")
    append_page_part(VEGA ${PAGEGRIND_VEGA_DIR}/${module}.min.js)
  endforeach()
  append_page_part(VEGA_NOTICE ${PAGEGRIND_VEGA_NOTICE})
  append_page_part(frame ${folder}/charts.html)
  string(CONFIGURE "${frame}" frame @ONLY)
  set(CHARTS "${frame}" PARENT_SCOPE)

  foreach(script axes marks plots hover chart legend)
    append_page_part(SCRIPT ${folder}/${script}.js)
  endforeach()
  set(SCRIPT "${SCRIPT}" PARENT_SCOPE)
endfunction()

# pagegrind_page(SOURCE [NO_CHARTS] script...) makes the page that SOURCE embeds with
# PAGEGRIND_EMBED_PAGE, of page.html, the scripts and any own.css in the folder page/ beside it.
function(pagegrind_page source)
  cmake_parse_arguments(PARSE_ARGV 1 page NO_CHARTS "" "")
  cmake_path(GET source PARENT_PATH layer)
  set(own ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/page)
  set(folder ${PROJECT_SOURCE_DIR}/sim/report/page)

  append_page_part(STYLE ${folder}/page.css)
  if(EXISTS ${own}/own.css)
    append_page_part(STYLE ${own}/own.css)
  endif()
  append_page_part(CONTENT ${own}/page.html)
  foreach(script format dom lists)
    append_page_part(SCRIPT ${folder}/${script}.js)
  endforeach()
  if(NOT page_NO_CHARTS)
    add_page_charts(${folder})
  endif()
  foreach(script IN LISTS page_UNPARSED_ARGUMENTS)
    append_page_part(SCRIPT ${own}/${script}.js)
  endforeach()
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${layer}.html)
  configure_file(${folder}/frame.html ${page} @ONLY)
  set_source_files_properties(${source} PROPERTIES
    COMPILE_DEFINITIONS PAGEGRIND_PAGE="${page}" OBJECT_DEPENDS ${page}
    SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
