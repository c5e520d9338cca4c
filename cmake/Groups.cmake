# How the engine is compiled. Nearly all of the time goes on the templates of Eigen, Boost and the
# standard library, and on optimising what they expand to.

# optcheck_group(TARGET NAME GLOB… [EXCEPT FILE…])
# The files of a group are compiled as one, so that each template is expanded once.
function(optcheck_group target name)
  cmake_parse_arguments(PARSE_ARGV 2 group "" "" EXCEPT)
  file(GLOB files CONFIGURE_DEPENDS ${group_UNPARSED_ARGUMENTS})
  list(TRANSFORM group_EXCEPT PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
  list(REMOVE_ITEM files ${group_EXCEPT})
  target_sources(${target} PRIVATE ${files})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${OPTCHECK_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# GCC is a tenth faster if it does not mark where each object's life ends. With these thresholds it
# seldom collects its garbage, and still stays under 2 GB on a large group.
set(quick_compilation "")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(quick_compilation -fno-lifetime-dse --param=ggc-min-expand=30 --param=ggc-min-heapsize=1000000)
endif()

# For code in which a run spends little of its time. GCC compiles -Og faster than it does -O0.
set(light_level -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(light_level -Og)
endif()
set(light_optimisation "$<$<NOT:$<CONFIG:Debug>>:${light_level}>" ${quick_compilation})
