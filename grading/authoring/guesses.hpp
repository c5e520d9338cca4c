#pragma once

#include "grading/basics.hpp"
#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

/// A [[task]] that a definition might answer.
struct Guess {
  std::string keys;  ///< The lines of its table.
  std::string laws;  ///< A line that names the few laws which tell it from other guesses.
  std::string gist;  ///< "the method fista".
};

/// The likeliest first. A sketch is one entry of what harness/outline.py writes.
std::vector<Guess> guesses_for(const Json& sketch);

/// Its parameters that are no spelling of any input.
std::vector<std::string> unknown_parameters(const Json& sketch);

}  // namespace optcheck::grading::detail
