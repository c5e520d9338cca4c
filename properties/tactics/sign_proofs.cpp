// Derives the signs that Field finds, by the same eliminations.

#include "properties/tactics/scope.hpp"

namespace optcheck::properties::detail::tactics {

/// Each of its steps is an inequality whose room multiplies out to what was asked for.
class Scope::SignProver {
 public:
  explicit SignProver(Scope& scope) : scope_(scope), field_(scope.field_) {}

  Found of(const Exact& a, bool is_strict) {
    if (const std::optional<mpq_class> c = a.constant()) {
      if (*c < 0 || (*c == 0 && is_strict)) return std::nullopt;
      return by_algebra({*c > 0 ? Op::below : Op::at_most, {0, statement::term_of(*c)}});
    }
    if (field_.signs(a).negative) return std::nullopt;
    if (Found zero = is_strict ? std::nullopt : with_vanishing_factor(a)) return zero;
    Found above = size_of(a.numerator(), is_strict);
    if (!above || a.denominator().is_constant()) return above;
    const Found below = size_of(a.denominator(), true);
    return below ? Found(quotient(a, is_strict, *above, *below)) : std::nullopt;
  }

  /// Each factor of what is positive is not 0.
  void take_factors(const Comparison& positive) {
    const Exact a = positive.room.coefficient(kernel::one);
    if (a.constant()) return;
    for (const auto& [factor, exponent] : factors_of(a.numerator()).powers) {
      const Signs signs = field_.signs(factor);
      if (!signs.zero || signs.negative == signs.positive) continue;
      const Polynomial q = signs.negative ? Polynomial() - factor : factor;
      const Found weak = irreducible(q, false);
      if (!weak) continue;
      const Term goal = below(0, term(exact(q)));
      const Step zero = by_logic(equal(goal[1], 0), {*weak, assume(opposite(goal))});
      const Step absurd = scope_.algebra(goal.with(goal[1], 0),
                                         {positive.step, multiple_of(zero, term(-a / exact(q)))});
      const Step strict =
          by_logic(goal, {discharge(opposite(goal), absurd), by_algebra(at_most(0, 0))});
      scope_.signs_.emplace(std::pair(q, true), strict);
      scope_.comparisons_.push_back({strict, constant_form(exact(q))});
      field_.learn(exact(q), true, static_cast<int>(scope_.comparisons_.size()) - 1);
    }
  }

 private:
  /// A polynomial, as Σ cᵢ·uⁱ·wⁿ⁻ⁱ/(u + w)ᵉ.
  struct Expansion {
    Exact polynomial;
    std::vector<Exact> coefficients;
    int scale;
  };

  Exact exact(const Polynomial& p) const { return {&field_, p}; }
  Term term(const Exact& a) const { return field_.term_of(a); }
  static bool is_strict(const Step& step) { return step.formula().is(Op::below); }
  Exact value(const Step& step) { return scope_.plain(room(step.formula())).value(); }

  Step stated(const Exact& a, bool is_strict, Steps parts) {
    return scope_.algebra({is_strict ? Op::below : Op::at_most, {0, term(a)}}, std::move(parts));
  }

  Step quotient(const Exact& a, bool is_strict, const Step& multiple, const Step& positive) {
    return scope_.divided({is_strict ? Op::below : Op::at_most, {0, term(a)}}, multiple, positive);
  }

  /// Strict, if that is wanted and true.
  Found as_strict_as(const Exact& a, bool is_wanted) {
    const Found strict = is_wanted ? of(a, true) : std::nullopt;
    return strict ? strict : of(a, false);
  }

  Found with_vanishing_factor(const Exact& a) {
    for (const auto& [factor, exponent] : factors_of(a.numerator()).powers) {
      if (const Signs signs = field_.signs(factor); signs.negative || signs.positive) continue;
      const Found above = irreducible(factor, false);
      const Found below = irreducible(Polynomial() - factor, false);
      if (!above || !below) continue;
      const Term q = term(exact(factor));
      const Step zero = by_logic(equal(q, 0), {*above, scope_.algebra(at_most(q, 0), {*below})});
      return multiple_of(zero, term(a / exact(factor)));
    }
    return std::nullopt;
  }

  /// Of |p|, if each factor keeps its sign or is a square.
  Found size_of(const Polynomial& p, bool is_strict) {
    const Polynomial::Factors factors = factors_of(p);
    Found product;
    if (abs(factors.constant) != 1 || factors.powers.empty())
      product = of(mpq_class(abs(factors.constant)), true);
    const auto times = [&](const Step& step) {
      product = product ? multiply(*product, step) : step;
    };
    for (const auto& [factor, exponent] : factors.powers) {
      const int squares = is_strict ? 0 : exponent / 2;
      for (int i = 0; i < squares; ++i) times(square(term(exact(factor))));
      if (exponent == 2 * squares) continue;
      const Found own =
          irreducible(field_.signs(factor).negative ? Polynomial() - factor : factor, is_strict);
      if (!own) return std::nullopt;
      for (int i = 2 * squares; i < exponent; ++i) times(*own);
    }
    return product;
  }

