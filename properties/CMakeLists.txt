add_subdirectory(kernel)

add_library(optcheck_properties STATIC)
add_library(optcheck::properties ALIAS optcheck_properties)
target_include_directories(optcheck_properties PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<BUILD_INTERFACE:${forwarding_headers}>")
target_link_libraries(optcheck_properties
  PUBLIC optcheck::lib Boost::headers PkgConfig::OPTCHECK_MPFR fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE rapidcheck $<BUILD_INTERFACE:taocpp::pegtl> PkgConfig::OPTCHECK_NLOPT
    optcheck_kernel optcheck::qd optcheck::unistring)

# The files in which a check or a proof spends its time, by the profiler. Only they are optimised
# for speed, and the templates among them only for double: see arithmetic/scalars.hpp. The linker
# keeps the first copy that it meets of a template, so our programs name these objects first.
add_library(optcheck_inner_loops OBJECT)
set(plain_loops arithmetic/kernels.cpp claims/ledger.cpp data/dice.cpp data/instance.cpp
  data/source.cpp)
optcheck_group(optcheck_inner_loops numerics ${plain_loops}
  arithmetic/magnitude.cpp arithmetic/number.cpp arithmetic/point.cpp arithmetic/svd.cpp
  claims/check.cpp claims/implementation.cpp functions/smooth.cpp
  sampling/case.cpp sampling/choices.cpp sampling/examiner.cpp sampling/free_values.cpp sampling/library_run.cpp)
target_compile_definitions(optcheck_inner_loops PRIVATE OPTCHECK_DOUBLE_ONLY)
target_include_directories(optcheck_inner_loops PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(optcheck_inner_loops PRIVATE
  optcheck::lib Boost::headers PkgConfig::OPTCHECK_MPFR fmt::fmt nlohmann_json::nlohmann_json)
# With this much inlining, GCC's -O1 runs these as fast as its -O2 does, and compiles them sooner.
set(inlining -O1 -fno-plt -fstrict-aliasing -fipa-sra -finline-functions -finline-small-functions -findirect-inlining
  --param=inline-unit-growth=150 --param=max-inline-insns-auto=60 --param=max-inline-insns-single=70)
target_compile_options(optcheck_inner_loops PRIVATE -fno-math-errno ${quick_compilation}
  "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<CONFIG:Debug>>>:${inlining}>")
target_sources(optcheck_properties PRIVATE $<TARGET_OBJECTS:optcheck_inner_loops>)

optcheck_open_late(optcheck_properties openblas)
target_compile_definitions(optcheck_properties PRIVATE OPTCHECK_FOR_DOUBLE=extern)
target_compile_options(optcheck_properties PRIVATE ${light_optimisation})
optcheck_find_methods("${CMAKE_CURRENT_BINARY_DIR}/new_methods.cpp")
file(GLOB definitions CONFIGURE_DEPENDS classes/*.thm oracles/*.facts coq/prelude/*.v)
optcheck_embed(optcheck_properties optcheck::properties::detail::thm "${PROJECT_SOURCE_DIR}" ${definitions})
# Several groups, since one would take a compiler over 2 GB.
optcheck_group(optcheck_properties numerics
  adversaries/*.cpp arithmetic/*.cpp claims/*.cpp drawing/*.cpp functions/*.cpp interpolation/*.cpp
  problems/*.cpp runs/*.cpp sampling/*.cpp
  EXCEPT ${plain_loops})
optcheck_group(optcheck_properties engine
  bounds/*.cpp catalogue/*.cpp data/*.cpp engine/*.cpp files/*.cpp io/*.cpp language/*.cpp programs/*.cpp
  routines/*.cpp semidefinite/*.cpp single_k/*.cpp
  "${CMAKE_CURRENT_BINARY_DIR}/new_methods.cpp"
  EXCEPT ${plain_loops})
optcheck_group(optcheck_properties proofs statement/*.cpp tactics/*.cpp windows/*.cpp prover/*.cpp)
optcheck_group(optcheck_properties potentials prover/potentials/*.cpp)
optcheck_group(optcheck_properties exports coq/*.cpp pictures/*.cpp)
# The parser shares no templates with the rest.
set_source_files_properties(language/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The solver's loops are written to be vectorised.
set_source_files_properties(semidefinite/interior_point.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O2;-ftree-vectorize>")
# Each case of a user's class decides some hundreds of memberships.
set_source_files_properties(drawing/membership.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O2>")
