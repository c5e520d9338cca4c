# All that the proof of a claim in its strict form rests on. It links nothing of ours.
add_library(optcheck_kernel STATIC)
target_include_directories(optcheck_kernel PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(optcheck_kernel PRIVATE PkgConfig::OPTCHECK_MPFR)
optcheck_open_late(optcheck_kernel flint)
target_compile_options(optcheck_kernel PRIVATE ${light_optimisation})
optcheck_group(optcheck_kernel kernel *.cpp)
# FLINT's headers define macros with common names.
set_source_files_properties(polynomial.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
