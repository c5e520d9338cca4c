# An object library, because nothing refers to a claim: it registers itself.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(optcheck_theorems OBJECT ${sources})
target_link_libraries(optcheck_theorems PUBLIC optcheck::properties)
optcheck_ship_theorems(optcheck_theorems "${PROJECT_SOURCE_DIR}" FOLDER "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(optcheck_theorems PRIVATE ${warnings} ${light_optimisation})
# The lectures' own files are compiled as one. Any other stands alone, so that its names cannot clash.
optcheck_group(optcheck_theorems lectures course.cpp
  app/rates.cpp app/sparsity.cpp bregman/divergence.cpp bregman/lower_bound.cpp fista/why_it_wins.cpp
  fw/needs_smoothness.cpp fw/optimality.cpp lower/hard_function.cpp lower/nonsmooth.cpp lower/smooth.cpp
  mirror/euclidean.cpp pg/local_minimum.cpp pg/special_cases.cpp prox/closed_forms.cpp prox/definition.cpp
  prox/needs_convexity.cpp prox/prox_of_f.cpp prox/smooth_functions.cpp smooth/needs_convexity.cpp
  smooth/strong_convexity.cpp subdiff/calculus.cpp subdiff/convexity.cpp subdiff/definition.cpp
  subdiff/lipschitz.cpp subdiff/wolfe.cpp subgradient/best_steps.cpp subgradient/stalling.cpp
  subgradient/surprises.cpp)

# The same, for a course's own checker.
add_library(optcheck_lectures STATIC $<TARGET_OBJECTS:optcheck_theorems>)
add_library(optcheck::lectures ALIAS optcheck_lectures)
set_target_properties(optcheck_lectures PROPERTIES LINKER_LANGUAGE CXX)
