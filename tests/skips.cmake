add_executable(skip_cases skips/cases.cpp)
target_link_libraries(skip_cases PRIVATE autoboot_catch)
autoboot_warnings(skip_cases)
add_test(NAME skips_are_reported COMMAND ${CMAKE_CURRENT_LIST_DIR}/skips/check.sh $<TARGET_FILE:skip_cases>
         ${Catch2_VERSION_MAJOR} ${CMAKE_CTEST_COMMAND})
