find_package(SQLite3 REQUIRED)
pkg_check_modules(GRAPHVIZ REQUIRED IMPORTED_TARGET libgvc)

reprise_part(reprise_masterscope)
target_link_libraries(reprise_masterscope PUBLIC reprise_core SQLite::SQLite3 PRIVATE PkgConfig::GRAPHVIZ)
