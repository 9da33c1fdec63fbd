find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

reprise_part(reprise_terminal)
target_link_libraries(reprise_terminal PUBLIC reprise_session PRIVATE nlohmann_json::nlohmann_json PkgConfig::LIBEDIT)

add_executable(reprise-exec main.cpp)
reprise_check_types(reprise-exec)
target_compile_definitions(reprise-exec PRIVATE REPRISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(reprise-exec PRIVATE reprise_terminal CLI11::CLI11)
# Neither does more than read options and pass lines on, and optimising CLI11 alone takes a quarter of a minute.
target_compile_options(reprise_terminal PRIVATE -O0)
target_compile_options(reprise-exec PRIVATE -O0)
install(TARGETS reprise-exec)
