cmake_minimum_required(VERSION 3.25)
project(lazy LANGUAGES CXX)

find_package(weir REQUIRED)
add_executable(lazy lazy.cpp)
target_link_libraries(lazy PRIVATE weir::cli)
