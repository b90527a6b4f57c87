if(NOT AUTOBOOT_INSTALL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/autoboot)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY include/autoboot TYPE INCLUDE)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY ${PROJECT_BINARY_DIR}/reference TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC)
install(TARGETS autoboot EXPORT autoboot-targets)
install(EXPORT autoboot-targets NAMESPACE autoboot:: DESTINATION ${package_dir})
set(pkgconfig_files autoboot.pc)

# The command is built from the precompiled library, so that comes with it at no cost.
if(TARGET autoboot_command)
  set_target_properties(autoboot_precompiled PROPERTIES EXPORT_NAME precompiled EXCLUDE_FROM_ALL FALSE)
  install(TARGETS autoboot_command)
  # The links are relative, so that the prefix may be moved.
  file(RELATIVE_PATH command ${CMAKE_INSTALL_FULL_LIBEXECDIR}/autoboot ${CMAKE_INSTALL_FULL_BINDIR}/autoboot)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/installed_links)
  foreach(name IN LISTS autoboot_drop_ins)
    file(CREATE_LINK ${command} ${PROJECT_BINARY_DIR}/installed_links/${name} SYMBOLIC)
  endforeach()
  install(DIRECTORY ${PROJECT_BINARY_DIR}/installed_links/ DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/autoboot)
  install(TARGETS autoboot_precompiled EXPORT autoboot-precompiled-targets)
  install(EXPORT autoboot-precompiled-targets NAMESPACE autoboot:: DESTINATION ${package_dir})
  list(APPEND pkgconfig_files autoboot-precompiled.pc)
endif()

configure_package_config_file(cmake/autoboot-config.cmake.in autoboot-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(autoboot-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/autoboot-config.cmake ${PROJECT_BINARY_DIR}/autoboot-config-version.cmake
              cmake/dependencies.cmake DESTINATION ${package_dir})

# Paths are relative to the .pc file, so that the prefix may be chosen at install time.
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name IN LISTS pkgconfig_files)
  configure_file(cmake/${name}.in ${name} @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name} DESTINATION ${pkgconfig_dir})
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The autoboot project")
  set(CPACK_PACKAGE_DESCRIPTION "A C++ library and a command that go from a group and operators to bounds and islands.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4), libboost-dev (>= 1.74), libfmt-dev (>= 9), libgmp-dev, \
libmpfr-dev, libtomlplusplus-dev, nlohmann-json3-dev, libpugixml-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "sdpb, gap-core, gap-smallgrp")
  include(CPack)
endif()
