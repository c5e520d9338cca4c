#include "cli/latex/statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/latex/text.hpp"
#include "properties/language/in_words.hpp"
#include "properties/language/typeset.hpp"

namespace optcheck::cli::detail::latex {

namespace {

using thm::Keyword;

/// The symbols that the hypotheses and the conclusion need.
std::set<int> symbols_of_statement(const thm::Theorem& theorem) {
  std::set<int> needed;
  for (const thm::Assertion& line : theorem.assertions) {
    if (!line.is(Keyword::step)) needed.merge(theorem.needs(line));
  }
  for (const thm::Symbol& symbol : theorem.symbols) {
    for (const thm::Limit& limit : symbol.limits) needed.merge(theorem.needs(limit.value));
    for (const thm::Membership& membership : symbol.memberships) {
      for (const thm::Node& argument : membership.arguments) needed.merge(theorem.needs(argument));
    }
  }
  return needed;
}

/// As many to a line as fit.
std::string definitions(const thm::Theorem& theorem, bool of_statement) {
  const std::set<int> needed = symbols_of_statement(theorem);
  std::vector<std::string> rows;
  for (const thm::Line& line : theorem.block.lines) {
    if (line.keyword != Keyword::let || clause_for(theorem, line).empty() ||
        needed.contains(theorem.find(line.subject.text)) != of_statement)
      continue;
    const std::string formula =
        typeset(theorem, {thm::Term::Kind::compare, "=", {line.subject, line.terms[0]}},
                thm::Setting::displayed);
    const std::string longer = rows.empty() ? "" : rows.back() + " \\quad " + formula + ',';
    if (!rows.empty() && thm::glyphs_in(longer) <= thm::glyphs_in_a_line) {
      rows.back() = longer;
    } else {
      rows.push_back(formula + ',');
    }
  }
  if (rows.empty()) return "";
  rows.back().back() = '.';
  if (rows.size() == 1) return "Let\n" + displayed(rows[0]);
  return "Let\n\\begin{center}$\\displaystyle " +
         as_formula(fmt::format("{}", fmt::join(rows, "$\\\\[\\jot]\n$\\displaystyle "))) +
         "$\\end{center}\n";
}

/// With semicolons, if commas would run into those within the clauses.
std::string listed(std::vector<std::string> clauses) {
  if (clauses.size() > 1) clauses.back().insert(0, "and ");
  const bool has_commas = std::ranges::any_of(clauses, [](const std::string& clause) {
    return clause.find(", ") != std::string::npos || clause.find(": ") != std::string::npos;
  });
  return as_prose(fmt::format("{}", fmt::join(clauses, has_commas ? "; " : ", ")));
}

}  // namespace

std::string formula_of(const thm::Theorem& theorem, const thm::Assertion& line) {
  const std::string range = range_in_words(theorem, line);
  std::string formula = typeset(theorem, line.line.subject, thm::Setting::displayed);
  if (range.empty()) return formula;
  const std::size_t open = range.find('$');
  return fmt::format(R"({} \allowbreak \quad \text{{{}}} {{{}}})", formula, range.substr(0, open),
                     range.substr(open + 1, range.size() - open - 2));
}

std::string statement_of(const thm::Theorem& theorem) {
  std::vector<std::string> setting;
  for (const thm::Line& line : theorem.block.lines) {
    std::string clause = line.keyword == Keyword::let ? "" : clause_for(theorem, line);
    if (!clause.empty()) setting.push_back(std::move(clause));
  }
  std::vector<std::string> assumed;
  std::vector<std::string> shown;
  for (const thm::Assertion& line : theorem.assertions) {
    if (line.is(Keyword::assume)) assumed.push_back(typeset(theorem, line));
    if (line.is(Keyword::show)) shown.push_back(formula_of(theorem, line));
  }
  std::string text = (setting.empty() ? "" : "Suppose that " + listed(setting) + ".\n") +
                     definitions(theorem, true);
  text += !assumed.empty() ? "If " + listed(assumed) + ", then\n"
          : text.empty()   ? "We have\n"
                           : "Then\n";
  for (const std::string& formula : shown)
    text += displayed(formula + (&formula == &shown.back() ? '.' : ','));
  return text + notation_in(theorem, text);
}

std::string definitions_of_proof(const thm::Theorem& theorem) {
  return definitions(theorem, false);
}

std::string notation_in(const thm::Theorem& theorem, const std::string& text,
                        const std::string& earlier) {
  std::vector<std::string> clauses;
  for (const thm::Symbol& symbol : theorem.symbols) {
    if (symbol.kind > thm::Symbol::Kind::mirror) continue;
    const auto explain = [&](fmt::format_string<const std::string&> sign,
                             fmt::format_string<const std::string&> clause) {
      const std::string name = thm::latex_name(symbol.name);
      const std::string used = as_formula(fmt::format(sign, name));
      if (text.find(used) != std::string::npos && earlier.find(used) == std::string::npos)
        clauses.push_back(fmt::format(clause, name));
    };
    explain("D_{{{}}}(",
            R"($D_{{{0}}}(u, v) = {0}(u) - {0}(v) - \langle \nabla {0}(v), u - v \rangle$)");
    explain("{}'(", "${0}'(u)$ is any subgradient of ${0}$ at $u$");
    explain("\\Pi_{{{}}}", "$\\Pi_{{{0}}}$ is the projection on ${0}$");
    explain(
        "{{lmo}}_{{{}}}",
        R"($\operatorname{{lmo}}_{{{0}}}(v)$ is any minimiser of $\langle v, \cdot \rangle$ over ${0}$)");
  }
  return clauses.empty() ? "" : "Here " + listed(clauses) + ".\n";
}

}  // namespace optcheck::cli::detail::latex
