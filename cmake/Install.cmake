# What `cmake --install` gives: the program, the libraries, the headers and a package for find_package(weir).

if(NOT WEIR_INSTALL)
  return()
endif()
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/weir)
install(TARGETS weir-cli)
if(TARGET weir-mpi)
  install(TARGETS weir-mpi)
endif()
install(TARGETS ${WEIR_LIBRARIES} weir-commands EXPORT weir INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(layer IN LISTS WEIR_LAYERS ITEMS cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${layer}/include)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/${layer}/include/ TYPE INCLUDE)
  endif()
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)

# The libraries name their few dependencies as plain link flags, so that the exported targets are the whole package.
install(EXPORT weir NAMESPACE weir:: FILE weir-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/weir-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/weir-config-version.cmake DESTINATION ${package_folder})
