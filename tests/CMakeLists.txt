find_package(Catch2 REQUIRED)
add_library(autoboot_catch STATIC support/catch_main.cpp)
target_compile_features(autoboot_catch PUBLIC cxx_std_20)
target_compile_options(autoboot_catch PRIVATE -O0)
target_include_directories(autoboot_catch PUBLIC support)
target_link_libraries(autoboot_catch PUBLIC Catch2::Catch2)

foreach(layer numeric group tensor crossing blocks program backend study io command)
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
  add_test(NAME ${layer} COMMAND test_${layer})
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
