# Most of the time to compile a file goes on the templates of Eigen, Boost and the standard library,
# so the files of a group are compiled as one.
function(optcheck_group target name)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${files})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${OPTCHECK_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
