#pragma once

#include <string_view>
#include <vector>

namespace optcheck::properties::detail::thm {

/// The paths and the texts of the classes, the oracles and Coq's prelude, which are compiled in.
const std::vector<std::pair<std::string_view, std::string_view>>& embedded_files();

}  // namespace optcheck::properties::detail::thm
