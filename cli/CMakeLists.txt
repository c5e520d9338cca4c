# With main(), so that a checker is this library and some claims.
add_library(optcheck_cli STATIC)
add_library(optcheck::cli ALIAS optcheck_cli)
optcheck_group(optcheck_cli cli *.cpp arguments/*.cpp latex/*.cpp output/*.cpp report/*.cpp)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(optcheck_cli PUBLIC optcheck::properties
  PRIVATE optcheck_grading $<BUILD_INTERFACE:CLI11::CLI11> pugixml::pugixml)
target_compile_definitions(optcheck_cli PRIVATE OPTCHECK_DOUBLE_ONLY OPTCHECK_VERSION="${PROJECT_VERSION}")
target_compile_options(optcheck_cli PRIVATE ${light_optimisation})

file(GLOB assets CONFIGURE_DEPENDS assets/*)
optcheck_embed(optcheck_cli optcheck::cli::detail "${CMAKE_CURRENT_SOURCE_DIR}/assets" ${assets})

add_executable(optcheck)
target_link_libraries(optcheck PRIVATE ${allocator} optcheck_inner_loops optcheck_theorems optcheck_cli)
target_link_options(optcheck PRIVATE -Wl,-z,now) # Or each worker would look its symbols up anew.
add_dependencies(optcheck optcheck_lectures) # So that whatever builds the program can be installed.
set_target_properties(optcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# The claims' tests, until Catch2's program for them is built.
if(OPTCHECK_TESTS)
  add_custom_command(TARGET optcheck POST_BUILD COMMAND optcheck list --ctest claims.cmake
    BYPRODUCTS claims.cmake VERBATIM)
endif()
