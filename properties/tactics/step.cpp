#include "properties/tactics/step.hpp"

#include <unordered_map>

#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::tactics {

struct Step::Record {
  std::string_view rule;
  Steps from;
  std::vector<Term> terms;
  kernel::Fact fact;
};

Step::Step(std::string_view rule, Steps from, std::vector<Term> terms) {
  std::vector<kernel::Fact> facts;
  facts.reserve(from.size());
  for (const Step& step : from) facts.push_back(step.record_->fact);
  kernel::Fact fact = kernel::by_rule(rule, facts, terms);
  record_ =
      std::make_shared<Record>(Record{rule, std::move(from), std::move(terms), std::move(fact)});
}

const Term& Step::formula() const { return record_->fact.formula(); }

const std::vector<Term>& Step::assumptions() const { return record_->fact.assumptions(); }

std::vector<std::string> written(const Steps& steps, kernel::Symbols declared) {
  std::vector<std::string> lines;
  std::unordered_map<const Step::Record*, std::string> names;
  std::unordered_map<std::string, std::string> by_text;
  const auto write = [&](const auto& self, const Step::Record& step) -> std::string {
    if (const auto known = names.find(&step); known != names.end()) return known->second;
    std::string text(step.rule);
    for (const Step& earlier : step.from) text += " #" + self(self, *earlier.record_);
    kernel::Symbols symbols;
    for (const Term& term : step.terms) {
      statement::note_symbols(term, symbols);
      text += ' ' + printed(term);
    }
    for (const auto& [name, symbol] : symbols) {
      if (declared.emplace(name, symbol).second) lines.push_back("symbol " + printed(symbol));
    }
    const auto [same, is_new] = by_text.try_emplace(text, std::to_string(by_text.size() + 1));
    if (is_new) lines.push_back(same->second + " = " + text);
    return names[&step] = same->second;
  };
  for (const Step& step : steps) write(write, *step.record_);
  return lines;
}

Step by_logic(const Term& goal, Steps from) {
  const auto same = std::ranges::find(from, goal, &Step::formula);
  return same != from.end() ? *same : Step("logic", std::move(from), {goal});
}

Step replace(const Term& goal, const Step& fact, const Step& equation) {
  return fact.formula() == goal ? fact : Step("replace", {fact, equation}, {goal});
}

Step specialise(Step general, const std::vector<Term>& values) {
  for (const Term& value : values) general = {"specialise", {general}, {value}};
  return general;
}

Step law(std::string_view words) {
  static std::map<std::string, Step, std::less<>> known;
  if (const auto found = known.find(words); found != known.end()) return found->second;
  const auto formula = std::ranges::find_if(
      kernel::laws(), [&](const Term& p) { return printed(p).find(words) != std::string::npos; });
  kernel::require(formula != kernel::laws().end(), "there is no such law");
  return known.emplace(words, Step("law", {}, {*formula})).first->second;
}

Term opposite(const Term& inequality) {
  return {inequality.is(Op::below) ? Op::at_most : Op::below, {inequality[1], inequality[0]}};
}

Step by_cases(const Term& inequality, const Step& if_so, const Step& if_not) {
  return by_logic(if_so.formula(),
                  {discharge(inequality, if_so), discharge(opposite(inequality), if_not)});
}

Step multiple_of(const Step& equation, const Term& c) {
  const Term a = kernel::variable("?a", kernel::Sort::number);
  const Term b = kernel::variable("?b", kernel::Sort::number);
  const Term any = kernel::variable("?c", kernel::Sort::number);
  static const Step lemma = generalise(
      a, generalise(b, generalise(any, discharge(equal(a, b), by_algebra(at_most(0, any * (a - b)),
                                                                         {assume(equal(a, b))})))));
  return applied(specialise(lemma, {equation.formula()[0], equation.formula()[1], c}), equation);
}

}  // namespace optcheck::properties::detail::tactics
