# An object library, because nothing refers to a claim: it registers itself.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(optcheck_theorems OBJECT ${sources})
target_link_libraries(optcheck_theorems PUBLIC optcheck::properties)
optcheck_ship_theorems(optcheck_theorems "${PROJECT_SOURCE_DIR}" FOLDER "${CMAKE_CURRENT_SOURCE_DIR}")
target_precompile_headers(optcheck_theorems PRIVATE "${PROJECT_SOURCE_DIR}/properties/theorem.hpp")
# A claim only calls compiled code, so optimising it further buys nothing but build time.
target_compile_options(optcheck_theorems PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)

# The same, for a course's own checker.
add_library(optcheck_lectures STATIC $<TARGET_OBJECTS:optcheck_theorems>)
add_library(optcheck::lectures ALIAS optcheck_lectures)
set_target_properties(optcheck_lectures PROPERTIES LINKER_LANGUAGE CXX)
