find_package(SQLite3 REQUIRED)
pkg_check_modules(GRAPHVIZ REQUIRED libgvc)

reprise_part(reprise_masterscope)
target_link_libraries(reprise_masterscope PUBLIC reprise_core SQLite::SQLite3 PRIVATE ${CMAKE_DL_LIBS})
target_precompile_headers(reprise_masterscope REUSE_FROM reprise_core)
target_include_directories(reprise_masterscope SYSTEM PRIVATE ${GRAPHVIZ_INCLUDE_DIRS})

# Graphviz is loaded at run time, by the name that has the major version of these headers.
list(GET GRAPHVIZ_LINK_LIBRARIES 0 graphviz)
file(REAL_PATH ${graphviz} graphviz)
string(REGEX MATCH "libgvc\\.so\\.[0-9]+" graphviz ${graphviz})
set_source_files_properties(graphviz.cpp PROPERTIES COMPILE_DEFINITIONS GRAPHVIZ_LIBRARY="${graphviz}")
