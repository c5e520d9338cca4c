# optcheck_open_late(TARGET NAME VERSION)
# For a library that is not linked but opened when it is needed: see properties/io/late_library.hpp.
# Defines OPTCHECK_NAME as the file to open, which a user has without the library's headers.
function(optcheck_open_late target name version)
  find_library(OPTCHECK_${name}_LIBRARY ${name} REQUIRED)
  string(TOUPPER ${name} macro)
  target_compile_definitions(${target} PRIVATE OPTCHECK_${macro}="${OPTCHECK_${name}_LIBRARY}.${version}")
endfunction()
