# Writes methods_found_in_headers() to OUT. A header lib/optcheck/methods/NAME.hpp that defines
# `Iterates<T> NAME(…)` thereby lets a theorem file say `library x = NAME(…)`.
function(optcheck_find_methods out)
  file(READ "${PROJECT_SOURCE_DIR}/properties/claims/implementation.hpp" members)
  file(GLOB headers CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/lib/optcheck/methods/*.hpp")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(includes "")
  set(routines "")
  foreach(header IN LISTS headers)
    cmake_path(GET header STEM name)
    file(READ "${header}" text)
    if(text MATCHES "Iterates<T>[ \r\n]+${name}\\(" AND NOT members MATCHES " ${name};")
      set(argument "@")
      if(text MATCHES "class Start")
        set(argument "Vector<@>")
      endif()
      string(REPLACE @ double in_double "optcheck::${name}<${argument}>")
      string(REPLACE @ Real precise "optcheck::${name}<${argument}>")
      string(APPEND includes "#include <optcheck/methods/${name}.hpp>\n")
      string(APPEND routines "\n    routine_of(\"${name}\", &${in_double}, &${precise}),")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT "${out}" @ONLY CONTENT [[#include "properties/routines/signature.hpp"
@includes@
namespace optcheck::properties::detail {
std::vector<Routine> methods_found_in_headers() {
  return {@routines@};
}
}
]])
endfunction()
