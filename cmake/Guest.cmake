# Weir inside another project, by FetchContent or add_subdirectory. All that is set here ends with Weir's folder.

if(PROJECT_IS_TOP_LEVEL)
  return()
endif()

# Build only what the host links.
if(NOT WEIR_INSTALL AND NOT WEIR_BUILD_TESTS AND NOT WEIR_BUILD_BENCHMARKS)
  set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# A host that chooses neither a build type nor a level of optimisation still gets a fast solver.
get_directory_property(host_options COMPILE_OPTIONS)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT "${CMAKE_CXX_FLAGS};${host_options}" MATCHES "(^|[ ;:])-O")
  string(APPEND CMAKE_CXX_FLAGS " -O2 -DNDEBUG")
elseif(CMAKE_BUILD_TYPE STREQUAL "Debug")
  message(STATUS "Weir follows the build type Debug, and will be many times slower than in Release")
endif()

# Weir computes with infinities and relies on the order of its sums, so it would answer wrongly under -ffast-math.
string(TOUPPER "${CMAKE_BUILD_TYPE}" host_type)
if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_FLAGS_${host_type}} ${host_options}" MATCHES "-Ofast|-math")
  add_compile_options(-fno-fast-math)
endif()
