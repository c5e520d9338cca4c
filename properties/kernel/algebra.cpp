#include "properties/kernel/algebra.hpp"

namespace optcheck::properties::detail::kernel {

std::optional<int> small_whole(const Term& term) {
  const Term& size = term.is(Op::negate) ? term[0] : term;
  if (!size.is(Op::literal) || size.value() > highest_exponent) return std::nullopt;
  return static_cast<int>(size.value().get_si()) * (term.is(Op::negate) ? -1 : 1);
}

const Form& Algebra::number(const Term& term) { return value(term, numbers_); }

const Vec& Algebra::point(const Term& term) { return value(term, points_); }

template <class V>
const V& Algebra::value(const Term& term, std::unordered_map<Term, V>& known) {
  if (const auto found = known.find(term); found != known.end()) return found->second;
  const struct Nesting {
    int& depth;
    ~Nesting() { --depth; }
  } nesting{++depth_};
  require(depth_ <= deepest_term, "a term is defined by itself, or nested too deeply");

  const auto definition = values_.find(term);
  std::optional<V> result =
      definition == values_.end() ? linear(term, known) : value(definition->second, known);
  if constexpr (std::is_same_v<V, Form>) {
    if (!result) result = nonlinear(term);
    if (!result) result = number_atom(term);
  } else if (!result) {
    result = Vec().add(static_cast<int>(point_atoms_.size()), 1);
    point_atoms_.push_back(term);
  }
  return known.emplace(term, *std::move(result)).first->second;
}

/// What numbers and vectors have in common.
template <class V>
std::optional<V> Algebra::linear(const Term& term, std::unordered_map<Term, V>& known) {
  const auto part = [&](int i) { return value(term[i], known); };
  if (term.is(Op::origin)) return V();
  if (term.is(Op::negate)) return V() - part(0);
  if (term.is(Op::add) || term.is(Op::subtract)) {
    V first = part(0);
    return term.is(Op::add) ? std::move(first) + part(1) : std::move(first) - part(1);
  }
  if (const auto factor = term.is(Op::multiply) ? plain(term[0]) : std::nullopt)
    return *factor * part(1);
  if (const auto factor = term.is(Op::divide) ? inverse(term[1]) : std::nullopt)
    return *factor * part(0);
  return std::nullopt;
}

std::optional<Form> Algebra::nonlinear(const Term& term) {
  if (term.is(Op::literal)) return constant_form(mpq_class(term.value()));
  if (term.is(Op::dot)) return dot(point(term[0]), point(term[1]));
  if (const auto factor = term.is(Op::multiply) ? plain(term[1]) : std::nullopt)
    return *factor * number(term[0]);
  const std::optional<int> exponent = term.is(Op::power) ? small_whole(term[1]) : std::nullopt;
  if (!exponent) return std::nullopt;
  const std::optional<Exact> base = *exponent < 0 ? inverse(term[0]) : plain(term[0]);
  return base ? std::optional(constant_form(power(*base, std::abs(*exponent)))) : std::nullopt;
}

std::optional<Exact> Algebra::plain(const Term& term) {
  const Form& form = number(term);
  return is_number(form) ? std::optional(form.coefficient(one)) : std::nullopt;
}

std::optional<Exact> Algebra::inverse(const Term& divisor) {
  const std::optional<Exact> value = plain(divisor);
  if (!value || value->is_zero() || !(value->constant() || divisors_.contains(divisor)))
    return std::nullopt;
  return 1 / *value;
}

Form Algebra::number_atom(const Term& term) {
  std::optional<Polynomial> square;
  if (const auto found = squares_.find(term); found != squares_.end()) {
    const std::optional<Exact> value = plain(found->second);
    if (value && value->denominator() == Polynomial(1)) square = value->numerator();
  }
  const Exact itself = ring_.add_variable(std::move(square));
  number_atoms_.push_back(term);
  return constant_form(itself);
}

}  // namespace optcheck::properties::detail::kernel
