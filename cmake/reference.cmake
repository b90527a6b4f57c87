# The target autoboot_reference writes the C++ reference into reference/ in the build directory. It needs Doxygen.
find_program(AUTOBOOT_DOXYGEN doxygen)
if(NOT PROJECT_IS_TOP_LEVEL OR NOT AUTOBOOT_DOXYGEN)
  return()
endif()

file(GLOB public_headers CONFIGURE_DEPENDS include/autoboot/*/*.hpp include/autoboot/backend/sdpb/*.hpp)
add_custom_command(OUTPUT reference/index.html
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${PROJECT_BINARY_DIR}/reference
  COMMAND ${CMAKE_COMMAND} -E env AUTOBOOT_REFERENCE=${PROJECT_BINARY_DIR}/reference ${AUTOBOOT_DOXYGEN} cmake/Doxyfile
  DEPENDS ${public_headers} cmake/Doxyfile docs/reference.md
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
add_custom_target(autoboot_reference ALL DEPENDS reference/index.html)
