# Flags for this project's own targets. They never reach a user's.
function(autoboot_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${AUTOBOOT_WERROR}>:-Werror>)
  # GCC 12 reports overlapping copies inside std::string that are not there (GCC bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # GCC 16 takes std::optional's reset to read an object that is not there. It stays a warning.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    target_compile_options(${target} PRIVATE -Wno-error=maybe-uninitialized)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
endfunction()
