add_library(optcheck_grading STATIC)
optcheck_group(optcheck_grading grader *.cpp authoring/*.cpp definition/*.cpp formulas/*.cpp intake/*.cpp
  laws/*.cpp methods/*.cpp results/*.cpp running/*.cpp theory/*.cpp)
target_link_libraries(optcheck_grading PUBLIC optcheck::properties
  PRIVATE PkgConfig::OPTCHECK_GRADING optcheck::csv)
optcheck_open_late(optcheck_grading archive)
pkg_check_modules(OPTCHECK_ARCHIVE_PACKAGE REQUIRED libarchive)
target_include_directories(optcheck_grading SYSTEM PRIVATE ${OPTCHECK_ARCHIVE_PACKAGE_INCLUDE_DIRS})
if(OPTCHECK_TOML_FOUND)
  target_link_libraries(optcheck_grading PRIVATE PkgConfig::OPTCHECK_TOML)
  target_compile_definitions(optcheck_grading PRIVATE OPTCHECK_HAS_TOML)
endif()

target_compile_options(optcheck_grading PRIVATE ${light_optimisation})

get_target_property(eigen_folder Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
target_compile_definitions(optcheck_grading PRIVATE OPTCHECK_DOUBLE_ONLY
  OPTCHECK_EIGEN_FOLDER="${eigen_folder}")

# Students' programs link this, so it takes no flag of this build that changes what code means.
set(runtime "${CMAKE_CURRENT_BINARY_DIR}/harness/runtime.o")
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/harness")
add_custom_command(OUTPUT "${runtime}"
  COMMAND "${CMAKE_CXX_COMPILER}" -std=gnu++20 ${light_level} ${quick_compilation} -isystem "${eigen_folder}"
    -c runtime.cpp -o "${runtime}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/harness"
  DEPENDS harness/runtime.cpp harness/harness.hpp
  COMMENT "Building the harness for C++ submissions" VERBATIM)

file(GLOB_RECURSE files CONFIGURE_DEPENDS assignments/* gradescope/* harness/* template/*
  methods/*.thm methods/*.toml "${PROJECT_SOURCE_DIR}/theorems/*.thm")
list(FILTER files EXCLUDE REGEX "/__pycache__/")
optcheck_embed(optcheck_grading optcheck::grading::detail "${CMAKE_CURRENT_SOURCE_DIR}" ${files} "${runtime}")
