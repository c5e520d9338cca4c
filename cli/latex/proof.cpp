#include "cli/latex/proof.hpp"

#include <fmt/format.h>

#include "cli/latex/text.hpp"
#include "cli/output/derivations.hpp"
#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"
#include "properties/language/in_words.hpp"

namespace optcheck::cli::detail::latex {

namespace {

namespace pd = properties::detail;

/// A longer note may be broken.
constexpr double glyphs_in_a_note = 48;

std::string what_is_left(const ShownDerivation& derivation) {
  const std::string& formula = derivation.remainder;
  if (formula.empty()) return "";
  const std::string sign = derivation.is_strict ? " >\\nobreak 0" : " \\ge\\nobreak 0";
  return thm::glyphs_in(formula) <= glyphs_in_a_note
             ? "$\\displaystyle " + as_formula(formula) + sign + "$.\n"
             : displayed(formula + sign + '.');
}

class Proof {
 public:
  explicit Proof(const std::string& derivations)
      : theorem_(theorem_derived(derivations)),
        lines_(shown_proof(derivations, thm::Setting::displayed)) {}

  std::vector<Part> parts() {
    std::vector<Part> parts;
    for (const thm::Assertion& line : theorem_.assertions) {
      if (!line.is(thm::Keyword::assume)) parts.push_back(part(line, parts.size()));
    }
    std::string all;
    for (const Part& part : parts) all += part.body;
    const std::string defined = definitions_of_proof(theorem_);
    std::string notation = notation_in(theorem_, defined + all, statement_of(theorem_));
    if (!notation.empty()) notation.replace(0, 4, "Throughout,");
    if (defined.empty()) {
      parts[0].body.insert(0, notation);
    } else {
      parts.insert(parts.begin(), {"Notation", defined + notation});
    }
    return parts;
  }

 private:
  Part part(const thm::Assertion& line, std::size_t position) {
    Part part;
    if (lines_.size() > 1) {
      const std::string name = line.is(thm::Keyword::step) ? as_text(line.line.text) : "the claim";
      part = {fmt::format("Step {}: {}", position + 1, name),
              "We show that\n" + displayed(formula_of(theorem_, line) + '.')};
    }
    for (const ShownDerivation& derivation : lines_[position].derivations) {
      if (&derivation != lines_[position].derivations.data()) part.body += "\n\\smallskip\n";
      part.body += paragraph(derivation, position);
    }
    return part;
  }

  /// An earlier line is called by its number, if its name is its own.
  std::string reason_for(const ShownFact& fact, std::size_t position) const {
    std::string reason = fact.reason;
    for (std::size_t i = 0; i < position; ++i) {
      if (std::ranges::count(lines_, lines_[i].name, &ShownLine::name) == 1)
        reason = pd::replaced(reason, "“" + pd::replaced(lines_[i].name, "$", "＄") + "”",
                              fmt::format("step {}", i + 1));
    }
    return reason;
  }

  std::string item(const ShownFact& fact, std::size_t position, bool has_weight) const {
    const std::string reason = reason_for(fact, position);
    const std::string note = fmt::format(
        "({}{})", as_text(reason), has_weight ? "; weight $" + as_formula(fact.weight) + '$' : "");
    const bool is_short =
        thm::glyphs_in(reason) + thm::glyphs_in(fact.weight) <= glyphs_in_a_note - 8;
    return fmt::format("\\item $\\displaystyle {}$\n  \\quad\\hspace*{{\\fill}}{}\n",
                       as_formula(fact.inequality), is_short ? "\\mbox{" + note + '}' : note);
  }

  /// A line about numbers alone bounds them, and so settles signs with no weight of its own.
  std::string sources_of_signs(const ShownDerivation& derivation, std::size_t position) const {
    std::vector<std::string> sources{"the ranges of the numbers"};
    if (std::ranges::count(theorem_.block.lines, thm::Keyword::assume, &thm::Line::keyword) > 0)
      sources.emplace_back("the hypotheses");
    if (position > 0) sources.emplace_back("the steps above");
    if (derivation.may_use_itself) sources.emplace_back("the induction hypothesis");
    return thm::enumerated(sources);
  }

  std::string paragraph(const ShownDerivation& derivation, std::size_t position) const {
    // That a root squared is its radicand goes without saying.
    std::vector<ShownFact> facts = derivation.facts;
    std::erase_if(facts, [](const ShownFact& fact) { return fact.reason == "a root"; });
    std::string text;
    if (!derivation.heading.empty()) {
      std::string heading = as_prose(derivation.heading);
      heading[0] = static_cast<char>(std::toupper(heading[0]));
      text = "\\emph{" + heading + (derivation.may_use_itself ? ", by induction.}\n" : ".}\n");
    }
    if (!derivation.form.empty()) text += "We show it " + derivation.form + ".\n";
    const std::string rest = what_is_left(derivation);
    if (facts.empty()) {
      return text + (rest.empty() ? "This holds by the definitions.\n"
                                  : "By " + sources_of_signs(derivation, position) +
                                        ", the two sides differ by\n" + rest);
    }

    const bool has_weights =
        std::ranges::any_of(facts, [](const ShownFact& fact) { return fact.weight != "1"; });
    text += facts.size() > 1 ? (has_weights ? "Add, with their weights," : "Add") : "Take";
    text += "\n\\begin{itemize}\n";
    for (const ShownFact& fact : facts) text += item(fact, position, has_weights);
    return text + "\\end{itemize}\n" +
           (rest.empty() ? "This gives it exactly.\n" : "This gives it, and leaves\n" + rest);
  }

  thm::Theorem theorem_;
  std::vector<ShownLine> lines_;
};

}  // namespace

std::vector<Part> proof_of(const std::string& derivations) {
  const thm::Theorem theorem = theorem_derived(derivations);
  if (theorem.parts.empty()) return Proof(derivations).parts();
  const properties::Json json = pd::parse_message(derivations);
  std::vector<Part> all;
  for (std::size_t i = 0; i < theorem.parts.size(); ++i) {
    const std::size_t first = all.size();
    std::ranges::move(Proof(pd::dump(json["parts"][i])).parts(), std::back_inserter(all));
    const auto& supposed = theorem.parts[i].supposed;
    all[first].heading = fmt::format("Part {}{}{}", i + 1, all[first].heading.empty() ? "" : ". ",
                                     all[first].heading);
    if (supposed)
      all[first].body.insert(
          0, "Suppose that " + as_prose(typeset(theorem, thm::Assertion{*supposed})) + ".\n");
  }
  return all;
}

}  // namespace optcheck::cli::detail::latex
