# optcheck_open_late(TARGET NAME)
# For a library that is opened when it is needed: see properties/kernel/late_function.hpp. Defines
# OPTCHECK_NAME as its file, and notes its Debian package, which no scan of the program would find.
function(optcheck_open_late target name)
  find_library(OPTCHECK_${name}_LIBRARY ${name} REQUIRED)
  # Its file with a version is the one that is installed without the headers.
  execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${OPTCHECK_${name}_LIBRARY}" OUTPUT_VARIABLE header)
  if(NOT header MATCHES "SONAME +([^\n]+)")
    message(FATAL_ERROR "${OPTCHECK_${name}_LIBRARY} is no shared library")
  endif()
  cmake_path(REPLACE_FILENAME OPTCHECK_${name}_LIBRARY "${CMAKE_MATCH_1}" OUTPUT_VARIABLE file)
  string(TOUPPER ${name} macro)
  target_compile_definitions(${target} PRIVATE OPTCHECK_${macro}="${file}")
  target_link_libraries(${target} PRIVATE ${CMAKE_DL_LIBS})

  file(REAL_PATH "${file}" file)
  execute_process(COMMAND dpkg-query --search "${file}" OUTPUT_VARIABLE owner ERROR_QUIET)
  if(owner MATCHES "^([^:]+):")
    set_property(GLOBAL APPEND PROPERTY OPTCHECK_LATE_PACKAGES ${CMAKE_MATCH_1})
  endif()
endfunction()
