# Compiles through ccache, where that is installed. The sloppiness lets it work with GCC's precompiled headers, though
# files that use one are cached for each checkout apart. It does not work with those of Clang.
#
# The depend mode compares headers byte for byte. Without it, ccache ignores a changed comment and returns the old
# precompiled header, in which `#pragma once` no longer recognises the file. The namespace keeps out entries that were
# stored in another mode.

find_program(WEIR_CCACHE ccache)
if(WEIR_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 CCACHE_INODECACHE=1
      CCACHE_DEPEND=1 CCACHE_NAMESPACE=weir
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${WEIR_CCACHE})
endif()
