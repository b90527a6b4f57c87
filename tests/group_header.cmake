# A small group past the table becomes a descriptor through the header that the command writes.
find_program(AUTOBOOT_GAP_PROGRAM gap)
if(NOT AUTOBOOT_GAP_PROGRAM)
  autoboot_skipped_test(group_header "GAP is missing")
  return()
endif()
set(folder ${CMAKE_CURRENT_BINARY_DIR}/group_header)
file(CONFIGURE OUTPUT ${folder}/use.cpp CONTENT [[
#include "group.hpp"
using G = autoboot::SmallGroup<168, 42>;
static_assert(G::rep<6>::dimension == 8 && G::rep<2>::reality == autoboot::Reality::complex);
]])
add_test(NAME group_header_is_written COMMAND autoboot_command group "SmallGroup(168,42)" --header ${folder}/group.hpp)
add_test(NAME group_header_compiles COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DAUTOBOOT_PRECOMPILED
         -I${PROJECT_SOURCE_DIR}/include ${folder}/use.cpp)
set_tests_properties(group_header_is_written PROPERTIES FIXTURES_SETUP group_header ENVIRONMENT AUTOBOOT_CACHE=${folder})
set_tests_properties(group_header_compiles PROPERTIES FIXTURES_REQUIRED group_header)
