# The Python package. It is plain source over libweir-c.so, so there is nothing to build.

if(WEIR_INSTALL)
  set(WEIR_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING "Folder of the Python package, under the prefix")
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/python/weir DESTINATION ${WEIR_INSTALL_PYTHONDIR} PATTERN __pycache__ EXCLUDE)
endif()

# Python cannot load a library that was built with a sanitizer.
if(WEIR_BUILD_TESTS AND NOT WEIR_SANITIZE)
  # Debian's SciPy and PuLP belong to the system's Python, which need not be the first on the PATH.
  find_program(WEIR_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with SciPy, PuLP and jsonschema")
  file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/python/*_test.py
       ${PROJECT_SOURCE_DIR}/tests/api/*_test.py ${PROJECT_SOURCE_DIR}/examples/*.py)
  foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    string(REGEX REPLACE "_test$" "" test python-${name})
    add_test(NAME ${test} COMMAND ${WEIR_PYTHON} -B ${script} --buffer)
    set_property(TEST ${test} PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/python
                 WEIR_LIBRARY=$<TARGET_SONAME_FILE:weir-c>)
    # A test that needs a tool which this Python lacks is skipped. .ci/python runs those.
    set_property(TEST ${test} PROPERTY SKIP_RETURN_CODE 77)
  endforeach()
endif()
