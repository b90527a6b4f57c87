find_package(Catch2 REQUIRED)
add_library(autoboot_catch STATIC support/catch_main.cpp)
target_compile_features(autoboot_catch PUBLIC cxx_std_20)
target_compile_options(autoboot_catch PRIVATE -O0)
target_include_directories(autoboot_catch PUBLIC support)
target_link_libraries(autoboot_catch PUBLIC Catch2::Catch2)

# A test that cannot run prints "skipped: " with the reason, and ends with status 77. To make that a failure, CTest is
# told to look for a status that no process has.
option(AUTOBOOT_FORBID_SKIPS "Count a test that cannot run as failed" OFF)
if(AUTOBOOT_FORBID_SKIPS)
  set(skip_status 256)
else()
  set(skip_status 77)
endif()

function(autoboot_skipped_test name reason)
  add_test(NAME ${name} COMMAND sh -c [[echo "skipped: $0: $1" && exit 77]] ${name} ${reason})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${skip_status})
endfunction()

# Each Catch2 case of the program is a test of CTest, so that a skip hides nothing that ran.
function(autoboot_test_cases target label)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}_cases.cmake)
  file(GENERATE OUTPUT ${script} CONTENT "include([[${PROJECT_SOURCE_DIR}/tests/support/add_cases.cmake]])
add_cases([[$<TARGET_FILE:${target}>]] ${label} ${Catch2_VERSION_MAJOR} ${skip_status})\n")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${script})
endfunction()

foreach(layer numeric group tensor crossing blocks program backend study io laws command)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  autoboot_program(test_${layer} test_${layer} ${sources})
  target_link_libraries(test_${layer} PRIVATE autoboot_catch)
  # The time goes into the library, so the tests themselves are compiled quickly.
  target_compile_options(test_${layer} PRIVATE -O0)
  target_compile_definitions(test_${layer} PRIVATE
    AUTOBOOT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" AUTOBOOT_SDPB_DATA="${AUTOBOOT_SDPB_DATA}")
  autoboot_test_cases(test_${layer} ${layer})
endforeach()

if(TARGET test_command)
  add_dependencies(test_command autoboot_command)
  target_compile_definitions(test_command PRIVATE AUTOBOOT_COMMAND="$<TARGET_FILE:autoboot_command>")
endif()

foreach(example IN LISTS autoboot_examples)
  add_test(NAME ${example} COMMAND ${example})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS *.cmake)
foreach(script IN LISTS scripts)
  include(${script})
endforeach()
