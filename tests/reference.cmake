if(AUTOBOOT_DOXYGEN)
  add_test(NAME reference
           COMMAND python3 ${CMAKE_CURRENT_LIST_DIR}/reference.py ${AUTOBOOT_DOXYGEN} ${PROJECT_SOURCE_DIR})
else()
  autoboot_skipped_test(reference "Doxygen is missing")
endif()