  Found irreducible(const Polynomial& p, bool is_strict) {
    if (const auto known = scope_.signs_.find({p, is_strict}); known != scope_.signs_.end())
      return known->second;
    if (const auto known = scope_.signs_.find({p, true}); known != scope_.signs_.end())
      return stated(exact(p), false, {known->second});
    const Signs signs = field_.signs(p);
    if (signs.negative || (is_strict && signs.zero) || !scope_.open_signs_.insert(p).second)
      return std::nullopt;
    const int last = p.last_variable();
    Found found =
        field_.square_of(last) ? with_root(p, last, is_strict) : by_bounds(p, last, is_strict);
    scope_.open_signs_.erase(p);
    if (!found) return std::nullopt;
    found = stated(exact(p), is_strict, {*found});
    scope_.signs_.emplace(std::pair(p, is_strict), *found);
    return found;
  }

  /// A + B·s, where s = √r. If the two terms disagree, the larger has the say.
  Found with_root(const Polynomial& p, int root, bool is_strict) {
    const Term s = field_.variables()[root].meaning;
    if (p == Polynomial::variable(root)) {
      const Found radicand = scope_.by_signs({is_strict ? Op::below : Op::at_most, {0, s[0]}});
      if (!radicand) return std::nullopt;
      if (is_strict) return applied(specialise(sign_of_root(), {s[0]}), *radicand);
      return by_logic(at_most(0, s), {specialise(law("sqrt(a)^2"), {s[0]}), *radicand});
    }
    const Exact first = exact(p.coefficients(root)[0]);
    const std::array<Exact, 2> terms{first, exact(p) - first};
    for (const int i : {0, 1}) {
      const Found own = of(terms[i], is_strict);
      if (const Found other = own ? of(terms[1 - i], false) : std::nullopt)
        return stated(exact(p), is_strict, {*own, *other});
    }
    for (const int i : {0, 1}) {
      const Found larger = of(terms[i] * terms[i] - terms[1 - i] * terms[1 - i], is_strict);
      const Found sign = larger ? of(terms[i], false) : std::nullopt;
      if (!sign) continue;
      const Op order = is_strict ? Op::below : Op::at_most;
      const Term a = term(-terms[1 - i]);
      const Term b = term(terms[i]);
      return applied(
          applied(specialise(order_of_squares(order), {a, b}), stated(terms[i], false, {*sign})),
          scope_.algebra({order, {a * a, b * b}}, {*larger}));
    }
    return std::nullopt;
  }

  /// Of the distance from a bound to its variable.
  Found distance(const Exact& apart, const Bound& bound) {
    const Comparison source = scope_.comparisons_.at(bound.source);
    const Exact factor = apart / source.room.coefficient(kernel::one);
    const Found sign = factor == 1 ? std::nullopt : of(factor, true);
    if (!sign && !(factor == 1)) return std::nullopt;
    return stated(apart, bound.is_open, {sign ? multiply(*sign, source.step) : source.step});
  }

  Found by_bounds(const Polynomial& p, int last, bool is_strict) {
    const Variable variable = field_.variables()[last];
    const Exact v = exact(Polynomial::variable(last));
    const auto from = [&](const Bound& bound, const Bound* to, int direction) -> Found {
      const std::optional<Expansion> found = expansion(p, bound, to, direction);
      const Found u = found ? distance(direction * (v - bound.value), bound) : std::nullopt;
      if (!u) return std::nullopt;
      const Found w = to == nullptr ? of(1, true) : distance(to->value - v, *to);
      return w ? between(*found, *u, *w, is_strict) : std::nullopt;
    };
    for (const Bound& lower : variable.lower) {
      if (Found found = from(lower, nullptr, 1)) return found;
      for (const Bound& upper : variable.upper) {
        if (Found found = from(lower, &upper, 1)) return found;
      }
    }
    for (const Bound& upper : variable.upper) {
      if (Found found = from(upper, nullptr, -1)) return found;
    }
    if (Found found = by_discriminant(p, last, is_strict)) return found;

    const Term is_right = at_most(0, variable.meaning);
    const auto half = [&](int direction, const Term& supposed) -> Found {
      const std::optional<Expansion> found = expansion(p, {0}, nullptr, direction);
      if (!found) return std::nullopt;
      return between(*found, stated(direction * v, supposed.is(Op::below), {assume(supposed)}),
                     of(1, true).value(), is_strict);
    };
    const Found right = half(1, is_right);
    const Found left = right ? half(-1, opposite(is_right)) : std::nullopt;
    return left ? Found(by_cases(is_right, *right, *left)) : std::nullopt;
  }

