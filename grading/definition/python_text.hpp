#pragma once

#include "grading/basics.hpp"

// As much of Python's syntax as it takes to find the names in a declared call.

namespace optcheck::grading::detail {

struct Token {
  std::string text;
  int depth;  ///< Of the brackets around it. A bracket counts as outside itself.
  std::size_t offset;

  bool is_name() const { return is_identifier(text); }
};

/// Names, literals and operators, with "\n" between statements, and without comments.
std::vector<Token> tokens_of(std::string_view code);

/// The statements, each without its comment.
std::vector<std::string> python_statements(std::string_view code);

/// The parameters for a `def` that takes the arguments in the bracket at `open`.
std::string parameters_for(const std::vector<Token>& tokens, std::size_t open);

/// The position of the bracket that closes the one at `open`.
std::size_t closing_bracket(const std::vector<Token>& tokens, std::size_t open);

}  // namespace optcheck::grading::detail
