#include "cli/latex/entries.hpp"

#include <fmt/format.h>

#include "cli/latex/proof.hpp"
#include "cli/latex/text.hpp"
#include "cli/output/findings.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli::detail::latex {

namespace {

namespace pd = properties::detail;

std::string words_of(const properties::Claim& claim) {
  if (claim.theorem) return statement_of(*claim.theorem);
  return (claim.hypotheses.empty() ? "" : as_prose(claim.hypotheses) + "\n\n") +
         as_prose(claim.statement) + '\n';
}

/// Short lines share a paragraph.
std::string list_of(const std::vector<std::string>& lines) {
  std::string list;
  bool was_short = false;
  for (const std::string& line : lines) {
    const bool is_short = pd::characters_in(line) <= 24 && line.find('=') != std::string::npos;
    list += (is_short && was_short ? ",\\quad\n  " : "\n\\item ") + as_mathematics(line);
    was_short = is_short;
  }
  return "\\begin{itemize}" + list + "\n\\end{itemize}\n";
}

std::string counterexample_text(const properties::Example& example) {
  const properties::Worked& line = example.statement ? *example.statement : example.step.value();
  std::string text = example.given.empty() ? "" : "Take\n" + list_of(example.given);
  for (const std::string& found : example.working)
    text += (&found == example.working.data() ? "Then " : "") + as_mathematics(found) +
            (&found == &example.working.back() ? ".\n" : ",\\quad\n");
  if (text.find("\\mathrm{gap}") != std::string::npos)
    text += "The gap of a point is the objective there, less its least value.\n";
  text += "\n\\smallskip\n";
  text += line.k ? fmt::format("At $k = {}$ ", *line.k) : "Here ";
  text += example.statement ? "the claim" : "a step of the proof";
  if (!line.name.empty()) text += " (" + as_mathematics(line.name) + ')';
  return text + " says " +
         as_mathematics(fmt::format("{} {} {},", line.left, line.relation, line.right)) +
         " which is false.\n";
}

/// What stands between backticks is code.
std::string paragraphs(std::string_view text) {
  std::string latex;
  for (const std::string_view line : pd::split(text, '\n')) {
    const std::vector<std::string_view> pieces = pd::split(line, '`');
    if (line.starts_with("- ") || line.starts_with("* ")) latex += '\n';
    for (std::size_t i = 0; i < pieces.size(); ++i)
      latex += i % 2 == 0 ? as_text(pieces[i]) : as_code(pieces[i]);
    latex += line.empty() ? "\n\\medskip\n" : "\n";
  }
  return latex + "\n\\medskip\n";
}

std::string listing(std::string_view code) {
  std::string latex;
  for (const std::string_view line : pd::split(pd::trimmed(code), '\n'))
    latex += as_code(line) + "\\par\n";
  return latex + "\\medskip\n";
}

}  // namespace

Entry entry_for(const Standing& standing) {
  const properties::Claim& claim = *standing.goal.claim;
  Entry entry{Entry::Kind::claim, as_text(claim.title), words_of(claim)};
  if (standing.kind() == Standing::Kind::complete) {
    entry.kind = Entry::Kind::theorem;
    entry.parts = proof_of(standing.every_k.derivations);
  } else if (const auto& example = standing.plainest().counterexample) {
    // A false step says nothing against the claim.
    if (example->statement) entry.kind = Entry::Kind::refuted;
    entry.parts = {
        {example->statement ? "" : "A step of its proof is false", counterexample_text(*example)}};
  } else {
    entry.parts = {{"", "\\emph{Standing:} " + as_text(standing.sentence()) + '\n'}};
  }
  return entry;
}

std::vector<Entry> entries_for(const grading::detail::Handout& handout) {
  std::string rules = handout.introduction.empty() ? "" : paragraphs(handout.introduction);
  for (const std::string& rule : handout.rules) rules += paragraphs(rule);
  std::vector<Entry> entries{{Entry::Kind::section, as_text(handout.title),
                              rules + paragraphs(handout.advice) + listing(handout.command)}};
  for (const auto& task : handout.tasks) {
    std::string text = task.request.empty() ? "" : paragraphs(task.request);
    if (task.theorem != nullptr) text += statement_of(*task.theorem) + "\n\\medskip\n";
    text += listing(task.code) + (task.description.empty() ? "" : paragraphs(task.description));
    entries.push_back({Entry::Kind::section, as_text(task.label + " (" + task.points + ')'), text});
  }
  return entries;
}

}  // namespace optcheck::cli::detail::latex
