#include "cli/output/derivations.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/output/plain_math.hpp"
#include "cli/output/terminal.hpp"
#include "properties/io/words.hpp"
#include "properties/language/in_words.hpp"
#include "properties/language/parser.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/derivations.hpp"
#include "properties/single_k/stated_certificate.hpp"

namespace optcheck::cli::detail {

namespace {

namespace thm = properties::detail::thm;
namespace windows = properties::detail::windows;

/// The prover writes k + 2 as sqrt(k + 1)^2 + 1, where the root is one of its unknowns; and it
/// writes out the product with a subgradient that is 0.
thm::Term tidied(thm::Term term) {
  using enum thm::Term::Kind;
  std::vector<thm::Term>& parts = term.operands;
  const bool is_root_squared =
      term.kind == power && parts[0].is_call("sqrt") && parts[1] == thm::Term{number, "2"};
  if (is_root_squared) return tidied(parts[0].operands[0]);
  for (thm::Term& part : parts) part = tidied(std::move(part));
  const bool drops_zero = (term.kind == add || term.kind == subtract) && parts[1].is_call("dot") &&
                          parts[1].operands[0] == thm::Term{number, "0"};
  if (drops_zero) return parts[0];
  if (term.kind != add || parts[0].kind != add) return term;
  const auto whole = [](const thm::Term& literal) {
    return literal.kind == number ? properties::detail::number_in<short>(literal.text)
                                  : std::nullopt;
  };
  const auto first = whole(parts[0].operands[1]);
  const auto second = whole(parts[1]);
  if (!first || !second) return term;
  return {add, "", {parts[0].operands[0], {number, std::to_string(*first + *second)}}};
}

class ProofWriter {
 public:
  ProofWriter(const thm::Theorem& theorem, thm::Setting setting)
      : theorem_(theorem), setting_(setting) {}

  ShownLine line(int position, const windows::LineProof& proof) const {
    const thm::Assertion& assertion = theorem_.assertions[position];
    ShownLine shown{assertion.is(thm::Keyword::step) ? assertion.line.text : "",
                    typeset(theorem_, assertion)};
    const std::vector<windows::Duty> duties =
        windows::duties_of(theorem_, position, proof.is_stepped);
    for (std::size_t i = 0; i < duties.size(); ++i)
      add(proof.derivations[i], duties[i], {}, conditions_of(duties[i]), shown);
    return shown;
  }

 private:
  /// The key of a fact has <= even where that is strict.
  std::string formula(const std::string& text, bool is_strict = false) const try {
    thm::Term term =
        thm::parse_term(std::make_shared<thm::SourceText>(thm::SourceText{"", text, false}));
    if (is_strict) term.text = "<";
    return typeset(theorem_, tidied(term), setting_);
  } catch (const thm::Mistake&) {
    return "\\text{(too long to show)}";
  }

  static bool is_sum(const std::string& weight) {
    int depth = 0;
    return std::any_of(weight.begin(), weight.end(), [&](char c) {
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      return depth == 0 && (c == '+' || c == '-');
    });
  }

  std::vector<std::string> conditions_of(const windows::Duty& duty) const {
    const thm::Assertion& line = theorem_.assertions[duty.line];
    std::vector<std::string> conditions;
    if (line.has_k && !line.is_at_last_k && duty.at != windows::Index{1, 0})
      conditions.push_back(duty.at.ks == 0 ? fmt::format("at $k = {}$", duty.at.offset)
                                           : "at $k + 1$");
    if (line.facts.size() > 1) conditions.push_back(fmt::format("part {}", duty.fact + 1));
    const thm::Fact& fact = line.facts[duty.fact];
    if (fact.kind == thm::Fact::Kind::equal && fact.left.sort == thm::Sort::number)
      conditions.emplace_back(duty.is_converse ? "as $\\ge$" : "as $\\le$");
    return conditions;
  }

  void add(const windows::Derivation& derivation, windows::Duty duty,
           std::vector<windows::Restriction> restrictions,
           const std::vector<std::string>& conditions, ShownLine& line) const {
    if (!derivation.cases.empty()) {
      restrictions.push_back(derivation.end);
      for (const bool is_at_end : {false, true}) {
        restrictions.back().is_at_end = is_at_end;
        std::vector<std::string> more = conditions;
        more.push_back(case_in_words(restrictions.back()));
        add(derivation.cases[is_at_end ? 0 : 1], duty, restrictions, more, line);
      }
      return;
    }
    duty.is_rearranged = derivation.is_rearranged;
    const windows::Obligation obligation(theorem_, duty, derivation.span, restrictions);
    const windows::Window& window = *obligation.window;
    ShownDerivation shown{fmt::format("{}", fmt::join(conditions, ", ")),
                          form_of(obligation, duty)};
    for (const auto& [key, weight] : derivation.weights) {
      const std::size_t colon = key.rfind(": ");
      // A dollar in the name of a step would open a formula.
      const std::string reason = properties::detail::replaced(key.substr(0, colon), "$", "＄");
      const bool is_strict = windows::fact_named(window, key).source.is_strict;
      shown.facts.push_back(
          {formula(weight), formula(key.substr(colon + 2), is_strict), reason, is_sum(weight)});
    }
    shown.remainder = remainder(derivation);
    shown.may_use_itself = duty.has_itself;
    shown.is_strict = obligation.is_strict &&
                      !window.field.signs(windows::number_in(window.field, derivation.rest)).zero;
    line.derivations.push_back(std::move(shown));
  }

