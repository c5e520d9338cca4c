# A header that has been installed once can be included for ever, and forwards.
set(forwarding_headers "${PROJECT_BINARY_DIR}/forwarding-headers")

function(optcheck_read_list out file)
  file(STRINGS "${file}" lines REGEX "^[^#]")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  set(${out} "${lines}" PARENT_SCOPE)
endfunction()

function(optcheck_forward_header old)
  list(TRANSFORM ARGN REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE includes)
  string(JOIN "" includes ${includes})
  file(CONFIGURE OUTPUT "${forwarding_headers}/${old}" CONTENT "#pragma once\n\n${includes}")
endfunction()

optcheck_read_list(moved "${CMAKE_CURRENT_LIST_DIR}/moved-headers.txt")
foreach(pair IN LISTS moved)
  separate_arguments(pair)
  optcheck_forward_header(${pair})
endforeach()

optcheck_read_list(withdrawn "${CMAKE_CURRENT_LIST_DIR}/withdrawn-headers.txt")
foreach(old IN LISTS withdrawn)
  optcheck_forward_header(${old} properties/theorem.hpp properties/bounds/bound.hpp
    properties/engine/examine.hpp properties/engine/isolate.hpp properties/engine/json.hpp)
endforeach()
