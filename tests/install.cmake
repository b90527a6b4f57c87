option(AUTOBOOT_INSTALL_TESTS "Test installing, packaging and cross-compiling, which takes minutes" ON)
if(NOT AUTOBOOT_INSTALL_TESTS OR NOT AUTOBOOT_INSTALL)
  return()
endif()
set(AUTOBOOT_AARCH64_ROOT "" CACHE PATH "GMP and MPFR for aarch64, as tools/aarch64-root unpacks them")

foreach(name package deb fetch_content headers host aarch64)
  if(APPLE AND name MATCHES "deb|headers|host|aarch64")
    autoboot_skipped_test(install_${name} "it needs the compilers and tools of Linux")
    continue()
  endif()
  add_test(NAME install_${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/${name}.sh)
  set_tests_properties(install_${name} PROPERTIES LABELS install SKIP_RETURN_CODE ${skip_status} ENVIRONMENT
    "SOURCE=${PROJECT_SOURCE_DIR};BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS};\
AARCH64_ROOT=${AUTOBOOT_AARCH64_ROOT}")
endforeach()
# Both write the build tree's install manifest.
set_tests_properties(install_package install_deb PROPERTIES RESOURCE_LOCK install_manifest)
