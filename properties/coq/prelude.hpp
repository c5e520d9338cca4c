#pragma once

#include <string>

namespace optcheck::properties::detail::coq {

inline constexpr std::string_view prelude_name = "OptcheckPrelude";

/// The files of prelude/, joined.
const std::string& prelude();

/// The prelude declares it, or Coq does and a proof may need it.
bool is_taken(std::string_view name);

}  // namespace optcheck::properties::detail::coq
