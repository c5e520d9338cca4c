#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "cli/output/documents.hpp"
#include "cli/output/findings.hpp"
#include "cli/output/plain_math.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/classes.hpp"
#include "properties/language/print.hpp"

namespace optcheck::cli {

using properties::Catalogue;
using properties::Claim;

namespace {

std::string escaped(std::string_view prose) {
  std::string text;
  for (const char c : prose) {
    if (std::string_view("\\`*_<>[]&#|$").find(c) != std::string_view::npos) text += '\\';
    text += c == '\n' ? ' ' : c;
  }
  return text;
}

/// Formulas go in $`…`$, the form of inline mathematics that Markdown's own escapes leave alone.
std::string with_formulas(std::string_view text) {
  std::string markdown;
  split_formulas(text, [&](std::string_view piece, bool is_formula) {
    markdown += is_formula ? fmt::format("$`{}`$", piece) : escaped(piece);
  });
  return markdown;
}

std::string source_of(const Catalogue& catalogue, const Claim& claim) {
  const std::string lecture = catalogue.lecture_of(claim);
  if (lecture.empty() || claim.origin.empty()) return escaped(lecture + claim.origin);
  return escaped(fmt::format("{} ({})", lecture, claim.origin));
}

std::string item(std::string_view label, const std::string& text) {
  return text.empty() ? "" : fmt::format("- **{}:** {}\n", label, text);
}

std::string generated_by(std::string_view flag) {
  return fmt::format("<!-- Written by `optcheck list {}`. Edit the claims, not this page. -->\n\n",
                     flag);
}

namespace thm = properties::detail::thm;

/// A formula as it is printed has no backtick and no bar.
std::string code(const thm::Term& term) { return '`' + printed(term) + '`'; }

std::string codes(const std::vector<thm::Term>& terms) {
  std::string list;
  for (const thm::Term& term : terms) list += (list.empty() ? "" : ", ") + code(term);
  return list;
}

/// One for each axiom.
std::string rows_of(const thm::ClassDefinition& definition) {
  std::string members = codes(definition.subject.terms);
  if (definition.is_minimised) members += members.empty() ? "minimised" : ", minimised";
  std::string rows;
  std::string start =
      definition.is_implied
          ? fmt::format("| {} |", members)
          : fmt::format("| {} | {} | {} | {} |", code(definition.block.head.subject),
                        escaped(definition.in_words()), members, codes(definition.conditions));
  auto statement = definition.statements.begin();
  for (const thm::Line& line : definition.block.lines) {
    if (line.keyword != thm::Keyword::axiom) continue;
    rows += fmt::format("{} {}: {}{} |\n", start, escaped(line.text), code(*statement++),
                        line.terms.empty() ? "" : "; left out beside " + codes(line.terms));
    start = definition.is_implied ? "| |" : "| | | | |";
  }
  return rows.empty() ? start + " |\n" : rows;
}

}  // namespace

std::string detail::classes_markdown() {
  std::array<std::string, 3> tables;
  for (const auto& definition : thm::known_classes())
    tables[definition->is_implied ? 1 : definition->is_built_in ? 0 : 2] += rows_of(*definition);
  constexpr std::string_view head =
      "| class | in words | a member is | where | axiom |\n|---|---|---|---|---|\n";
  return fmt::format(
      "<!-- Written by `optcheck list --classes FILE`. Edit the classes, not this page. -->\n\n"
      "# The axioms of the classes\n\n"
      "Each holds at all points. `bregman(f, x, y)` is f(x) − f(y) − ⟨g, x − y⟩, for the gradient "
      "or\n"
      "any subgradient g at y. [Classes](classes.md) says how to define one.\n\n"
      "## Built in\n\n{0}{1}\n## What follows from those\n\n| of a function that is | axiom |\n"
      "|---|---|\n{2}\n## Known only by their axioms\n\n{0}{3}",
      head, tables[0], tables[1], tables[2]);
}

std::string claims_markdown(const Catalogue& catalogue, Claims claims) {
  std::string page = generated_by("--markdown FILE") + "# The claims\n";
  for (const properties::Note& note : Catalogue::notes()) {
    page += fmt::format("\n## {}\n\n", escaped(note.heading));
    for (const std::string& point : note.points) page += "- " + with_formulas(point) + '\n';
  }
  std::string topic;
  for (const Claim* const claim : claims) {
    if (std::exchange(topic, claim->topic()) != claim->topic()) {
      page += fmt::format("\n## {}\n", escaped(Catalogue::topic_of(*claim).title));
    }
    page += fmt::format("\n### `{}`\n\n{}.\n\n", claim->id, escaped(claim->title));
    page += item("Statement", with_formulas(claim->statement));
    page += item("Hypotheses", with_formulas(claim->hypotheses));
    std::string proof;
    for (const auto& [name, formula] : detail::proof_lines(*claim, {}))
      proof += fmt::format("\n  1. {}: {}", escaped(name), with_formulas(formula));
    if (!proof.empty()) page += "- **Proof:**" + proof + '\n';
    if (claim->kind != properties::Kind::universal)
      page += item("Kind", std::string(name(claim->kind)));
    if (claim->expected == properties::Verdict::refuted) {
      page += item("Expected",
                   claim->related.empty() ? "refuted" : "refuted; see `" + claim->related + '`');
    }
    page += item("Lecture", source_of(catalogue, *claim));
  }
  return page;
}

std::string errata_markdown(const Catalogue& catalogue, Claims claims) {
  std::string page =
      generated_by("--errata FILE") +
      "# Errata\n\n"
      "These statements are false as written in the source text. That text is a machine\n"
      "transcription, so a slip may be the transcription's and no author's. Each is tried on\n"
      "the same instances as the claim that repairs it; `optcheck explain ID` finds a\n"
      "counterexample and works it out. [The claims](claims.md) gives the notation.\n";
  for (const Claim* const claim : claims) {
    if (!claim->is_erratum()) continue;
    page += fmt::format("\n## `{}`\n\n{}.\n\n", claim->id, escaped(claim->title));
    page += item("As written", with_formulas(claim->statement));
    page += item("Hypotheses", with_formulas(claim->hypotheses));
    if (!claim->related.empty()) {
      const Claim& repair = catalogue.at(claim->related);
      page += item("Repaired by `" + repair.id + '`', with_formulas(repair.statement));
      if (repair.hypotheses != claim->hypotheses)
        page += item("Its hypotheses", with_formulas(repair.hypotheses));
    }
    page += item("Lecture", source_of(catalogue, *claim));
  }
  return page;
}

}  // namespace optcheck::cli
