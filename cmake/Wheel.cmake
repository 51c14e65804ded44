# The Python wheel, which scikit-build-core packs: the package, the program, and a copy of libweir-c.so that needs only
# the libraries of C, C++, zlib and bzip2.

function(weir_install_wheel build_folder)
  install(FILES ${build_folder}/libweir-wheel.so RENAME libweir-c.so.${PROJECT_VERSION_MAJOR} DESTINATION weir)
  install(PROGRAMS ${build_folder}/weir DESTINATION ${SKBUILD_SCRIPTS_DIR})
  install(FILES ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/NOTICE DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
  install(FILES ${PROJECT_SOURCE_DIR}/CHANGELOG.md DESTINATION ${SKBUILD_METADATA_DIR})
endfunction()

# The wheel may take its files from a build of this checkout that exists, so that nothing is compiled twice.
if(WEIR_WHEEL_FROM)
  cmake_path(ABSOLUTE_PATH WEIR_WHEEL_FROM BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE folder)
  add_custom_target(weir-wheel COMMAND ${CMAKE_COMMAND} --build ${folder} --target weir-wheel VERBATIM)
  weir_install_wheel(${folder})
  return()
endif()

add_library(weir-wheel SHARED EXCLUDE_FROM_ALL ${WEIR_C_OBJECTS} ${plain_threads})
weir_compile_options(weir-wheel)
set_target_properties(weir-wheel PROPERTIES LINK_DEPENDS ${WEIR_C_EXPORTS})
target_include_directories(weir-wheel PRIVATE $<TARGET_PROPERTY:weir,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(weir-wheel PRIVATE $<TARGET_FILE:weir> bz2 z)
target_link_options(weir-wheel PRIVATE LINKER:--version-script=${WEIR_C_EXPORTS} LINKER:--gc-sections
                    LINKER:--no-undefined -s -pthread)
add_dependencies(weir-wheel weir weir-cli)
if(SKBUILD AND PROJECT_IS_TOP_LEVEL)
  weir_install_wheel(${PROJECT_BINARY_DIR})
endif()
