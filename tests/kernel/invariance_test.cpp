// A verdict, and a standing, depend on what a claim says and not on how it is written.

#include <map>

#include "cli/standing.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/text_file.hpp"
#include "properties/language/print.hpp"
#include "tests/catch.hpp"
#include "tests/kernel/dice.hpp"

namespace optcheck::tests {

namespace {

namespace thm = properties::detail::thm;
using thm::Keyword;
using thm::Term;

/// Each change keeps the meaning of a claim whose constants set only its units.
class Rewriter {
 public:
  Rewriter(const thm::Theorem& theorem, std::uint64_t seed)
      : theorem_(theorem), block_(theorem.block), dice_(seed) {
    // The library's code is tied to the names of its own file.
    std::erase_if(block_.lines, [](const thm::Line& line) {
      return line.keyword == Keyword::library || line.keyword > Keyword::show;
    });
  }

  std::string as_it_is() const { return printed(block_); }

  std::string rewritten() {
    if (dice_.chance(60)) move_terms();
    if (dice_.chance(60)) inline_lets();
    if (dice_.chance(60)) fix_a_constant();
    if (dice_.chance(60)) add_unused_lets();
    if (dice_.chance(60)) reorder();
    if (dice_.chance(60)) rename();
    return printed(block_);
  }

 private:
  static Term name(const std::string& text) { return {Term::Kind::name, text}; }
  static Term number(const char* digits) { return {Term::Kind::number, digits}; }

  void rewrite(const auto& other) {
    for (thm::Line& line : block_.lines) {
      line.subject = line.subject.rewritten(other);
      for (Term& term : line.terms) term = term.rewritten(other);
      if (line.range) line.range = line.range->rewritten(other);
    }
  }

  /// ∞ ≤ ∞ is true, and ∞ − ∞ has no value.
  bool may_be_infinite(const thm::Node& side) const {
    const std::set<int> needed = theorem_.needs(side);
    const bool has_values = !theorem_.calls_in(side, thm::Node::Op::gap).empty() ||
                            !theorem_.calls_in(side, thm::Node::Op::value).empty();
    return has_values && std::any_of(needed.begin(), needed.end(), [&](int id) {
             return theorem_.symbols[id].may_be_infinite();
           });
  }

  void move_terms() {
    for (const thm::Assertion& assertion : theorem_.assertions) {
      const thm::Fact& fact = assertion.facts[0];
      if (assertion.facts.size() > 1 || fact.left.sort != thm::Sort::number ||
          (may_be_infinite(fact.left) && may_be_infinite(fact.right)))
        continue;
      std::vector<Term>& sides =
          std::find(block_.lines.begin(), block_.lines.end(), assertion.line)->subject.operands;
      const int kept = dice_.below(2);
      sides[kept] = {Term::Kind::subtract, "", {sides[kept], sides[1 - kept]}};
      sides[1 - kept] = number("0");
    }
  }

  /// Not those that make a choice, since two of them mean more than their formulas do.
  void inline_lets() {
    for (const thm::Symbol& symbol : theorem_.symbols) {
      if (!symbol.rule || symbol.is_recurrence() || symbol.name == "R" || dice_.chance(30) ||
          symbol.rule->op == thm::Node::Op::subgradient || symbol.rule->op == thm::Node::Op::lmo)
        continue;
      const auto is_it = [&](const thm::Line& line) {
        return line.keyword == Keyword::let && line.subject.text == symbol.name;
      };
      const Term formula = std::find_if(block_.lines.begin(), block_.lines.end(), is_it)->terms[0];
      std::erase_if(block_.lines, is_it);
      rewrite([&](const Term& use) -> std::optional<Term> {
        if (use.text != symbol.name || use.kind == Term::Kind::call) return std::nullopt;
        return formula.rewritten([&](const Term& part) {
          return part.is_name("k") ? std::optional(use.operands.at(0)) : std::nullopt;
        });
      });
    }
  }

  void fix_a_constant() {
    std::vector<std::string> units;
    for (const int id : theorem_.all(thm::Symbol::Kind::constant)) {
      const thm::Class& traits = theorem_.symbols[theorem_.symbols[id].within].traits;
      if (!thm::Class::is_named(traits.mu, id) && !traits.is_in_mirror_norm)
        units.push_back(theorem_.symbols[id].name);
    }
    if (!units.empty())
      block_.lines.push_back(
          {.keyword = Keyword::let, .subject = name(dice_.among(units)), .terms = {number("1")}});
  }

