# A user's project, which .ci/packages builds outside the checkout: with an installed Weir, or given REPOSITORY, with a
# clone in the folder CLONE. That is laid out as a checkout is, so that ccache knows its files.

cmake_minimum_required(VERSION 3.25)
project(host LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(weir GIT_REPOSITORY ${REPOSITORY} GIT_TAG main
                       SOURCE_DIR ${CLONE} BINARY_DIR ${CLONE}/build PATCH_COMMAND mkdir -p build)
  FetchContent_MakeAvailable(weir)
else()
  find_package(weir 1.0 REQUIRED)
endif()

enable_testing()
add_executable(host main.cpp)
target_link_libraries(host PRIVATE weir::weir)
install(TARGETS host)
