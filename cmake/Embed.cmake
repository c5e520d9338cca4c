# optcheck_embed(TARGET NAMESPACE BASE FILE…) compiles the files into the target, so that the program
# needs nothing beside it. NAMESPACE::embedded_files() gives each by its path from BASE, or from the
# build folder if it is made there.
function(optcheck_embed target namespace base)
  set(data "")
  set(entries "")
  foreach(file IN LISTS ARGN)
    cmake_path(IS_PREFIX CMAKE_CURRENT_BINARY_DIR "${file}" is_made)
    if(is_made)
      file(RELATIVE_PATH name "${CMAKE_CURRENT_BINARY_DIR}" "${file}")
    else()
      file(RELATIVE_PATH name "${base}" "${file}")
    endif()
    string(MAKE_C_IDENTIFIER "${target}_${name}" label)
    string(APPEND data "asm(R\"(.pushsection .rodata\n${label}: .incbin \"${file}\"\n"
           "${label}_end: .popsection)\");\n"
           "extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${label}[], ${label}_end[];\n")
    string(APPEND entries "    {\"${name}\", {${label}, ${label}_end}},\n")
  endforeach()
  set(source "${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp")
  file(CONFIGURE OUTPUT "${source}" @ONLY CONTENT "#include <string_view>
#include <vector>
${data}
namespace ${namespace} {
const std::vector<std::pair<std::string_view, std::string_view>>& embedded_files() {
  static const std::vector<std::pair<std::string_view, std::string_view>> files{
${entries}  };
  return files;
}
}
")
  target_sources(${target} PRIVATE "${source}")
  set_source_files_properties("${source}" PROPERTIES
    OBJECT_DEPENDS "${ARGN}" SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-lto)
endfunction()
