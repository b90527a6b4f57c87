# Every snippet of the manual runs. docs/testing.md describes how.
set(scripts_dir ${CMAKE_CURRENT_LIST_DIR}/manual)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)

add_custom_command(OUTPUT manual_snippets.cpp
  COMMAND python3 -B ${scripts_dir}/gather.py manual_snippets.cpp ${pages}
  DEPENDS ${pages} ${scripts_dir}/gather.py ${scripts_dir}/pages.py
  COMMENT "Gathering the manual's C++ snippets" VERBATIM)
autoboot_program(manual_snippets manual_snippets ${CMAKE_CURRENT_BINARY_DIR}/manual_snippets.cpp)
target_compile_options(manual_snippets PRIVATE -O0 -Wno-unused-variable -Wno-unused-but-set-variable)

set(python python3)
if(TARGET autoboot_python)
  get_target_property(python autoboot_python AUTOBOOT_INTERPRETER)
endif()

foreach(page IN LISTS pages)
  cmake_path(GET page STEM name)
  add_test(NAME manual_${name}
           COMMAND ${python} -B ${scripts_dir}/run.py ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${page})
  set_tests_properties(manual_${name} PROPERTIES LABELS manual SKIP_RETURN_CODE ${skip_status}
                       ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endforeach()
add_test(NAME manual_check_can_fail
         COMMAND python3 -B ${scripts_dir}/check_itself.py ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
set_tests_properties(manual_check_can_fail PROPERTIES LABELS manual)
