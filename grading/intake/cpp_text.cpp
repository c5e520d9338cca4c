#include "grading/intake/cpp_text.hpp"

namespace optcheck::grading::detail {

namespace {

void blank_out(std::string& text, std::size_t first, std::size_t end) {
  std::replace_if(
      text.begin() + first, text.begin() + std::min(end, text.size()),
      [](char c) { return c != '\n'; }, ' ');
}

/// With comments, literals and directives blanked.
std::string bare_code(std::string_view text) {
  std::string code(text);
  for (std::size_t i = 0; i < text.size();) {
    const std::string_view rest = text.substr(i);
    std::size_t length = 0;
    if (rest.starts_with("//") || rest[0] == '#') {
      length = std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      length = std::min(rest.find("*/", 2), rest.size()) + 2;
    } else if (rest[0] == '"' ||
               (rest[0] == '\'' && (i == 0 || !is_identifier_character(text[i - 1])))) {
      for (length = 1; length < rest.size() && rest[length] != rest[0] && rest[length] != '\n';) {
        length += rest[length] == '\\' ? 2 : 1;
      }
      ++length;
    }
    blank_out(code, i, i + length);
    i += std::max<std::size_t>(length, 1);
  }
  return code;
}

/// The position of the bracket that closes the one at `open`.
std::size_t closing(std::string_view code, std::size_t open, char close) {
  int depth = 0;
  for (std::size_t i = open; i < code.size(); ++i) {
    depth += code[i] == code[open] ? 1 : code[i] == close ? -1 : 0;
    if (depth == 0) return i;
  }
  return nowhere;
}

struct Declaration {
  std::size_t first;
  std::size_t body;  ///< The opening brace, if it has one.
  std::size_t last;

  std::string_view head(std::string_view code) const {
    return code.substr(first, std::min(body, last) - first);
  }
};

/// Those at the top level and in namespaces.
std::vector<Declaration> declarations_in(std::string_view code) {
  std::vector<Declaration> found;
  for (std::size_t first = 0; (first = code.find_first_not_of(" \t\n};", first)) != nowhere;) {
    const std::size_t mark = std::min(code.find_first_of("{;", first), code.size() - 1);
    const bool has_body = code[mark] == '{';
    if (has_body && code.substr(first).starts_with("namespace")) {
      first = mark + 1;
      continue;
    }
    found.push_back({first, has_body ? mark : nowhere,
                     has_body ? std::min(closing(code, mark, '}'), code.size() - 1) : mark});
    first = found.back().last + 1;
  }
  return found;
}

}  // namespace

bool defines_in_cpp(std::string_view text, std::string_view name) {
  return definition_in_cpp(text, name).has_value();
}

std::optional<Definition> definition_in_cpp(std::string_view text, std::string_view name) {
  const std::string code = bare_code(text);
  const auto names_it = [&](const Declaration& declaration) {
    std::string_view head = declaration.head(code);
    const std::size_t mark = head.find_first_of("(=");
    if (mark == nowhere || (head[mark] == '(' && declaration.body == nowhere)) return false;
    head = trimmed(head.substr(0, mark));
    return head.ends_with(name) && head.size() > name.size() &&
           !is_identifier_character(head[head.size() - name.size() - 1]);
  };
  const std::vector<Declaration> all = declarations_in(code);
  const auto found = std::find_if(all.rbegin(), all.rend(), names_it);
  if (found == all.rend()) return std::nullopt;
  const std::string_view head = found->head(code);
  const std::size_t open = head.find_first_of("(=");
  if (head[open] != '(') return Definition();
  const std::string_view body =
      std::string_view(code).substr(found->body, found->last - found->body);
  return Definition{
      std::string(head.substr(open + 1, head.rfind(')') - open - 1)),
      body.find("return") != nowhere && !trimmed(body.substr(1)).starts_with("throw ")};
}

std::string without_definition_at(std::string text, int line, std::string_view new_body) {
  const auto lines = split(text, '\n');
  if (line < 1 || line > std::ssize(lines)) return text;
  const std::size_t begin = lines[line - 1].data() - text.data();
  const std::size_t end = begin + lines[line - 1].size();
  const std::string code = bare_code(text);
  for (const Declaration& declaration : declarations_in(code)) {
    if (declaration.last < begin || declaration.first > end) continue;
    const std::string_view head = declaration.head(code);
    const bool in_body =
        declaration.body < end && head.find('(') != nowhere && !trimmed(head).starts_with("auto");
    const bool is_replaced = in_body && std::string_view(text)
                                            .substr(declaration.body + 1)
                                            .starts_with(new_body.substr(0, new_body.find('(')));
    if (is_replaced && declaration.body < begin) return text;
    if (in_body && !is_replaced) {
      blank_out(text, declaration.body + 1, declaration.last);
      return text.insert(declaration.body + 1,
                         std::string(new_body) + (code[declaration.last] == '}' ? "" : "}"));
    }
    blank_out(text, declaration.first, declaration.last + 1);
    return text;
  }
  blank_out(text, begin, end);
  return text;
}

}  // namespace optcheck::grading::detail
