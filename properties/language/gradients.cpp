#include "properties/language/gradients.hpp"

#include "properties/language/signatures.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// In reverse mode: `seed` is the derivative of the whole by the term at hand, and is a number or a
/// point as that term is.
class Differentiator {
 public:
  Differentiator(const Theorem& theorem, const std::string& point)
      : theorem_(theorem), point_(point) {}

  std::optional<Term> total;

  void of_number(const Term& term, const Term& seed) {
    using enum Term::Kind;
    const std::vector<Term>& parts = term.operands;
    if (!varies(term) || of_sum(term, seed, &Differentiator::of_number)) return;
    if (term.kind == multiply) {
      of_number(parts[0], times(seed, parts[1]));
      return of_number(parts[1], times(seed, parts[0]));
    }
    if (term.kind == divide) {
      of_number(parts[0], joined_by(divide, seed, parts[1]));
      return of_number(parts[1], opposite(joined_by(divide, times(seed, term), parts[1])));
    }
    if (term.kind == power && !varies(parts[1])) return of_power(parts[0], parts[1], seed);
    if (term.kind != call || term.is_fold()) refuse(term);
    if (term.text == "exp") return of_number(parts[0], times(seed, term));
    if (term.text == "ln" || term.text == "log")
      return of_number(parts[0], joined_by(divide, seed, parts[0]));
    if (term.text == "sqrt")
      return of_number(parts[0], joined_by(divide, seed, times(whole("2", term), term)));
    if (term.text == "dot" && parts.size() == 2) {
      of_point(parts[0], times(seed, parts[1]));
      return of_point(parts[1], times(seed, parts[0]));
    }
    if (term.text == "?value") return of_value(parts[0], parts[1], seed);
    if (calls_language(theorem_, term, term.text) && signature_of(term.text) != nullptr)
      refuse(term);
    of_value({name, term.text, {}, term.place}, parts[0], seed);
  }

 private:
  bool varies(const Term& term) const { return term.mentions(point_); }
  static Term whole(const char* digits, const Term& near) {
    return {Term::Kind::number, digits, {}, near.place};
  }
  static Term opposite(const Term& term) { return {Term::Kind::negate, "", {term}, term.place}; }
  static Term times(const Term& a, const Term& b) {
    return a.kind == Term::Kind::number && a.text == "1" ? b
                                                         : joined_by(Term::Kind::multiply, a, b);
  }
  [[noreturn]] static void refuse(const Term& term) {
    throw Mistake{
        term.place,
        "no gradient is known of this; one is of sums, products, powers, exp, ln and sqrt, "
        "and of inner products, squared norms and differentiable functions of A*x + b"};
  }

  bool of_sum(const Term& term, const Term& seed,
              void (Differentiator::*part)(const Term&, const Term&)) {
    using enum Term::Kind;
    if (term.kind != add && term.kind != subtract && term.kind != negate) return false;
    (this->*part)(term.operands[0], term.kind == negate ? opposite(seed) : seed);
    if (term.kind != negate)
      (this->*part)(term.operands[1], term.kind == add ? seed : opposite(seed));
    return true;
  }

  /// A power of a norm above the first has a gradient at 0 too, though this formula has none there
  /// below the second.
  void of_power(const Term& base, const Term& exponent, const Term& seed) {
    using enum Term::Kind;
    const bool is_norm = base.is_call("norm") && base.operands.size() == 1;
    const Term lower = joined_by(subtract, exponent, whole(is_norm ? "2" : "1", base));
    const bool is_square = exponent.kind == number && exponent.text == "2";
    const Term factor = times(seed, exponent);
    if (!is_norm)
      return of_number(base, times(factor, is_square ? base : joined_by(power, base, lower)));
    of_point(
        base.operands[0],
        times(is_square ? factor : times(factor, joined_by(power, base, lower)), base.operands[0]));
  }

