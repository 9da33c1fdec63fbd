find_package(Qt6 REQUIRED COMPONENTS Widgets)
find_library(QSCINTILLA qscintilla2_qt6 REQUIRED)

set(CMAKE_AUTOMOC ON)
reprise_part(reprise_desktop)
target_link_libraries(reprise_desktop PUBLIC reprise_session Qt6::Widgets ${QSCINTILLA})

add_executable(reprise main.cpp)
reprise_check_types(reprise)
target_compile_definitions(reprise PRIVATE REPRISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(reprise PRIVATE reprise_desktop)
install(TARGETS reprise)
