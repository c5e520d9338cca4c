#include "properties/kernel/proof.hpp"

#include <algorithm>
#include <unordered_set>

namespace optcheck::properties::detail::kernel {

namespace {

void read_lines(const std::vector<std::string>& lines, const std::string& what, Symbols& symbols,
                const auto& read_other) {
  require(lines.size() <= most_proof_lines, "it has too many lines");
  for (std::size_t i = 0; i < lines.size(); ++i) {
    try {
      Reader reader(lines[i], symbols);
      if (reader.takes("symbol")) {
        const Symbol symbol = reader.declaration();
        require(symbols.emplace(symbol.name, symbol).second, "a symbol is declared twice");
      } else {
        read_other(reader);
      }
      reader.expect("");
    } catch (const OutOfReach& failure) {
      throw OutOfReach{"line " + std::to_string(i + 1) + " of " + what + ": " + failure.reason};
    }
  }
}

}  // namespace

Fact by_rule(std::string_view rule, const std::vector<Fact>& facts,
             const std::vector<Term>& terms) {
  const auto is = [&](std::string_view name, std::size_t fact_count, std::size_t term_count) {
    return rule == name && facts.size() == fact_count && terms.size() == term_count;
  };
  if (is("assume", 0, 1)) return Fact::assume(terms[0]);
  if (is("discharge", 1, 1)) return Fact::discharge(terms[0], facts[0]);
  if (is("apply", 2, 0)) return Fact::apply(facts[0], facts[1]);
  if (is("logic", facts.size(), 1)) return Fact::by_logic(terms[0], facts);
  if (is("generalise", 1, 1)) return Fact::generalise(terms[0], facts[0]);
  if (is("specialise", 1, 1)) return Fact::specialise(facts[0], terms[0]);
  if (is("replace", 2, 1)) return Fact::replace(terms[0], facts[0], facts[1]);
  if (is("algebra", facts.size(), 1)) return Fact::by_algebra(terms[0], facts);
  if (is("square", 0, 1)) return Fact::square(terms[0]);
  if (is("multiply", 2, 0)) return Fact::multiply(facts[0], facts[1]);
  if (is("law", 0, 1)) return Fact::law(terms[0]);
  if (is("induction", 2, 1)) return Fact::induction(terms[0], facts[0], facts[1]);
  if (is("unfold", 0, 1)) return Fact::unfold(terms[0]);
  throw OutOfReach{"there is no such rule"};
}

Claim read_claim(const std::vector<std::string>& lines) {
  Claim claim;
  read_lines(lines, "the statement", claim.symbols, [&](Reader& reader) {
    const bool is_given = reader.takes("given");
    if (!is_given) reader.expect("show");
    (is_given ? claim.givens : claim.shows).push_back(Fact::assume(reader.term()).formula());
  });
  require(!claim.shows.empty(), "the statement shows nothing");
  return claim;
}

std::vector<Step> read_steps(const Claim& claim, const std::vector<std::string>& proof) {
  std::vector<Step> steps;
  std::map<std::string, std::size_t, std::less<>> places;
  Symbols symbols = claim.symbols;
  read_lines(proof, "the proof", symbols, [&](Reader& reader) {
    const std::string_view name = reader.word();
    reader.expect("=");
    const std::string rule(reader.word());
    std::vector<std::size_t> premises;
    std::vector<Fact> facts;
    while (reader.takes("#")) {
      const auto earlier = places.find(reader.word());
      require(earlier != places.end(), "there is no such step above");
      facts.push_back(steps[premises.emplace_back(earlier->second)].fact);
    }
    const std::optional<Term> term =
        reader.is_at_end() ? std::nullopt : std::optional(reader.term());
    require(places.emplace(name, steps.size()).second, "two steps have one name");
    steps.push_back({rule, premises, term,
                     by_rule(rule, facts, term ? std::vector{*term} : std::vector<Term>())});
  });
  return steps;
}

void check(const Claim& claim, const std::vector<std::string>& proof) {
  const std::unordered_set<Term> givens(claim.givens.begin(), claim.givens.end());
  const auto is_given = [&](const Term& p) { return givens.contains(p); };
  std::unordered_set<Term> shown;
  for (const Step& step : read_steps(claim, proof)) {
    if (std::ranges::all_of(step.fact.assumptions(), is_given)) shown.insert(step.fact.formula());
  }
  for (const Term& goal : claim.shows) {
    if (!shown.contains(goal))
      throw OutOfReach{"no step derives from what is given: " + printed(goal)};
  }
}

std::vector<std::string> printed(const Claim& claim) {
  std::vector<std::string> lines;
  for (const auto& [name, symbol] : claim.symbols) lines.push_back("symbol " + printed(symbol));
  for (const Term& given : claim.givens) lines.push_back("given " + printed(given));
  for (const Term& goal : claim.shows) lines.push_back("show " + printed(goal));
  return lines;
}

}  // namespace optcheck::properties::detail::kernel
