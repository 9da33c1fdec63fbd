find_package(SQLite3 REQUIRED)

reprise_part(reprise_masterscope)
target_link_libraries(reprise_masterscope PUBLIC reprise_core PRIVATE SQLite::SQLite3)
