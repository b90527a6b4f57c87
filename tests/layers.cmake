add_test(NAME layers COMMAND python3 ${CMAKE_CURRENT_LIST_DIR}/layers.py ${PROJECT_SOURCE_DIR}/include)
