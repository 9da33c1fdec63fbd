find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

reprise_part(reprise_terminal)
target_link_libraries(reprise_terminal PUBLIC reprise_session PRIVATE nlohmann_json::nlohmann_json PkgConfig::LIBEDIT)

add_executable(reprise-exec main.cpp)
reprise_check_types(reprise-exec)
target_compile_definitions(reprise-exec PRIVATE REPRISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(reprise-exec PRIVATE reprise_terminal CLI11::CLI11)
install(TARGETS reprise-exec)