  void add_unused_lets() {
    const std::vector<int> points = theorem_.all(thm::Symbol::Kind::point);
    int count = 0;
    const auto add = [&](const Term& value) {
      block_.lines.insert(block_.lines.begin(),
                          {.keyword = Keyword::let,
                           .subject = name("unused" + std::to_string(++count)),
                           .terms = {value}});
    };
    add(number("7"));
    for (const thm::Symbol& f : theorem_.symbols) {
      if (f.traits.is_convex && !points.empty())
        add({Term::Kind::call, "subgrad", {name(f.name), name(theorem_.symbols[points[0]].name)}});
    }
  }

  /// The lines of the proof keep their order.
  void reorder() {
    std::vector<thm::Line> declarations;
    std::copy_if(block_.lines.begin(), block_.lines.end(), std::back_inserter(declarations),
                 [](const thm::Line& line) { return line.keyword < Keyword::step; });
    std::erase_if(block_.lines, [](const thm::Line& line) { return line.keyword < Keyword::step; });
    for (const thm::Line& line : declarations)
      block_.lines.insert(block_.lines.begin() + dice_.below(block_.lines.size() + 1), line);
  }

  static Term renamed(Term term, const std::map<std::string, std::string>& names) {
    if (term.kind != Term::Kind::number && names.contains(term.text))
      term.text = names.at(term.text);
    for (Term& operand : term.operands) operand = renamed(std::move(operand), names);
    return term;
  }

  void rename() {
    std::map<std::string, std::string> names;
    for (const thm::Symbol& symbol : theorem_.symbols) {
      if (symbol.kind != thm::Symbol::Kind::minimiser)
        names[symbol.name] = dice_.word({"p", "u", "w"}) + std::to_string(10 + names.size());
    }
    rewrite([&](const Term& term) { return std::optional(renamed(term, names)); });
  }

  const thm::Theorem& theorem_;
  thm::Block block_;
  Dice dice_;
};

std::string verdict_and_standing(const std::string& text) {
  const properties::Claim claim = thm::claims_in("rewritten.thm", text).at(0);
  const std::array claims{&claim};
  const std::array results{examine(claim, {})};
  // Single k take seconds, and one shows as much as ten.
  const auto standings = cli::detail::standings_of(
      claims, results,
      results[0].counterexample ? std::nullopt : std::optional<std::string>("1..2"), 1,
      cli::Terminal(true));
  return std::string(name(results[0].verdict)) + ", " + name(standings[0].kind());
}

}  // namespace

TEST_CASE("a claim that is written differently keeps its verdict and its standing") {
  std::vector<properties::Claim> claims;
  for (const char* const id :
       {"pg.sublinear", "pg.linear", "pg.monotone", "fista.rate", "fista.linear", "fw.rate-sharp",
        "subgradient.average", "subgradient.one-step", "mirror.one-step", "prox.nonexpansive",
        "smooth.upper-parabola", "beyond.heavy-ball", "beyond.douglas-rachford", "erratum.fw-start",
        "erratum.pg-sign", "erratum.best-index", "erratum.mirror-missing-l", "erratum.pg-mu-of-sum",
        "needs.short-step"})
    claims.push_back(properties::Catalogue::registered().at(id));
  for (const char* const path : {"tests/verdicts/unearned.thm", "tests/kernel/rewritten.thm"}) {
    for (properties::Claim& claim : thm::claims_in(
             path, properties::detail::read_bytes(SOURCE_DIR "/" + std::string(path), 1 << 20)))
      claims.push_back(std::move(claim));
  }
  std::uint64_t seed = 1000ULL * number_from_environment("OPTCHECK_SEED", 1);
  for (const properties::Claim& claim : claims) {
    const std::string expected = verdict_and_standing(Rewriter(*claim.theorem, 0).as_it_is());
    for (int variant = 0; variant < 2; ++variant) {
      const std::string text = Rewriter(*claim.theorem, ++seed).rewritten();
      INFO(text);
      CHECK(verdict_and_standing(text) == expected);
    }
  }
}

}  // namespace optcheck::tests
