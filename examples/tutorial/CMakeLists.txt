cmake_minimum_required(VERSION 3.25)
project(tutorial LANGUAGES CXX)

find_package(weir REQUIRED)
foreach(name IN ITEMS lazy lots)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE weir::cli)
endforeach()
