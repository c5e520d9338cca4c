add_library(optcheck_properties STATIC)
add_library(optcheck::properties ALIAS optcheck_properties)
optcheck_group(optcheck_properties problems problems/*.cpp)
optcheck_group(optcheck_properties proofs proofs/*.cpp)
optcheck_group(optcheck_properties programs programs/*.cpp bounds/*.cpp files/*.cpp)
optcheck_group(optcheck_properties language language/*.cpp)
optcheck_group(optcheck_properties kernel kernel/*.cpp)
# FLINT's headers define macros with common names.
set_source_files_properties(kernel/polynomial.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
optcheck_group(optcheck_properties prover prover/*.cpp)
optcheck_group(optcheck_properties engine data/*.cpp engine/*.cpp io/*.cpp)

target_include_directories(optcheck_properties PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
target_link_libraries(optcheck_properties
  PUBLIC optcheck::lib Boost::headers PkgConfig::OPTCHECK_MPFR fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE rapidcheck $<BUILD_INTERFACE:taocpp::pegtl> PkgConfig::OPTCHECK_NLOPT
    optcheck::flint optcheck::qd optcheck::lapack optcheck::blas)
# GCC would load a Number's two halves as one, just after storing them apart, which stalls.
target_compile_options(optcheck_properties PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

# The innermost loop of every check. It is one unit, with room to inline, which saves an eighth of its time.
add_library(optcheck_sampling OBJECT)
optcheck_group(optcheck_sampling sampling arithmetic/*.cpp claims/*.cpp sampling/*.cpp)
target_include_directories(optcheck_sampling PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(optcheck_sampling PRIVATE
  optcheck::lib Boost::headers PkgConfig::OPTCHECK_MPFR fmt::fmt nlohmann_json::nlohmann_json)
target_compile_options(optcheck_sampling PRIVATE -fno-math-errno "$<$<CXX_COMPILER_ID:GNU>:-fno-plt;\
-fno-tree-slp-vectorize;--param=inline-unit-growth=150;--param=max-inline-insns-auto=60>")
target_sources(optcheck_properties PRIVATE $<TARGET_OBJECTS:optcheck_sampling>)

if(NOT OPTCHECK_UNITY)
  file(GLOB plain_sources data/*.cpp engine/*.cpp io/*.cpp)
  set_source_files_properties(${plain_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  target_precompile_headers(optcheck_properties PRIVATE arithmetic/real.hpp)
endif()