  void of_value(const Term& function, const Term& x, const Term& seed) {
    const int id = theorem_.find(function.text);
    if (id < 0 || !theorem_.symbols[id].traits.is_differentiable) refuse(function);
    of_point(x, times(seed, call_of("grad", {function, x})));
  }

  /// It is affine in the point.
  void of_point(const Term& term, const Term& seed) {
    using enum Term::Kind;
    const std::vector<Term>& parts = term.operands;
    if (!varies(term) || of_sum(term, seed, &Differentiator::of_point)) return;
    if (term.kind == name) {
      total = total ? joined_by(add, *total, seed) : seed;
    } else if (term.kind == multiply && varies(parts[0]) != varies(parts[1])) {
      const int vector = varies(parts[0]) ? 0 : 1;
      of_point(parts[vector], times(parts[1 - vector], seed));
    } else if (term.kind == divide && !varies(parts[1])) {
      of_point(parts[0], joined_by(divide, seed, parts[1]));
    } else if (term.is_call("?image") || term.is_call("?adjoint")) {
      const bool is_own = theorem_.symbols[theorem_.find(parts[0].text)].traits.is_symmetric;
      of_point(parts[1],
               call_of(term.text == "?image" && !is_own ? "?adjoint" : "?image", {parts[0], seed}));
    } else if (term.is_call("?hessian") && !varies(parts[1])) {
      of_point(parts[2], call_of(term.text, {parts[0], parts[1], seed}));
    } else {
      refuse(term);
    }
  }

  const Theorem& theorem_;
  const std::string& point_;
};

/// The part of it that may have no finite value, which the chain rule may drop.
std::optional<Term> partial_part(const Theorem& theorem, const Term& term) {
  using enum Term::Kind;
  const auto is_plain = [&](int i) {
    return term.operands[i].kind == number && term.operands[i].text != "0";
  };
  if (term.kind == divide && !is_plain(1))
    return joined_by(divide, {number, "1", {}, term.place}, term.operands[1]);
  if (term.kind == power) {
    const bool is_whole = is_plain(1) && std::ranges::all_of(term.operands[1].text, ::isdigit);
    return is_whole ? std::nullopt : std::optional(term);
  }
  if (term.kind != call) return std::nullopt;
  const int id = theorem.find(term.text == "?value" ? term.operands[0].text : term.text);
  const bool is_partial = term.text == "ln" || term.text == "log" || term.text == "sqrt" ||
                          term.text == "gap" || (id >= 0 && theorem.symbols[id].may_be_infinite());
  return is_partial ? std::optional(term) : std::nullopt;
}

/// Adds (s − s)·0 for each such part s, so that the gradient has a value only where the formula
/// has.
void keep_domain(const Theorem& theorem, const Term& term, Term& gradient) {
  using enum Term::Kind;
  const auto keep = [&](const Term& part) {
    const Term origin = call_of("?origin", {{number, "0", {}, term.place}});
    gradient =
        joined_by(add, gradient, joined_by(multiply, joined_by(subtract, part, part), origin));
  };
  if (term.is_fold()) {
    const auto is_partial = [&](const Term& part) {
      return partial_part(theorem, part).has_value();
    };
    if (term.any(is_partial)) keep(term);
    return;
  }
  if (const std::optional<Term> part = partial_part(theorem, term)) keep(*part);
  for (const Term& operand : term.operands) keep_domain(theorem, operand, gradient);
}

}  // namespace

Term gradient_of(const Theorem& theorem, const Term& formula, const std::string& point) {
  Differentiator differentiator(theorem, point);
  differentiator.of_number(formula, {Term::Kind::number, "1", {}, formula.place});
  Term gradient = differentiator.total.value_or(
      call_of("?origin", {{Term::Kind::number, "0", {}, formula.place}}));
  keep_domain(theorem, formula, gradient);
  return gradient;
}

}  // namespace optcheck::properties::detail::thm
