# optcheck_add_checker(NAME [LECTURES] SOURCE…)
#
# Builds a program with all of optcheck's commands over the claims in the sources, which are C++ or
# theorem files, and in every theorem file under the folder `theorems`; and with LECTURES over
# optcheck's own as well. Each claim becomes a ctest test.
include("${CMAKE_CURRENT_LIST_DIR}/Embed.cmake")

function(optcheck_add_checker name)
  cmake_parse_arguments(PARSE_ARGV 1 checker LECTURES "" SOURCES)
  set(sources ${checker_SOURCES} ${checker_UNPARSED_ARGUMENTS})
  set(stated ${sources})
  list(FILTER stated INCLUDE REGEX "\\.thm$")
  list(FILTER sources EXCLUDE REGEX "\\.thm$")
  add_executable(${name} ${sources})
  optcheck_ship_theorems(${name} "${PROJECT_SOURCE_DIR}"
    FOLDER "${CMAKE_CURRENT_SOURCE_DIR}/theorems" FILES ${stated})
  if(checker_LECTURES)
    # Nothing refers to a claim, so the linker must be told to keep them.
    target_link_libraries(${name} PRIVATE -Wl,--whole-archive optcheck::lectures -Wl,--no-whole-archive)
  endif()
  target_link_libraries(${name} PRIVATE optcheck::cli)
  target_compile_options(${name} PRIVATE -ffp-contract=off "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
  if(sources)
    target_precompile_headers(${name} PRIVATE <properties/theorem.hpp>)
  endif()
  set_target_properties(${name} PROPERTIES CXX_SCAN_FOR_MODULES OFF)

  # The list is asked of the program, so a duplicate id stops the build.
  set(tests "${CMAKE_CURRENT_BINARY_DIR}/${name}-tests.cmake")
  add_custom_command(TARGET ${name} POST_BUILD
    COMMAND ${name} list --ctest "${tests}" BYPRODUCTS "${tests}" VERBATIM)
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${tests}")
endfunction()
