# CPack runs this on the staged files. Debian wants manual pages compressed, and all licences in one file.

set(share ${CPACK_TEMPORARY_DIRECTORY}/weir/usr/share)
if(CPACK_GENERATOR STREQUAL "DEB")
  execute_process(COMMAND gzip -9n ${share}/man/man1/weir.1 COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat LICENSE NOTICE WORKING_DIRECTORY ${share}/doc/weir
                  OUTPUT_FILE ${share}/doc/weir/copyright COMMAND_ERROR_IS_FATAL ANY)
endif()
