# Sets OUT_data to C++ that holds the files, and OUT_function to `embedded_files()`, which gives each by
# its path from BASE, or from the build folder if it is made there.
function(optcheck_embedding out target base)
  set(data "")
  set(entries "")
  foreach(file IN LISTS ARGN)
    cmake_path(IS_PREFIX CMAKE_CURRENT_BINARY_DIR "${file}" is_made)
    if(is_made AND NOT CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
      file(RELATIVE_PATH name "${CMAKE_CURRENT_BINARY_DIR}" "${file}")
    else()
      file(RELATIVE_PATH name "${base}" "${file}")
    endif()
    string(MD5 hash "${target} ${name}")
    set(label "embedded_${hash}")
    string(REGEX REPLACE "([\"\\])" "\\\\\\1" quoted "${file}")
    string(APPEND data "asm(R\"file(.pushsection .rodata\n${label}: .incbin \"${quoted}\"\n"
           "${label}_end: .popsection)file\");\n"
           "extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${label}[], ${label}_end[];\n")
    string(APPEND entries "    {R\"file(${name})file\", {${label}, ${label}_end}},\n")
  endforeach()
  set(${out}_data "#include <string_view>\n#include <vector>\n${data}" PARENT_SCOPE)
  set(${out}_function "const std::vector<std::pair<std::string_view, std::string_view>>& embedded_files() {
  static const std::vector<std::pair<std::string_view, std::string_view>> files{
${entries}  };
  return files;
}" PARENT_SCOPE)
endfunction()

# Adds CODE to the target, as a source that is compiled again when any of the files changes.
function(optcheck_add_embedding target source code)
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${source}")
  file(CONFIGURE OUTPUT "${source}" @ONLY CONTENT "@code@")
  target_sources(${target} PRIVATE "${source}")
  set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${ARGN}"
    SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -fno-lto)
endfunction()

# optcheck_embed(TARGET NAMESPACE BASE FILE…) compiles the files into the target, so that the program
# needs nothing beside it. NAMESPACE::embedded_files() gives them.
function(optcheck_embed target namespace base)
  optcheck_embedding(code ${target} "${base}" ${ARGN})
  optcheck_add_embedding(${target} embedded.cpp
    "${code_data}\nnamespace ${namespace} {\n${code_function}\n}\n" ${ARGN})
endfunction()

# optcheck_ship_theorems(TARGET BASE [FOLDER DIR] [FILES FILE…]) compiles theorem files into the target,
# and every one under the folder, whose claims the program then has.
function(optcheck_ship_theorems target base)
  cmake_parse_arguments(PARSE_ARGV 2 ship "" FOLDER FILES)
  set(files "")
  if(ship_FOLDER)
    cmake_path(ABSOLUTE_PATH ship_FOLDER NORMALIZE)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS "${ship_FOLDER}/*.thm")
  endif()
  list(FILTER files EXCLUDE REGEX "/\\.[^/]*$")
  foreach(file IN LISTS ship_FILES)
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    list(APPEND files "${file}")
  endforeach()
  list(REMOVE_DUPLICATES files)
  optcheck_embedding(code ${target} "${base}" ${files})
  optcheck_add_embedding(${target} ${target}-theorems.cpp "${code_data}
namespace optcheck::properties::detail::thm {
bool ship(const std::vector<std::pair<std::string_view, std::string_view>>& files);
namespace {
${code_function}
[[maybe_unused]] const bool shipped = ship(embedded_files());
}
}
" ${files})
endfunction()
