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
set(REPRISE_SANITIZERS "" CACHE STRING "What to give -fsanitize, as the presets do")

if(REPRISE_SANITIZERS)
    add_compile_options(-fsanitize=${REPRISE_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${REPRISE_SANITIZERS})
    add_compile_definitions(REPRISE_SANITIZED _GLIBCXX_ASSERTIONS)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Each part is a library of all the C++ under its folder. What it links is all that it may know.
function(reprise_part name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
    reprise_check_types(${name})
endfunction()

function(reprise_check_types target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${REPRISE_STRICT}>:-Werror>)
    # GCC 12 warns falsely about "text" + std::string (its bug 105651).
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

add_subdirectory(core)
add_subdirectory(history)
add_subdirectory(dwim)
add_subdirectory(masterscope)
add_subdirectory(ide/session)
add_subdirectory(ide/terminal)
add_subdirectory(ide/desktop)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
