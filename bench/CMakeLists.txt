add_executable(optcheck_bench EXCLUDE_FROM_ALL measure.cpp)
target_link_libraries(optcheck_bench PRIVATE ${allocator} optcheck_inner_loops optcheck_theorems)
set_target_properties(optcheck_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
