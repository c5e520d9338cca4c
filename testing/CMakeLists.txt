# Headers only, so that it adds nothing to a build that does not use it.
add_library(optcheck_testing INTERFACE)
add_library(optcheck::testing ALIAS optcheck_testing)
target_include_directories(optcheck_testing INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>")
# Nothing refers to a claim, so the linker must be told to keep them.
target_link_libraries(optcheck_testing INTERFACE
  -Wl,--whole-archive optcheck_lectures -Wl,--no-whole-archive optcheck_properties rapidcheck)
target_compile_options(optcheck_testing INTERFACE -ffp-contract=off)
target_include_directories(optcheck_testing SYSTEM INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/catch2-3>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/optcheck-engine/catch2-3>")
