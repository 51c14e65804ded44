cmake_minimum_required(VERSION 3.25)
project(weir-lab LANGUAGES CXX)

find_package(weir REQUIRED)
find_path(KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)

add_executable(weir-lab main.cpp)
target_include_directories(weir-lab SYSTEM PRIVATE ${KLU_INCLUDE_DIR})
target_link_libraries(weir-lab PRIVATE weir::cli klu)
