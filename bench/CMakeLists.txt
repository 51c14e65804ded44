# One program for each source file: bench/factor.cpp gives bench-factor. Helpers that they share are in bench/support.

find_package(benchmark REQUIRED)
find_path(WEIR_KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(WEIR_KLU_LIBRARY klu REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)

# The comparisons with LEMON, lemon_*.cpp, are built only where its headers are installed.
find_path(WEIR_LEMON_INCLUDE_DIR lemon/smart_graph.h)
find_library(WEIR_LEMON_LIBRARY lemon)
if(NOT WEIR_LEMON_INCLUDE_DIR OR NOT WEIR_LEMON_LIBRARY)
  list(FILTER sources EXCLUDE REGEX "/lemon_[^/]*$")
endif()

foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE "_" "-" name bench-${name})
  add_executable(${name} ${source})
  weir_compile_options(${name})
  target_include_directories(${name} SYSTEM PRIVATE ${WEIR_KLU_INCLUDE_DIR})
  target_link_libraries(${name} PRIVATE weir::weir benchmark::benchmark ${WEIR_KLU_LIBRARY})
  if(name MATCHES "^bench-lemon-")
    target_include_directories(${name} SYSTEM PRIVATE ${WEIR_LEMON_INCLUDE_DIR})
    target_link_libraries(${name} PRIVATE ${WEIR_LEMON_LIBRARY})
  endif()
endforeach()
