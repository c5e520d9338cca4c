#include "properties/statement/noise.hpp"

#include "properties/statement/ceilings.hpp"
#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::statement {

namespace {

/// By symbol, and then by noise: its n-th term depends on none of the noise past n + lag.
using Lags = std::map<int, std::map<int, long>>;

class LagFinder {
 public:
  explicit LagFinder(const thm::Theorem& theorem) : theorem_(theorem) {}

  /// Nothing is known if they go on rising.
  std::optional<Lags> lags() && {
    for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
      if (theorem_.symbols[id].is_noise) lags_[id][id] = 0;
    }
    for (std::size_t round = 0; round <= theorem_.symbols.size(); ++round) {
      const Lags before = lags_;
      for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
        const thm::Symbol& let = theorem_.symbols[id];
        if (!let.rule) continue;
        const auto starts = static_cast<int>(let.starts.size());
        for (int i = 0; i < starts; ++i) read(id, i, let.starts[i], {});
        read(id, starts, *let.rule, {Ceiling{1, -let.rule_offset}});
      }
      if (lags_ == before) return std::move(lags_);
    }
    return std::nullopt;
  }

 private:
  /// In `at`, k stands for the index of the term that is being defined, which is at least `least`.
  void read(int id, int least, const thm::Node& node, const Ceilings& at) {
    if (node.op == thm::Node::Op::expected) return;
    for (std::size_t i = 0; i < node.operands.size(); ++i)
      read(id, least, node.operands[i], ceilings_in(node, i, at));
    if (!node.names_symbol() || !lags_.contains(node.target)) return;
    const Ceiling index = node.operands.empty() ? Ceiling() : ceiling_of(node.operands.back(), at);
    for (const auto& [noise, lag] : std::map(lags_[node.target])) {
      const bool is_bounded = std::max(index.offset, lag) < unbounded;
      const long own = is_bounded ? index.offset + lag - (index.ks == 0 ? least : 0) : unbounded;
      long& known = lags_[id].try_emplace(noise, own).first->second;
      known = std::max(known, own);
    }
  }

  const thm::Theorem& theorem_;
  Lags lags_;
};

/// A number is the same in every outcome, so only points are looked into.
class DependenceFinder {
 public:
  DependenceFinder(const Vocabulary& words, Lags lags) : lags_(std::move(lags)) {
    const std::vector<thm::Symbol>& symbols = words.theorem().symbols;
    for (int id = 0; id < std::ssize(symbols); ++id) {
      if (symbols[id].kind <= thm::Symbol::Kind::mirror) {
        for (const int choice : words.choices_of(id)) {
          for (const auto& [role, symbol] : words.oracles(id, choice)) ids_[symbol.name] = id;
        }
      } else if (symbols[id].sort == thm::Sort::point &&
                 symbols[id].kind != thm::Symbol::Kind::bound) {
        ids_[words.element(id).symbol().name] = id;
      }
    }
  }

  bool add(const Term& point, std::vector<Dependence>& all) {
    if (point.is_fold()) return add_fold(point, all);
    for (const Term& part : point.operands()) {
      if (part.sort() == kernel::Sort::point && !add(part, all)) return false;
    }
    if (!point.is(kernel::Op::call)) return true;
    const auto id = ids_.find(point.symbol().name);
    if (id == ids_.end()) return false;
    for (const auto& [noise, lag] : lags_[id->second]) {
      if (lag >= unbounded) return false;
      const Term index = point.is_variable() ? 0 : point[0];
      all.push_back({noise, lag == 0 ? index : index + static_cast<int>(lag)});
    }
    return true;
  }

