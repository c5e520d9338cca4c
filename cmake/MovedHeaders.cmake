# A header that has been released stays where it was, as a forward to where it is now.
set(forwarding_headers "${PROJECT_BINARY_DIR}/moved-headers")

function(optcheck_forward_header old new)
  file(CONFIGURE OUTPUT "${forwarding_headers}/properties/${old}.hpp"
    CONTENT "#pragma once\n\n#include \"properties/${new}.hpp\"\n")
endfunction()

foreach(name convex frames kinked operators regulariser set smooth space)
  optcheck_forward_header(problems/${name} functions/${name})
endforeach()
foreach(name hull interpolated)
  optcheck_forward_header(problems/${name} interpolation/${name})
endforeach()
foreach(name runs span_methods)
  optcheck_forward_header(problems/${name} runs/${name})
endforeach()
optcheck_forward_header(problems/detour adversaries/frank_wolfe)
optcheck_forward_header(problems/resisting adversaries/subgradient)
