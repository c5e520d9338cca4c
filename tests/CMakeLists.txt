find_package(Catch2 REQUIRED)
include(Catch)

# ./run builds only the program. In the place of tests that are not built, or were built before the
# program, ctest takes the list OTHERWISE if there is one, and else skips them.
function(optcheck_list_if_built target list)
  cmake_parse_arguments(PARSE_ARGV 2 given "" OTHERWISE "")
  set(guard "${CMAKE_CURRENT_BINARY_DIR}/${target}-if-built.cmake")
  set(skipped "[==[${target}: not built, which ./run test does]==]")
  file(GENERATE OUTPUT "${guard}" CONTENT "set(tests [==[$<TARGET_FILE:${target}>]==])
set(otherwise [==[${given_OTHERWISE}]==])
if(EXISTS \"\${tests}\" AND EXISTS [==[${list}]==] AND
   (NOT otherwise OR \"\${tests}\" IS_NEWER_THAN [==[$<TARGET_FILE:optcheck>]==]))
  include([==[${list}]==])
elseif(EXISTS \"\${otherwise}\")
  include(\"\${otherwise}\")
else()
  add_test(${skipped} [==[${CMAKE_COMMAND}]==] -E false)
  set_tests_properties(${skipped} PROPERTIES SKIP_RETURN_CODE 1)
endif()
")
  get_directory_property(lists TEST_INCLUDE_FILES)
  list(REMOVE_ITEM lists "${list}")
  set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES ${lists} "${guard}")
endfunction()

add_library(optcheck_test_main OBJECT driver/main.cpp)
target_link_libraries(optcheck_test_main PUBLIC optcheck_testing optcheck_cli Catch2::Catch2)
target_compile_options(optcheck_test_main PRIVATE ${light_optimisation})

# One ctest test for each claim. The list is asked of the program, so a new claim needs no edit here.
add_executable(claim_tests $<TARGET_OBJECTS:optcheck_test_main>)
set_target_properties(claim_tests PROPERTIES LINK_DEPENDS $<TARGET_FILE:optcheck>)
add_dependencies(claim_tests optcheck)
target_link_libraries(claim_tests PRIVATE optcheck_testing optcheck_cli Catch2::Catch2)
set_target_properties(claim_tests PROPERTIES LINKER_LANGUAGE CXX)
set(claim_list "${CMAKE_CURRENT_BINARY_DIR}/claims.cmake")
add_custom_command(TARGET claim_tests POST_BUILD
  COMMAND claim_tests --write-ctest "${claim_list}" "${PROJECT_BINARY_DIR}/optcheck"
  BYPRODUCTS "${claim_list}" VERBATIM)
optcheck_list_if_built(claim_tests "${claim_list}" OTHERWISE "${PROJECT_BINARY_DIR}/cli/claims.cmake")

# The same commands over claims that are false, crash or hang, to see what is made of them.
add_executable(faulty_checker fixtures/faulty_claims.cpp fixtures/faulty_rates.cpp
  "${PROJECT_SOURCE_DIR}/cli/main.cpp")
target_link_libraries(faulty_checker PRIVATE optcheck_cli)
target_compile_options(faulty_checker PRIVATE -O0)

# The same with a kernel that accepts every proof. The linker keeps the first definition that it meets.
add_executable(credulous_checker fixtures/credulous_kernel.cpp "${PROJECT_SOURCE_DIR}/cli/main.cpp")
target_link_libraries(credulous_checker PRIVATE optcheck_theorems optcheck_cli)
target_compile_options(credulous_checker PRIVATE -O0)
target_link_options(credulous_checker PRIVATE LINKER:--allow-multiple-definition)

add_executable(unit_tests)
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(group lib properties mutants cli language prover testing)
  file(GLOB sources CONFIGURE_DEPENDS ${group}/*.cpp)
  target_sources(unit_tests PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()
target_link_libraries(unit_tests PRIVATE optcheck_test_main pugixml::pugixml)
target_compile_options(unit_tests PRIVATE -O0)
target_compile_definitions(unit_tests PRIVATE
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" OPTCHECK="$<TARGET_FILE:optcheck>"
  FAULTY_CHECKER="$<TARGET_FILE:faulty_checker>")
add_dependencies(unit_tests optcheck faulty_checker)
catch_discover_tests(unit_tests TEST_SPEC "~[claim]" TEST_PREFIX "unit: " PROPERTIES LABELS unit)
get_directory_property(lists TEST_INCLUDE_FILES)
list(GET lists -1 unit_list)
optcheck_list_if_built(unit_tests "${unit_list}")

# Evaluation in rationals is most of their time, so these are not left unoptimised.
file(GLOB sources CONFIGURE_DEPENDS kernel/*.cpp)
add_executable(kernel_tests ${sources})
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP kernel)
set_target_properties(kernel_tests PROPERTIES UNITY_BUILD ON)
target_link_libraries(kernel_tests PRIVATE optcheck_test_main)
target_compile_options(kernel_tests PRIVATE ${light_optimisation})
target_compile_definitions(kernel_tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
catch_discover_tests(kernel_tests TEST_SPEC "~[claim]" TEST_PREFIX "kernel: " PROPERTIES LABELS kernel COST 60)
get_directory_property(lists TEST_INCLUDE_FILES)
list(GET lists -1 kernel_list)
optcheck_list_if_built(kernel_tests "${kernel_list}")

# The tests of the kernel and the parser, without the grader and the commands, for .ci/sanitize.
file(GLOB sources CONFIGURE_DEPENDS kernel/*.cpp language/*.cpp)
list(FILTER sources EXCLUDE REGEX invariance_test)
add_executable(sanitized_tests EXCLUDE_FROM_ALL ${sources} ../grading/theory/interval.cpp)
set_target_properties(sanitized_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(sanitized_tests PRIVATE optcheck_testing Catch2::Catch2WithMain)
target_compile_definitions(sanitized_tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# End to end, in Python. The longest start first.
find_program(OPTCHECK_PYTHON python3 HINTS /usr/bin REQUIRED)
function(optcheck_end_to_end label module seconds)
  cmake_parse_arguments(PARSE_ARGV 3 given "" NEEDS "")
  set(name "${label}: ${module}")
  if(given_NEEDS)
    string(APPEND name ", which needs ${given_NEEDS}")
  endif()
  add_test(NAME "${name}" COMMAND "${OPTCHECK_PYTHON}" -B -m unittest tests.${module}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties("${name}" PROPERTIES
    LABELS ${label} COST ${seconds} ENVIRONMENT "OPTCHECK_BUILD=${PROJECT_BINARY_DIR}")
  if(given_NEEDS)
    set_tests_properties("${name}" PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
  endif()
endfunction()
if(OPTCHECK_TOML_FOUND)
  foreach(module authoring correct courses cpp faults feedback gradebook homework intake kinds luck
      methods platforms running sandbox slips solvers styles syllabus)
    optcheck_end_to_end(grading grading.test_${module} 60)
  endforeach()
  optcheck_end_to_end(proof proofs.test_soundness 30)
  optcheck_end_to_end(package package.test_outside_project.Installed 100)
endif()
optcheck_end_to_end(package package.test_outside_project.Fetched 200)
optcheck_end_to_end(package package.test_own_solver 100)
foreach(module ctest headers layers released)
  optcheck_end_to_end(package package.test_${module} 20)
endforeach()
optcheck_end_to_end(package package.test_run 1)
foreach(module commands constants every_k found_lines pepit sweeps worst_cases)
  optcheck_end_to_end(proof proofs.test_${module} 60)
endforeach()
foreach(module claims classes courses docs mistakes sequences spellings wider)
  optcheck_end_to_end(language theorem_files.test_${module} 30)
endforeach()
optcheck_end_to_end(export exports.test_pictures 30)
# Their names say what is missing where ctest lists them as skipped.
optcheck_end_to_end(export exports.test_coq 300 NEEDS coqc)
optcheck_end_to_end(export exports.test_latex 100 NEEDS pdflatex)
optcheck_end_to_end(report report.test_report 60)
foreach(module earned long_runs reach)
  optcheck_end_to_end(verdicts verdicts.test_${module} 60)
endforeach()
