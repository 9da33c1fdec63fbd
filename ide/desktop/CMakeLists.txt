find_package(Qt6 REQUIRED COMPONENTS Widgets Svg)
find_library(QSCINTILLA qscintilla2_qt6 REQUIRED)

set(CMAKE_AUTOMOC ON)
reprise_part(reprise_desktop)
target_link_libraries(reprise_desktop PUBLIC reprise_session Qt6::Widgets ${QSCINTILLA} PRIVATE Qt6::Svg)
target_precompile_headers(reprise_desktop PRIVATE ${commonHeaders} <QApplication> <QBoxLayout> <QLabel> <QLineEdit>
                          <QPainter> <QPushButton> <QTreeWidget> <QtEvents>)
# The widgets spend their time inside Qt, so optimising them further only slows the build.
target_compile_options(reprise_desktop PRIVATE $<$<CONFIG:Release>:-O1>)
file(GLOB builtIn CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(reprise_desktop built_in PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${builtIn} ${PROJECT_SOURCE_DIR}/resources/style.qss)

add_executable(reprise main.cpp)
reprise_check_types(reprise)
target_compile_definitions(reprise PRIVATE REPRISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(reprise PRIVATE reprise_desktop)
install(TARGETS reprise)
