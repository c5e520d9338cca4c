#include "properties/tactics/field.hpp"

#include "properties/statement/vocabulary.hpp"

namespace optcheck::properties::detail::tactics {

Exact Field::add(Variable variable, std::optional<Polynomial> square) {
  Exact itself = add_variable(std::move(square));
  variables_.push_back(std::move(variable));
  return itself;
}

void Field::catch_up(const std::vector<Term>& atoms) {
  while (variables_.size() < atoms.size()) variables_.push_back({"", atoms[variables_.size()]});
}

/// c·v + d ≥ 0, with c of one strict sign.
void Field::learn(const Exact& a, bool is_strict, int source) {
  const int last = a.numerator().last_variable();
  const Signs divisor = signs(a.denominator());
  if (last < 0 || a.numerator().degree(last) != 1 || square_of(last) ||
      (divisor.negative && divisor.positive))
    return;
  const std::vector<Polynomial> parts = a.numerator().coefficients(last);
  const Signs slope = signs(parts[1]);
  if (!slope.is_strict()) return;
  std::vector<Bound>& bounds =
      slope.positive == divisor.positive ? variables_[last].lower : variables_[last].upper;
  const Bound bound{-Exact(this, parts[0], parts[1]), is_strict, source};
  if (std::ranges::any_of(bounds, [&](const Bound& known) {
        return (known.is_open || !is_strict) && known.value == bound.value;
      }))
    return;
  bounds.push_back(bound);
  known_.clear();
}

/// The candidate comes from the factors, and is then checked.
std::optional<Exact> Field::rational_root(const Exact& a) const {
  const Polynomial::Factors factors = factors_of(a.numerator() * a.denominator());
  if (factors.constant < 0) return std::nullopt;
  Exact candidate(this,
                  mpq_class(sqrt(factors.constant.get_num()), sqrt(factors.constant.get_den())),
                  a.denominator());
  for (const auto& [factor, exponent] : factors.powers)
    candidate = candidate * power(Exact(this, factor), exponent / 2);
  if (!(candidate * candidate == a)) return std::nullopt;
  const Signs own = signs(candidate);
  if (own.negative && own.positive) return std::nullopt;
  return own.negative ? -candidate : candidate;
}

std::optional<Exact> Field::known_root(const Exact& a) const {
  if (std::optional<Exact> root = rational_root(a)) return root;
  for (int root = 0; root < size(); ++root) {
    const std::optional<Polynomial>& radicand = square_of(root);
    if (!radicand) continue;
    const std::optional<Exact> ratio = rational_root(a / Exact(this, *radicand));
    if (ratio && !signs(ratio->denominator()).zero && !signs(*radicand).zero)
      return *ratio * Exact(this, Polynomial::variable(root));
    if (Exact(this, *radicand) == a) return Exact(this, Polynomial::variable(root));
  }
  return std::nullopt;
}

std::optional<Exact> Field::ratio_of(const Form& a, const Form& b) const {
  if (a.terms.size() != b.terms.size() || a.terms.empty()) return std::nullopt;
  const Exact ratio = a.coefficient(b.terms.begin()->first) / b.terms.begin()->second;
  return a == ratio * b && !signs(ratio.denominator()).zero ? std::optional(ratio) : std::nullopt;
}

Term Field::term_of(const Exact& a) const {
  const auto expanded = [&](const Polynomial& p) {
    std::vector<Term> terms;
    for (const auto& [coefficient, powers] : p.terms()) {
      std::optional<Term> product;
      if (coefficient != 1 || powers.empty()) product = statement::term_of(coefficient);
      for (const auto& [variable, exponent] : powers) {
        const Term& base = variables_.at(variable).meaning;
        const Term factor = exponent == 1 ? base : power(base, exponent);
        product = product ? *product * factor : factor;
      }
      terms.push_back(product.value());
    }
    return sum_of(terms, 0);
  };
  return a.denominator().is_constant() ? expanded(a.numerator())
                                       : expanded(a.numerator()) / expanded(a.denominator());
}

Polynomial::Factors factors_of(const Polynomial& p) {
  constexpr std::size_t most_remembered = 10'000;
  static std::map<Polynomial, Polynomial::Factors> known;
  if (const auto found = known.find(p); found != known.end()) return found->second;
  if (known.size() == most_remembered) known.clear();
  return known[p] = p.factors();
}

Term sum_of(std::span<const Term> terms, const Term& if_none) {
  constexpr std::size_t longest_chain = 32;
  if (terms.size() <= 1) return terms.empty() ? if_none : terms[0];
  const std::size_t split = terms.size() > longest_chain ? terms.size() / 2 : terms.size() - 1;
  return sum_of(terms.first(split), if_none) + sum_of(terms.subspan(split), if_none);
}

}  // namespace optcheck::properties::detail::tactics
