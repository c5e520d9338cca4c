cmake_minimum_required(VERSION 3.22)
project(optcheck VERSION 0.3.0 LANGUAGES CXX
  DESCRIPTION "Checks, proves and grades the theorems of a convex optimization course")

option(OPTCHECK_TESTS "Build optcheck's own tests" ${PROJECT_IS_TOP_LEVEL})
option(OPTCHECK_WERROR "Turn on the compiler's warnings everywhere, as errors" OFF)
option(OPTCHECK_UNITY "Compile the engine in groups: a faster first build, slower edits to it" ON)
option(OPTCHECK_DSDP "Has no effect: proofs need no optional package" ON)
mark_as_advanced(OPTCHECK_DSDP)
option(OPTCHECK_LIB_ONLY "Offer only optcheck::lib, which needs nothing but Eigen" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  # Another project builds only what it links, and gets a fast engine without asking for one.
  set(if_linked EXCLUDE_FROM_ALL)
  add_compile_options($<$<CONFIG:>:-O2>)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)

# Fused multiply-adds would make a seed's results depend on the processor.
add_compile_options(-ffp-contract=off "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
# In a unity build GCC takes every source for a header, and warns of its anonymous namespaces.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# Looking for them takes time, so a user's build warns only in theorems/, where the user writes.
set(warnings -Wall -Wextra -Wpedantic)
if(OPTCHECK_WERROR)
  add_compile_options(${warnings} -Werror)
endif()

# Eigen 5 takes a request for 3.4 to mean below 3.5, and Eigen 3.4 refuses a range that spans 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, and this is ${Eigen3_VERSION}")
endif()
add_subdirectory(lib)
if(OPTCHECK_LIB_ONLY)
  return()
endif()

include(cmake/Dependencies.cmake)
find_package(CLI11 2 REQUIRED)
find_package(pegtl 3 REQUIRED)
# Every vector of a case is allocated, and this saves a sixth of its time. A sanitizer has its own.
# It aligns a single double to 8 bytes, which is enough, but trips an assertion of Eigen 5.
find_library(OPTCHECK_MIMALLOC mimalloc)
if(OPTCHECK_MIMALLOC AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(allocator "$<$<CONFIG:Release,RelWithDebInfo,MinSizeRel>:${OPTCHECK_MIMALLOC}>")
endif()
include(GNUInstallDirs)
include(cmake/Checker.cmake)
include(cmake/Groups.cmake)
include(cmake/NewMethods.cmake)
include(properties/released/Forwards.cmake)

foreach(part properties grading cli theorems testing)
  add_subdirectory(${part} ${if_linked})
endforeach()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
  # For ./run to repeat.
  set(left_out "")
  if(NOT OPTCHECK_TOML_FOUND)
    set(left_out "Left out of this build: grading, which needs toml++ (libtomlplusplus-dev).\n")
  endif()
  file(WRITE "${PROJECT_BINARY_DIR}/left-out.txt" "${left_out}")
endif()
if(OPTCHECK_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
