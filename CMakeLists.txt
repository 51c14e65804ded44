cmake_minimum_required(VERSION 3.25)
project(weir VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Linear, integer and network optimisation")

option(WEIR_BUILD_TESTS "Build the tests" OFF)
option(WEIR_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(WEIR_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)
set(WEIR_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

include(cmake/Compiler.cmake)
include(cmake/Library.cmake)
add_subdirectory(cli)

if(WEIR_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(WEIR_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
