cmake_minimum_required(VERSION 3.25)
project(Reprise VERSION 0.1.0 DESCRIPTION "The Interlisp programming environment as a desktop program" LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(BUILD_TESTING "Build the tests" ON)
option(REPRISE_STRICT "Treat warnings in the source as errors" OFF)
option(CMAKE_UNITY_BUILD "Compile several files at a time, which takes half as long from cold" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
set(REPRISE_SANITIZERS "" CACHE STRING "What to give -fsanitize, as the presets do")

if(REPRISE_SANITIZERS)
    add_compile_options(-fsanitize=${REPRISE_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${REPRISE_SANITIZERS})
    add_compile_definitions(REPRISE_SANITIZED _GLIBCXX_ASSERTIONS)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # ccache keeps what uses a precompiled header only if it is told to overlook these two things.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${CCACHE})
    add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold HAS_MOLD)
if(HAS_MOLD AND NOT REPRISE_SANITIZERS)
    add_link_options(-fuse-ld=mold)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Each part is a library of all the C++ under its folder. tests/layers_test.cpp says what it may include.
function(reprise_part name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
    reprise_check_types(${name})
endfunction()

# Parsing these would be most of the work of compiling a file.
set(commonHeaders <algorithm> <array> <atomic> <deque> <filesystem> <functional> <map> <memory> <optional> <span> <string>
                  <unordered_map> <unordered_set> <vector> <fmt/format.h>)

function(reprise_check_types target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${REPRISE_STRICT}>:-Werror>)
    # GCC 12 warns falsely about "text" + std::string (its bug 105651).
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

add_subdirectory(core)
if(REPRISE_SANITIZERS MATCHES address)
    target_sources(reprise_core PRIVATE tests/support/address_sanitizer.cpp)
    target_link_options(reprise_core INTERFACE -Wl,--wrap=__asan_handle_no_return)
endif()
add_subdirectory(history)
add_subdirectory(dwim)
add_subdirectory(masterscope)
add_subdirectory(ide/session)
add_subdirectory(ide/terminal)
add_subdirectory(ide/desktop)
add_subdirectory(resources)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
