# find_package(optcheck) gives optcheck_add_checker and optcheck::lib.
# find_package(optcheck COMPONENTS lib) gives the solvers alone, and needs only Eigen.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
include("${CMAKE_CURRENT_LIST_DIR}/optcheck-lib.cmake")

if(NOT "${optcheck_FIND_COMPONENTS}" STREQUAL "lib")
  include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/optcheck-engine.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/Checker.cmake")
endif()
