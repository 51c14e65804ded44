# What `cmake --install` gives: the programs, the libraries, the headers, the files by which CMake and pkg-config find
# them, the schemas, the shell completion and the manual.

if(NOT WEIR_INSTALL)
  return()
endif()
include(CMakePackageConfigHelpers)

install(TARGETS weir-cli)
if(TARGET weir-mpi)
  install(TARGETS weir-mpi COMPONENT mpi)
endif()
install(TARGETS ${WEIR_LIBRARIES} weir-commands EXPORT weir INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(layer IN LISTS WEIR_LAYERS ITEMS cli)
  # models/include/weir/c.h is only a link, at the path from which the pinned tests/api/c_exports.sh reads the header.
  install(DIRECTORY ${layer}/include/ TYPE INCLUDE REGEX "models/include/weir/c.h$" EXCLUDE)
endforeach()

# The libraries name their few dependencies as plain link flags, so that the exported targets are the whole package.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/weir)
install(EXPORT weir NAMESPACE weir:: FILE weir-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/weir-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/weir-config-version.cmake DESTINATION ${package_folder})

# Its paths start from the file's own folder, so that an installation can be moved.
function(weir_install_pkg_config name description requires libraries)
  file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  string(REGEX REPLACE "/$" "" to_prefix ${to_prefix})
  cmake_path(APPEND libdir [[${prefix}]] ${CMAKE_INSTALL_LIBDIR})
  cmake_path(APPEND includedir [[${prefix}]] ${CMAKE_INSTALL_INCLUDEDIR})
  configure_file(packaging/weir.pc.in packaging/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/packaging/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
weir_install_pkg_config(weir "${PROJECT_DESCRIPTION}, for C++20" ""
                        "-lweir -ltbb -lbz2 -lz -pthread")
weir_install_pkg_config(weir-exact "Weir's proofs in rational arithmetic" weir "-lweir-exact -lgmp")
weir_install_pkg_config(weir-cli "Weir's command line, for a program with plug-ins" weir-exact -lweir-cli)
weir_install_pkg_config(weir-c "Weir's C interface" "" -lweir-c)

install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/weir FILES_MATCHING PATTERN *.json)
set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/weir)
install(FILES README.md CHANGELOG.md CONTRIBUTING.md LICENSE NOTICE DESTINATION ${doc_folder})
install(DIRECTORY docs examples DESTINATION ${doc_folder} PATTERN __pycache__ EXCLUDE)
# The texts that NOTICE cites.
foreach(licence Apache-2.0 GPL-3 LGPL-2.1 LGPL-3 MPL-2.0)
  install(FILES /usr/share/common-licenses/${licence} DESTINATION ${doc_folder}/licenses OPTIONAL)
endforeach()
install(FILES /usr/share/doc/libc6/copyright RENAME glibc DESTINATION ${doc_folder}/licenses OPTIONAL)

# The manual page and the completion are written by a program, which a cross build cannot run.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_executable(weir-describe packaging/describe.cpp)
  weir_compile_options(weir-describe)
  target_link_libraries(weir-describe PRIVATE weir::cli)
  foreach(file weir.1 weir.bash)
    add_custom_command(OUTPUT packaging/${file} DEPENDS weir-describe packaging/${file}.in VERBATIM
                       COMMAND weir-describe ${PROJECT_SOURCE_DIR}/packaging/${file}.in packaging/${file})
  endforeach()
  add_custom_target(weir-manual ALL DEPENDS packaging/weir.1 packaging/weir.bash)
  install(FILES ${PROJECT_BINARY_DIR}/packaging/weir.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES ${PROJECT_BINARY_DIR}/packaging/weir.bash RENAME weir OPTIONAL
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
