# What <autoboot/autoboot.hpp> needs.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt 9 REQUIRED)
find_package(OpenMP COMPONENTS CXX)

foreach(library gmp mpfr)
  if(NOT TARGET autoboot::${library})
    find_path(AUTOBOOT_${library}_INCLUDE_DIR ${library}.h REQUIRED)
    find_library(AUTOBOOT_${library}_LIBRARY ${library} REQUIRED)
    add_library(autoboot::${library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(autoboot::${library} PROPERTIES
      IMPORTED_LOCATION ${AUTOBOOT_${library}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${AUTOBOOT_${library}_INCLUDE_DIR})
  endif()
endforeach()
