cmake_minimum_required(VERSION 3.25)
project(harq VERSION 0.1.0 DESCRIPTION "A HARQ-ACK oracle for 5G NR" LANGUAGES CXX C)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(HARQ_BUILD_TESTS "Build the tests" OFF)
option(HARQ_FUZZ "Build the fuzz targets; needs Clang" OFF)
option(HARQ_WERROR "Make warnings errors" OFF)

find_package(Protobuf REQUIRED) # Debian has no CONFIG package for it
find_package(absl CONFIG REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RE2 REQUIRED IMPORTED_TARGET re2)

add_subdirectory(proto)

# Generated code is above this line, so only ours is held to these.
add_compile_options(-Wall -Wextra $<$<BOOL:${HARQ_WERROR}>:-Werror>)
include_directories(${PROJECT_SOURCE_DIR})

add_subdirectory(core)
add_subdirectory(server)
add_subdirectory(client/cli)
include(cmake/install.cmake)
include(cmake/package.cmake)
if(HARQ_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HARQ_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
