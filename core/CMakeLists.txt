find_package(fmt REQUIRED)
find_package(utf8cpp REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)

reprise_part(reprise_core)
target_link_libraries(reprise_core PUBLIC fmt::fmt Threads::Threads PRIVATE PkgConfig::GMP utf8cpp)
set_source_files_properties(library/system.cpp PROPERTIES COMPILE_DEFINITIONS REPRISE_VERSION="${PROJECT_VERSION}")

# GCC would merge the jumps that end the instructions into one, which the processor predicts badly.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set_source_files_properties(eval/machine.cpp PROPERTIES COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-tree-vectorize")
endif()

file(GLOB lispFiles CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/lisp/*.lisp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lispFiles})
foreach(lispFile IN LISTS lispFiles)
    file(READ ${lispFile} text)
    string(APPEND lispSource "${text}")
endforeach()
configure_file(library/lisp_source.cpp.in lisp_source.cpp @ONLY)
target_sources(reprise_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/lisp_source.cpp)