  std::string case_in_words(const windows::Restriction& which) const {
    if (!which.rival.empty())
      return fmt::format("where ${} {} {}$", formula(which.variable),
                         which.is_at_end ? "\\le" : ">", formula(which.rival));
    return fmt::format("${}$ {} its {} end", formula(which.variable),
                       which.is_at_end ? "at" : "away from", which.is_upper ? "upper" : "lower");
  }

  /// What is derived in the place of the line.
  std::string form_of(const windows::Obligation& obligation, const windows::Duty& duty) const {
    const thm::Fact& fact = theorem_.assertions[duty.line].facts[duty.fact];
    if (duty.is_rearranged) return "with each norm on the side of its sign, and both sides squared";
    if (obligation.squared) return "with both sides squared";
    const bool is_of_points =
        fact.kind == thm::Fact::Kind::equal && fact.left.sort == thm::Sort::point;
    return is_of_points ? "in the form that the squared distance between its sides is at most 0"
                        : "";
  }

  std::string remainder(const windows::Derivation& derivation) const {
    std::vector<std::string> terms;
    for (const windows::Square& square : derivation.squares)
      terms.push_back(formula(times(square.weight, "norm(" + combination(square) + ")^2")));
    if (derivation.rest != "0") terms.push_back(formula(derivation.rest));
    return fmt::format("{}", fmt::join(terms, " + "));
  }

  static std::string times(const std::string& factor, const std::string& what) {
    return factor == "1" ? what : '(' + factor + ")*" + what;
  }

  /// The terms with a plus come first. A coefficient that opens with a minus is a product.
  static std::string combination(const windows::Square& square) {
    std::string added;
    std::string subtracted;
    for (const auto& [vector, coefficient] : square.terms) {
      if (coefficient.starts_with('-')) {
        subtracted += '-' + times(coefficient.substr(1), vector);
      } else {
        added += (added.empty() ? "" : "+") + times(coefficient, vector);
      }
    }
    return added + subtracted;
  }

  const thm::Theorem& theorem_;
  thm::Setting setting_;
};

}  // namespace

std::vector<std::string> ShownDerivation::items() const {
  std::vector<std::string> items;
  if (!form.empty()) items.push_back(form);
  for (const auto& [weight, inequality, reason, weight_is_sum] : facts) {
    items.push_back(fmt::format("{} × [${}$] by {}",
                                weight_is_sum ? "($" + weight + "$)" : '$' + weight + '$',
                                inequality, reason));
  }
  if (remainder.empty()) {
    items.emplace_back(facts.empty() ? "by the definitions alone" : "which leaves nothing");
  } else {
    items.push_back(fmt::format(
        "{} ${}$", facts.empty() ? "the two sides differ by" : "which leaves", remainder));
  }
  return items;
}

thm::Theorem theorem_derived(const std::string& derivations) {
  return thm::theorem_in_certificate(properties::detail::parse_message(derivations)["claim"]);
}

std::vector<ShownLine> shown_proof(const std::string& derivations, thm::Setting setting) {
  const properties::Json json = properties::detail::parse_message(derivations);
  const thm::Theorem theorem = theorem_derived(derivations);
  std::vector<ShownLine> lines;
  for (std::size_t i = 0; i < theorem.parts.size(); ++i) {
    std::vector<ShownLine> own = shown_proof(properties::detail::dump(json["parts"][i]), setting);
    if (const auto& supposed = theorem.parts[i].supposed)
      own.back().statement += ", if " + typeset(theorem, thm::Assertion{*supposed});
    std::ranges::move(own, std::back_inserter(lines));
  }
  if (!lines.empty()) return lines;
  const windows::Proof proof = properties::detail::prover::proof_in(json);
  for (int position = 0; position < std::ssize(theorem.assertions); ++position) {
    if (!theorem.assertions[position].is(thm::Keyword::assume))
      lines.push_back(ProofWriter(theorem, setting).line(position, proof[lines.size()]));
  }
  return lines;
}

std::string proof_text(const std::vector<ShownLine>& lines) {
  std::string text;
  int number = 0;
  for (const ShownLine& line : lines) {
    text += fmt::format("\n{:>3}. {}{}\n", ++number, line.name.empty() ? "" : line.name + ": ",
                        plain_math(line.statement));
    for (const ShownDerivation& derivation : line.derivations) {
      const std::string& heading = derivation.heading;
      if (!heading.empty()) text += "     " + plain_math(heading) + ":\n";
      for (const std::string& item : derivation.items())
        text += "       " + plain_math(item) + '\n';
    }
  }
  return printable(text);
}

}  // namespace optcheck::cli::detail
