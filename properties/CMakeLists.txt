# Most of the time to compile a file goes on the templates of Eigen, Boost and the standard library,
# so the files of a group are compiled as one.
function(optcheck_group name)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  target_sources(optcheck_properties PRIVATE ${files})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
endfunction()

add_library(optcheck_properties STATIC)
add_library(optcheck::properties ALIAS optcheck_properties)
set_target_properties(optcheck_properties PROPERTIES UNITY_BUILD ${OPTCHECK_UNITY} UNITY_BUILD_MODE GROUP)
optcheck_group(problems problems/*.cpp)
optcheck_group(arithmetic arithmetic/*.cpp claims/*.cpp)
optcheck_group(bounds bounds/*.cpp)
optcheck_group(engine data/*.cpp engine/*.cpp io/*.cpp)

target_include_directories(optcheck_properties PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
target_link_libraries(optcheck_properties
  PUBLIC optcheck::lib Boost::headers PkgConfig::MPFR fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE rapidcheck taocpp::pegtl PkgConfig::NLOPT)
if(NOT OPTCHECK_UNITY)
  file(GLOB plain_sources data/*.cpp engine/*.cpp io/*.cpp)
  set_source_files_properties(${plain_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  target_precompile_headers(optcheck_properties PRIVATE arithmetic/real.hpp)
endif()
