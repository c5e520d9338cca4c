cmake_minimum_required(VERSION 3.22)
project(optcheck VERSION 0.1.0 LANGUAGES CXX)

option(OPTCHECK_TESTS "Build optcheck's own tests" ${PROJECT_IS_TOP_LEVEL})
option(OPTCHECK_WERROR "Treat compiler warnings as errors" OFF)
option(OPTCHECK_UNITY "Compile the engine in groups: a faster first build, slower edits to it" ON)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# Fused multiply-adds would make a seed's results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -ffp-contract=off
                    "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
# In a unity build GCC takes every source for a header, and warns of its anonymous namespaces.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
if(OPTCHECK_WERROR)
  add_compile_options(-Werror)
endif()

include(cmake/Dependencies.cmake)

add_subdirectory(lib)
add_subdirectory(properties)
add_subdirectory(theorems)
add_subdirectory(cli)
if(OPTCHECK_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
