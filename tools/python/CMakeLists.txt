# The Python package. It is put together in python/autoboot/ of the build directory, from where it can be imported.
if(SKBUILD)
  set(needed REQUIRED)
endif()
find_package(Python 3.11 ${needed} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 CONFIG ${needed})
endif()
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(WARNING "The Python package is left out, and its tests are skipped: it needs Python 3.11 and pybind11 2.10")
  return()
endif()
foreach(package tomlplusplus nlohmann_json pugixml)
  find_package(${package} REQUIRED)
endforeach()

set_target_properties(autoboot_precompiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
# Without this, GCC would inline none of the library's functions into each other.
target_compile_options(autoboot_precompiled PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

set(package_dir ${PROJECT_BINARY_DIR}/python/autoboot)
file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
Python_add_library(autoboot_python MODULE WITH_SOABI ${sources})
target_link_libraries(autoboot_python PRIVATE autoboot::precompiled pybind11::headers)
autoboot_warnings(autoboot_python)
set_target_properties(autoboot_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package_dir}
  CXX_VISIBILITY_PRESET hidden UNITY_BUILD ${AUTOBOOT_UNITY} INSTALL_RPATH_USE_LINK_PATH ON
  AUTOBOOT_INTERPRETER ${Python_EXECUTABLE})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # The library's calls of itself are then direct, and cannot reach another module's copy of it.
  target_link_options(autoboot_python PRIVATE LINKER:--exclude-libs,ALL)
endif()
if(AUTOBOOT_TESTS)
  # Quick to compile. The linker takes these copies of inline functions for the library too, so do not time this module.
  target_compile_options(autoboot_python PRIVATE -O0)
endif()

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/autoboot
     autoboot/*.py autoboot/*.pyi autoboot/py.typed)
file(MAKE_DIRECTORY ${package_dir})
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/autoboot/${file} ${package_dir}/${file} SYMBOLIC)
endforeach()

# pip installs the Python files itself; see pyproject.toml.
if(SKBUILD)
  install(TARGETS autoboot_python DESTINATION autoboot)
endif()
