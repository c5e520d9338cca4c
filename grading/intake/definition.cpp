#include "grading/intake/definition.hpp"

#include "grading/intake/notebook.hpp"

namespace optcheck::grading::detail {

namespace {

std::vector<std::string_view> identifiers_in(std::string_view code) {
  std::vector<std::string_view> names;
  for (std::size_t start = 0, i = 0; i <= code.size(); ++i) {
    if (i < code.size() && (is_identifier_character(code[i]) || (code[i] & 0x80) != 0)) continue;
    if (i > start) names.push_back(code.substr(start, i - start));
    start = i + 1;
  }
  return names;
}

/// Without comments and the contents of strings.
std::string bare_python(std::string_view text) {
  std::string code;
  for (std::size_t i = 0; i < text.size();) {
    if (text[i] == '#') {
      i = text.find('\n', i);
    } else if (text[i] == '"' || text[i] == '\'') {
      const std::string triple(3, text[i]);
      const std::string quote = text.substr(i, 3) == triple ? triple : triple.substr(2);
      for (i += quote.size(); i < text.size() && !text.substr(i).starts_with(quote) &&
                              (quote == triple || text[i] != '\n');)
        i += text[i] == '\\' ? 2 : 1;
      if (i < text.size() && text[i] != '\n') i += quote.size();
    } else {
      code += text[i++];
    }
  }
  return code;
}

/// A cell that begins with any other cell magic is not run as Python.
bool is_switched_off(std::string_view bare_cell) {
  const std::string_view start = trimmed(bare_cell).substr(0, 20);
  const auto words = identifiers_in(start);
  return start.starts_with("%%") && !words.empty() &&
         !contains(split("time capture prun memit snakeviz writefile file", ' '), words[0]);
}

std::size_t indentation_of(std::string_view line) { return line.find_first_not_of(" \t"); }

/// A stub raises at once, ignores its arguments, or hands one of them back.
bool is_finished(std::string_view parameters, const std::vector<std::string_view>& body) {
  const auto names = identifiers_in(parameters);
  const auto is_parameter = [&](std::string_view name) { return contains(names, name); };
  bool uses_a_parameter = false;
  for (const std::string_view line : body) {
    const auto words = identifiers_in(line);
    if (words.empty()) continue;
    if (indentation_of(line) == indentation_of(body[0]) &&
        trimmed(line).starts_with("raise NotImplemented"))
      return false;
    const bool returns = contains(words, "return");
    const bool hands_back = returns && words.size() == 2 && trimmed(line).ends_with(words[1]);
    uses_a_parameter |= !hands_back && std::any_of(words.begin(), words.end(), is_parameter);
    if (returns && uses_a_parameter) return true;
  }
  return uses_a_parameter;
}

/// `rest` follows the opening parenthesis of a `def` that is indented so far.
Definition definition_from(std::string_view rest, std::size_t indentation) {
  std::size_t end = 0;
  for (int depth = 1; end < rest.size(); ++end) {
    if (rest[end] == '(') ++depth;
    if (rest[end] == ')' && --depth == 0) break;
  }
  const std::string_view parameters = rest.substr(0, end);
  std::vector<std::string_view> body;
  bool is_first = true;
  for (std::size_t at = rest.find(':', end); at < rest.size();) {
    const std::size_t next = std::min(rest.find('\n', at + 1), rest.size());
    const std::string_view line = rest.substr(at + 1, next - at - 1);
    at = next;
    if (!std::exchange(is_first, false) && indentation_of(line) <= indentation) break;
    if (indentation_of(line) != nowhere) body.push_back(line);
  }
  return {std::string(parameters), is_finished(parameters, body)};
}

bool is_class_named(std::string_view line, std::string_view name) {
  if (!trimmed(line).starts_with("class ")) return false;
  const auto words = identifiers_in(line);
  return words.size() > 1 && words[1] == name;
}

/// A class is a stub while every method but its constructor is one.
Definition class_from(std::string_view code, std::size_t indentation) {
  bool has_method = false;
  const auto lines = split(code.substr(0, 1 << 16), '\n');
  for (const std::string_view line : std::span(lines).subspan(1)) {
    if (indentation_of(line) <= indentation) break;
    const std::size_t open = line.find('(');
    if (!trimmed(line).starts_with("def ") || open == nowhere || line.find("__init__") < open)
      continue;
    has_method = true;
    const std::string_view rest = code.substr(line.data() - code.data() + open + 1, 1 << 12);
    if (definition_from(rest, indentation_of(line)).is_finished) return {};
  }
  return {"", !has_method};
}

}  // namespace

bool Definition::misplaces_one_of(const std::vector<std::string>& expected) const {
  std::vector<std::string> list(1);
  int depth = 0;
  for (const char c : parameters) {
    if (std::string_view("([<").find(c) != nowhere) ++depth;
    if (depth == 0 && c == ',') list.emplace_back();
    if (depth == 0) list.back() += c;
    if (std::string_view(")]>").find(c) != nowhere) --depth;
  }
  for (std::size_t position = 0; position < list.size(); ++position) {
    const std::string declared = replaced(list[position], "::", " ");
    const auto words =
        identifiers_in(std::string_view(declared).substr(0, declared.find_first_of(":=")));
    if (!words.empty() && contains(expected, words.back()) &&
        (position >= expected.size() || expected[position] != words.back()))
      return true;
  }
  return false;
}

std::optional<Definition> definition_in_python(std::string_view text, std::string_view name) {
  std::optional<Definition> last;
  std::size_t outermost = nowhere;  // A method or an inner function of that name does not count.
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = text.find(Notebook::cell_marker, start + 1);
    const std::string cell = bare_python(text.substr(start, end - start));
    start = end;
    if (is_switched_off(cell)) continue;
    for (const std::string_view line : split(cell, '\n')) {
      if (indentation_of(line) <= outermost && is_class_named(line, name)) {
        outermost = indentation_of(line);
        last = class_from(std::string_view(cell).substr(line.data() - cell.data()), outermost);
      }
      const bool is_def = trimmed(line).starts_with("def ");
      std::string_view rest = is_def ? trimmed(trimmed(line).substr(4)) : line;
      if (!rest.starts_with(name) || indentation_of(line) > outermost) continue;
      rest = trimmed(rest.substr(name.size()));
      if (!rest.starts_with(is_def ? '(' : '=')) continue;
      outermost = indentation_of(line);
      const std::size_t after = rest.data() + 1 - cell.data();
      last = is_def ? definition_from(std::string_view(cell).substr(after, 1 << 16), outermost)
                    : last.value_or(Definition());
      last->is_finished |=
          !is_def && !contains(identifiers_in(rest), name) && trimmed(rest.substr(1)) != "None";
    }
  }
  return last;
}

}  // namespace optcheck::grading::detail