  /// 4c₂·p = (2c₂v + c₁)² + (4c₂c₀ − c₁²).
  Found by_discriminant(const Polynomial& p, int last, bool is_strict) {
    const std::vector<Polynomial> c = p.coefficients(last);
    const Found leading = c.size() == 3 ? of(4 * exact(c[2]), true) : std::nullopt;
    const Found rest =
        leading ? of(exact(Polynomial(4) * c[2] * c[0] - c[1] * c[1]), is_strict) : std::nullopt;
    if (!rest) return std::nullopt;
    const Step squared =
        square(term(exact(Polynomial(2) * c[2] * Polynomial::variable(last) + c[1])));
    return quotient(exact(p), is_strict, stated(4 * exact(c[2] * p), is_strict, {squared, *rest}),
                    *leading);
  }

  /// With as many of Pólya's factors as leave no coefficient negative.
  std::optional<Expansion> expansion(const Polynomial& p, const Bound& from, const Bound* to,
                                     int direction) const {
    const std::vector<Polynomial> own = p.coefficients(p.last_variable());
    Expansion found{exact(p), field_.on_half_line(own, from, to, direction),
                    to == nullptr ? 0 : static_cast<int>(own.size()) - 1};
    const auto may_be_negative = [&](const Exact& c) { return field_.signs(c).negative; };
    if (may_be_negative(found.coefficients.front()) || may_be_negative(found.coefficients.back()))
      return std::nullopt;
    for (int factors = 0; std::ranges::any_of(found.coefficients, may_be_negative); ++factors) {
      if (factors == most_polya_factors) return std::nullopt;
      found.coefficients = times_linear(found.coefficients, 1, 1);
      ++found.scale;
    }
    return found;
  }

  /// Where u or w may be 0, and that matters, it is a case of its own.
  Found between(const Expansion& expansion, const Step& u, const Step& w, bool is_strict) {
    if (Found found = by_terms(expansion, u, w, is_strict)) return found;
    const bool is_of_u = !SignProver::is_strict(u);
    const Step& side = is_of_u ? u : w;
    if (SignProver::is_strict(side)) return std::nullopt;
    const Exact& there = is_of_u ? expansion.coefficients.front() : expansion.coefficients.back();
    const Found sign_there = of(there, is_strict);
    const Step apart = assume(below(0, side.formula()[1]));
    const Found inside =
        sign_there ? between(expansion, is_of_u ? apart : u, is_of_u ? w : apart, is_strict)
                   : std::nullopt;
    if (!inside) return std::nullopt;
    const Step zero =
        by_logic(equal(side.formula()[1], 0), {side, assume(opposite(apart.formula()))});
    const Step rest = multiple_of(zero, term((expansion.polynomial - there) / value(side)));
    return by_cases(apart.formula(), *inside,
                    stated(expansion.polynomial, is_strict, {*sign_there, rest}));
  }

  Found by_terms(const Expansion& expansion, const Step& u, const Step& w, bool is_strict) {
    const std::vector<Exact>& c = expansion.coefficients;
    const bool has_w = !(value(w) == 1);
    Steps terms;
    for (std::size_t i = 0; i < c.size(); ++i) {
      if (c[i].is_zero()) continue;
      Found product = as_strict_as(c[i], is_strict);
      if (!product) return std::nullopt;
      for (std::size_t j = 0; j < (has_w ? c.size() - 1 : i); ++j)
        product = multiply(*product, j < i ? u : w);
      terms.push_back(*product);
    }
    if (is_strict && std::ranges::none_of(terms, SignProver::is_strict)) return std::nullopt;
    if (expansion.scale == 0) return stated(expansion.polynomial, is_strict, terms);

    const Exact width = value(u) + value(w);
    const Found is_wide = SignProver::is_strict(u) || SignProver::is_strict(w)
                              ? stated(width, true, {u, w})
                              : of(width, true);
    if (!is_wide) return std::nullopt;
    Step scale = *is_wide;
    for (int i = 1; i < expansion.scale; ++i) scale = multiply(scale, *is_wide);
    return quotient(expansion.polynomial, is_strict,
                    stated(expansion.polynomial * power(width, expansion.scale), is_strict, terms),
                    scale);
  }

  Scope& scope_;
  Field& field_;
};

Step Scope::divided(const Term& goal, const Step& multiple, const Step& positive) {
  const Term factor = room(positive.formula());
  const Step rule = applied(specialise(sign_of_factor(goal.op()), {factor, goal[1]}),
                            algebra(below(0, factor), {positive}));
  return applied(rule, algebra(rule.formula()[0], {multiple}));
}

Found Scope::by_signs(const Term& goal) {
  meet_all(goal);
  const std::optional<Exact> value = plain(room(goal));
  const Found sign = value ? SignProver(*this).of(*value, goal.is(Op::below)) : std::nullopt;
  if (!sign) return std::nullopt;
  return value->constant() ? algebra(goal) : algebra(goal, {*sign});
}

void Scope::know_factors(const Comparison& positive) { SignProver(*this).take_factors(positive); }

}  // namespace optcheck::properties::detail::tactics
