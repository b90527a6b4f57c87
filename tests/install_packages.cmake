add_test(NAME homebrew_packages COMMAND ${CMAKE_CURRENT_LIST_DIR}/install_packages.sh ${PROJECT_SOURCE_DIR}/tools)
