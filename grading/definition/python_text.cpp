#include "grading/definition/python_text.hpp"

namespace optcheck::grading::detail {

namespace {

std::size_t token_length(std::string_view rest) {
  std::size_t length = 1;
  if (rest[0] == '"' || rest[0] == '\'') {
    while (length < rest.size() && rest[length] != rest[0]) length += rest[length] == '\\' ? 2 : 1;
    return std::min(length + 1, rest.size());
  }
  if (is_identifier_character(rest[0])) {
    const bool is_number = !is_identifier(rest.substr(0, 1));
    while (length < rest.size() &&
           (is_identifier_character(rest[length]) || (is_number && rest[length] == '.')))
      ++length;
    return length;
  }
  return rest.size() > 1 && rest[1] == '=' && contains(std::string_view("=<>!+-*/"), rest[0]) ? 2
                                                                                              : 1;
}

}  // namespace

std::vector<Token> tokens_of(std::string_view code) {
  std::vector<Token> tokens;
  int depth = 0;
  for (std::size_t at = 0; at < code.size();) {
    const char c = code[at];
    if (c == '#') {
      at = code.find('\n', at);
    } else if ((c == '\n' || c == ';') && depth == 0) {
      tokens.push_back({"\n", 0, at++});
    } else if (std::isspace(static_cast<unsigned char>(c)) != 0) {
      ++at;
    } else {
      if (contains(std::string_view(")]}"), c)) --depth;
      tokens.push_back({std::string(code.substr(at, token_length(code.substr(at)))), depth, at});
      if (contains(std::string_view("([{"), c)) ++depth;
      at += tokens.back().text.size();
    }
  }
  return tokens;
}

std::vector<std::string> python_statements(std::string_view code) {
  std::vector<std::string> statements;
  std::size_t start = nowhere;
  for (const Token& token : tokens_of(code)) {
    if (token.text == "\n") {
      start = nowhere;
      continue;
    }
    if (start == nowhere) statements.emplace_back();
    start = std::min(start, token.offset);
    statements.back() = code.substr(start, token.offset + token.text.size() - start);
  }
  return statements;
}

std::size_t closing_bracket(const std::vector<Token>& tokens, std::size_t open) {
  std::size_t close = open + 1;
  while (close < tokens.size() && tokens[close].depth > tokens[open].depth) ++close;
  return close;
}

std::string parameters_for(const std::vector<Token>& tokens, std::size_t open) {
  std::vector<std::string> names;
  const std::size_t close = closing_bracket(tokens, open);
  for (std::size_t first = open + 1, end = first; first < close; first = ++end) {
    while (end < close && (tokens[end].text != "," || tokens[end].depth > tokens[open].depth + 1))
      ++end;
    const std::string& word = tokens[first].text;
    const bool is_named = tokens[first].is_name() && !contains(names, word) &&
                          !contains(split("True False None", ' '), word) &&
                          (end == first + 1 || tokens[first + 1].text == "=");
    names.push_back(is_named ? word : fmt::format("argument_{}", names.size() + 1));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace optcheck::grading::detail
