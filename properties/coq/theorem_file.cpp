#include "properties/coq/theorem_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/coq/hypotheses.hpp"
#include "properties/coq/prelude.hpp"
#include "properties/coq/script.hpp"
#include "properties/io/words.hpp"
#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::coq {

namespace {

constexpr std::size_t line_width = 96;

/// Coq reads strings and other comments inside a comment.
std::string as_comment(const std::string& text) {
  return "(* " + replaced(replaced(replaced(text, "\"", "'"), "(*", "( *"), "*)", "* )") + " *)";
}

std::string filled(const std::vector<std::string>& words) {
  std::string text;
  std::size_t column = line_width;
  for (const std::string& word : words) {
    if (column + word.size() >= line_width) {
      text += "\n   ";
      column = 3;
    }
    text += ' ' + word;
    column += word.size() + 1;
  }
  return text;
}

/// The shows; and then that all which they mention has a value.
std::vector<Term> goals_of(const thm::Theorem& theorem, const statement::Statement& strict,
                           std::size_t& shows) {
  std::vector<Term> goals;
  std::vector<Term> values;
  for (std::size_t i = 0; i < strict.lines.size(); ++i) {
    if (!theorem.assertions[i].is(thm::Keyword::show)) continue;
    const statement::Line& line = strict.lines[i];
    goals.push_back(presuming(line, line.formula));
    for (const Term& value : line.values) values.push_back(presuming(line, value));
  }
  shows = goals.size();
  for (const Term& value : values) {
    if (std::ranges::count(goals, value) == 0) goals.push_back(value);
  }
  return goals;
}

}  // namespace

std::string theorem_file(const std::string& name, const thm::Theorem& theorem,
                         const prover::KernelProof& proof) {
  const statement::Vocabulary words(theorem);
  const statement::Statement strict = statement_of(words, proof.claim.givens);
  std::size_t shows = 0;
  const std::vector<Term> goals = goals_of(theorem, strict, shows);
  const bool has_real_exponents =
      std::ranges::any_of(strict.shows, has_real_exponent) ||
      std::ranges::any_of(strict.givens, has_real_exponent, &statement::Hypothesis::body);

  Names names(words);
  Writer writer(names, Writer::Counting::in_nat, has_real_exponents);
  Hypotheses hypotheses(words, strict.givens, names, writer);
  std::string conclusion;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    conclusion += fmt::format(
        "{}\n{}  {}", i > 0 ? " /\\" : "",
        i == shows ? "  (* All that it mentions has a value. *)\n" : "",
        goals.size() == 1 ? writer.whole(goals[i]) : '(' + writer.whole(goals[i]) + ')');
  }
  const std::string script =
      script_of(proof.claim, proof.steps, goals, names, has_real_exponents,
                [&](const Term& given) { return hypotheses.derivation_of(given); });
  const std::vector<std::string> assumed = hypotheses.binders();
  const std::string& title = theorem.block.head.text;
  return fmt::format(
      "{}\nRequire Import {}.\n\n{}Theorem {} (V : Space){}{}{} :{}.\nProof.\n{}Qed.\n\n"
      "Print Assumptions {}.\n",
      as_comment(theorem.block.id() + (title.empty() ? "" : ": " + title)), prelude_name,
      hypotheses.definitions(), name, filled(names.binders()), assumed.empty() ? "" : "\n    ",
      fmt::join(assumed, "\n    "), conclusion, script, name);
}

}  // namespace optcheck::properties::detail::coq
