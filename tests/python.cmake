# Each file of tests/python/ is one test, under pytest.
file(GLOB files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/python/test_*.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "^test_" python_ name ${name})
  if(NOT TARGET autoboot_python)
    autoboot_skipped_test(${name} "the Python package is not built, which takes -DAUTOBOOT_PYTHON=ON and pybind11")
    continue()
  endif()
  add_test(NAME ${name} COMMAND $<TARGET_PROPERTY:autoboot_python,AUTOBOOT_INTERPRETER> -B
           ${CMAKE_CURRENT_LIST_DIR}/python/run.py ${file})
  set_tests_properties(${name} PROPERTIES LABELS python SKIP_RETURN_CODE ${skip_status} TIMEOUT 600 ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;AUTOBOOT_COMMAND=$<TARGET_FILE:autoboot_command>")
endforeach()