 private:
  /// Each index must rise with that of the fold, or stay.
  bool add_fold(const Term& fold, std::vector<Dependence>& all) {
    const Term i = kernel::variable("?each" + std::to_string(++folds_), kernel::Sort::whole);
    std::vector<Dependence> each;
    if (!add(fold.body_at(i), each)) return false;
    for (const auto& [noise, last] : each) {
      Term rest = last;
      while ((rest.is(kernel::Op::add) || rest.is(kernel::Op::subtract)) && !rest[1].mentions(i))
        rest = Term(rest[0]);
      if (rest != i && rest.mentions(i)) return false;
      all.push_back({noise, last.with(i, fold[1] - 1)});
    }
    return true;
  }

  Lags lags_;
  std::map<std::string, int> ids_;  ///< By the kernel's names.
  int folds_ = 0;
};

std::optional<Term> equation_of(const Vocabulary& words, int id, const Term& n,
                                const std::vector<Term>& points) {
  using enum thm::Symbol::Origin;
  const thm::Symbol& noise = words.theorem().symbols[id];
  if (noise.origin == free && points.size() == 1)
    return equal(dot(words.element(id, n), points[0]), 0);
  if (noise.origin == term && points.size() == 1)
    return equal(words.value({id, n}, points[0]), words.value(noise.within, points[0]));
  if (noise.origin == free || points.size() != 2) return std::nullopt;
  if (noise.origin == term)
    return equal(dot(words.slope({id, n}, points[0]), points[1]),
                 dot(words.slope(noise.within, points[0]), points[1]));
  return equal(
      words.element(noise.count) * dot(words.ask("image", {id, n}, {points[0]}), points[1]),
      dot(points[0], points[1]));
}

}  // namespace

bool shows_means(const thm::Theorem& theorem) {
  return std::ranges::any_of(theorem.assertions, [](const thm::Assertion& line) {
    return !line.is(thm::Keyword::assume) && line.sense == thm::Sense::in_mean;
  });
}

std::optional<std::vector<Dependence>> dependences_of(const Vocabulary& words, const Term& point) {
  std::optional<Lags> lags = LagFinder(words.theorem()).lags();
  std::vector<Dependence> all;
  return lags && DependenceFinder(words, *std::move(lags)).add(point, all) ? std::optional(all)
                                                                           : std::nullopt;
}

std::optional<Term> law_of_noise(const Vocabulary& words, int noise, const Term& index,
                                 const std::vector<Term>& points) {
  std::vector<Term> premises{of_means(), at_most(0, index)};
  for (const Term& point : points) {
    const auto dependences = dependences_of(words, point);
    if (!dependences) return std::nullopt;
    for (const auto& [other, last] : *dependences)
      premises.push_back(other == noise ? below(last, index) : at_most(last, index));
  }
  const std::optional<Term> equation = equation_of(words, noise, index, points);
  if (!equation) return std::nullopt;
  const Term law = implies(all_of(premises), *equation);
  return law.mentions(any_k()) ? for_all(any_k(), law) : law;
}

/// It is taken apart only to guess its index and its points, from which it is made again.
bool is_law_of_noise(const Vocabulary& words, const Term& formula) {
  using kernel::Op;
  if (!shows_means(words.theorem())) return false;
  const Term law = is_over_k(formula) ? formula.body_at(any_k()) : formula;
  if (!law.is(Op::implies) || !law[1].is(Op::equal)) return false;
  const Term left = law[1][0].is(Op::multiply) ? law[1][0][1] : law[1][0];
  const Term asked = left.is(Op::dot) ? left[0] : left;
  if (!asked.is(Op::call) || asked.is_variable() || asked[0].sort() != kernel::Sort::whole)
    return false;
  std::vector<Term> points(asked.operands().begin() + 1, asked.operands().end());
  if (left.is(Op::dot)) points.push_back(left[1]);
  if (std::ranges::any_of(points, [](const Term& x) { return x.sort() != kernel::Sort::point; }))
    return false;
  for (int id = 0; id < std::ssize(words.theorem().symbols); ++id) {
    if (words.theorem().symbols[id].is_noise &&
        law_of_noise(words, id, asked[0], points) == formula)
      return true;
  }
  return false;
}

}  // namespace optcheck::properties::detail::statement
