add_executable(optcheck_bench EXCLUDE_FROM_ALL measure.cpp)
target_link_libraries(optcheck_bench PRIVATE ${allocator} optcheck_inner_loops optcheck_theorems)

add_executable(optcheck_bench_fista EXCLUDE_FROM_ALL fista.cpp)
target_include_directories(optcheck_bench_fista PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(optcheck_bench_fista PRIVATE optcheck::lib)

add_dependencies(optcheck_bench optcheck_bench_fista)
set_target_properties(optcheck_bench optcheck_bench_fista PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
