file(GLOB sources CONFIGURE_DEPENDS *.cpp output/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(optcheck_cli STATIC ${sources})
set_target_properties(optcheck_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(optcheck_cli PUBLIC optcheck::properties PRIVATE CLI11::CLI11 pugixml::pugixml)
target_compile_definitions(optcheck_cli PRIVATE OPTCHECK_VERSION="${PROJECT_VERSION}")
# Nothing here runs for long, and CLI11 is slow to optimise.
target_compile_options(optcheck_cli PRIVATE -O0)

add_executable(optcheck main.cpp)
target_link_libraries(optcheck PRIVATE optcheck_theorems optcheck_cli)
set_target_properties(optcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
