// The numbers that a window cannot work out: each is a variable with bounds, or a scalar with
// facts.

#include <fmt/format.h>

#include "properties/statement/conditions.hpp"
#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

Exact Window::variable(Variable variable) {
  const std::string name = variable.name;
  const Term number = variable.meaning;
  const auto fixed_at = [&](const Exact& value) {
    replacements.push_back({number, field.term_of(value)});
    return value;
  };
  // Two numbers of one name would share their cases.
  if (!declared_.insert(name).second)
    throw OutOfReach{fmt::format("two of its numbers are both written {}", name)};
  for (const bool is_upper : {false, true}) {
    std::vector<Bound>& bounds = is_upper ? variable.upper : variable.lower;
    const auto closed = std::find_if(bounds.begin(), bounds.end(),
                                     [](const Bound& bound) { return !bound.is_open; });
    if (closed == bounds.end()) continue;
    const auto found = std::find_if(
        view_.restrictions.begin(), view_.restrictions.end(), [&](const Restriction& restriction) {
          return restriction.variable == name && restriction.is_upper == is_upper &&
                 restriction.rival.empty();
        });
    if (found == view_.restrictions.end()) {
      closed_ends.push_back({{name, is_upper}, number, field.term_of(closed->value)});
    } else if (found->is_at_end) {
      return fixed_at(closed->value);
    } else {
      closed->is_open = true;
    }
  }
  for (const Bound& lower : variable.lower) {
    for (const Bound& upper : variable.upper) {
      if (lower.value == upper.value) return fixed_at(lower.value);
    }
  }

  const auto substitution =
      std::find_if(view_.substitutions.begin(), view_.substitutions.end(),
                   [&](const Substitution& other) { return other.variable == name; });
  if (substitution == view_.substitutions.end()) {
    substitutable_.insert(static_cast<int>(field.variables().size()));
    return field.add(std::move(variable));
  }
  // s = √(slope·v + rest) rises with v, so its bounds are the roots at those of v.
  const Exact slope = number_in(field, substitution->slope);
  const Exact rest = number_in(field, substitution->rest);
  if (!field.signs(slope).is_positive() || field.signs(slope.denominator()).zero ||
      field.signs(rest.denominator()).zero || variable.lower.empty())
    throw OutOfReach{"a root cannot take the place of its number"};
  // What it is written in must keep its name.
  std::erase_if(substitutable_, [&](int other) {
    return std::ranges::any_of(std::array{slope, rest}, [&](const Exact& part) {
      return part.numerator().degree(other) > 0 || part.denominator().degree(other) > 0;
    });
  });
  variable.name = substitution->root;
  variable.meaning =
      statement::function_of_numbers("sqrt", {field.term_of(slope) * number + field.term_of(rest)});
  Replacement replacement{number, 0, variable.meaning};
  for (const bool is_upper : {false, true}) {
    for (Bound& bound : is_upper ? variable.upper : variable.lower) {
      bound.value = root_as_it_is(slope * bound.value + rest);
      std::vector<Term> sides{field.term_of(bound.value), variable.meaning};
      if (is_upper) std::swap(sides[0], sides[1]);
      replacement.bounds_of_root.emplace_back(
          bound.is_open ? kernel::Op::below : kernel::Op::at_most, sides);
    }
  }
  const Exact s = field.add(std::move(variable));
  Exact value = (s * s - rest) / slope;
  replacement.value = field.term_of(value);
  replacements.push_back(std::move(replacement));
  return value;
}

Exact Window::free_number(int id, const Index& index, const std::string& name) {
  Variable free{name, words.element(id, term_of(index))};
  for (const thm::Limit& limit : statement::limits_of(theorem_, id))
    (limit.is_upper ? free.upper : free.lower)
        .push_back({plain_number(limit.value, {index}), limit.is_open});
  return variable(std::move(free));
}

/// √(n/d) = √(nd)/|d|.
Exact Window::root_as_it_is(const Exact& radicand) {
  if (field.signs(radicand).negative) throw OutOfReach{"it takes the root of what may be negative"};
  if (std::optional<Exact> known = field.known_root(radicand)) return *known;
  const Exact below(&field, radicand.denominator());
  const Signs signs = field.signs(below);
  if (signs.negative && signs.positive)
    throw OutOfReach{"it takes the root of a quotient of unknown signs"};
  const Exact square = Exact(&field, radicand.numerator()) * below;
  const Exact root = field.add({tidied("sqrt(" + text_of(field, square) + ')'),
                                statement::function_of_numbers("sqrt", {field.term_of(square)})},
                               square.numerator());
  return root / below * (signs.negative ? -1 : 1);
}

/// Polynomials in √(μ/L) factor where those in μ and its root do not. So if a root can be a
/// variable in the place of one in its radicand, it is made one.
Exact Window::root(const Exact& radicand) {
  const int last = radicand.numerator().last_variable();
  if (view_.may_substitute && substitutable_.contains(last) &&
      radicand.numerator().degree(last) == 1 && radicand.denominator().last_variable() < last &&
      !field.known_root(radicand)) {
    const std::vector<Polynomial> parts = radicand.numerator().coefficients(last);
    const Exact slope(&field, parts[1], radicand.denominator());
    const Exact rest(&field, parts[0], radicand.denominator());
    const Variable& variable = field.variables()[last];
    const auto has_root = [&](const Bound& bound) {
      return field.known_root(slope * bound.value + rest).has_value();
    };
    if (field.signs(slope).is_positive() && !variable.lower.empty() &&
        std::all_of(variable.lower.begin(), variable.lower.end(), has_root) &&
        std::all_of(variable.upper.begin(), variable.upper.end(), has_root)) {
      throw Substitution{variable.name, text_of(field, slope), text_of(field, rest),
                         tidied("sqrt(" + text_of(field, radicand) + ')')};
    }
  }
  return root_as_it_is(radicand);
}

/// A number s ≥ 0 with the equation s² = radicand.
Exact Window::root_of_form(const Scalar& radicand, Variable root, const std::string& square) {
  const std::string name = root.name;
  if (radicand.form.terms.empty()) return 0;
  if (radicand.is_inexact()) throw OutOfReach{"it takes the root of a value that may be infinite"};
  for (const Root& known : roots_of_forms_) {
    if (known.radicand == radicand.form) return known.value;
  }
  bool is_known = radicand.is_never_negative;
  bool is_positive = false;
  for (const auto& [hypothesis, is_strict] : hypotheses_) {
    const std::optional<Exact> ratio = field.ratio_of(radicand.form, hypothesis);
    if (!ratio || !field.signs(*ratio).is_positive()) continue;
    is_known = true;
    is_positive = is_positive || is_strict;
  }
  if (!is_known) throw OutOfReach{fmt::format("{} may be the root of a negative number", name)};
  root.lower = {{0, is_positive}};
  Exact s = variable(std::move(root));
  substitutable_.erase(s.numerator().last_variable());
  const Form excess = constant_form(s * s) - radicand.form;
  unknowns.state("a root", fmt::format("({})^2 >= {}", name, square), excess);
  unknowns.state("a root", fmt::format("({})^2 <= {}", name, square), Form() - excess);
  roots_of_forms_.push_back({radicand.form, s, static_cast<int>(unknowns.facts().size()) - 2});
  return s;
}

Form Window::with_norms_written_out(Form form, std::vector<std::pair<int, Exact>>* used) const {
  for (const auto& [radicand, s, first_fact] : roots_of_forms_) {
    const Exact rest = form.coefficient(one);
    const int variable = s.numerator().last_variable();
    if (s.constant() || rest.numerator().degree(variable) != 2 ||
        rest.denominator().degree(variable) > 0)
      continue;
    const Exact factor(&field, rest.numerator().coefficients(variable)[2], rest.denominator());
    form = form + factor * (radicand - constant_form(s * s));
    const bool is_negative = used != nullptr && field.signs(factor).negative;
    if (used != nullptr)
      used->emplace_back(first_fact + (is_negative ? 1 : 0), is_negative ? -factor : factor);
  }
  return form;
}

std::optional<std::pair<Exact, Exact>> Window::sides_by_norms(const Exact& room) const {
  std::pair<Exact, Exact> sides;
  const auto place = [&](const Exact& term) {
    if (field.signs(term).negative) {
      sides.first = sides.first - term;
    } else {
      sides.second = sides.second + term;
    }
  };
  Exact rest = room;
  for (const Root& root : roots_of_forms_) {
    const Exact& s = root.value;
    const int variable = s.numerator().last_variable();
    if (s.constant() || rest.numerator().degree(variable) != 1 ||
        rest.denominator().degree(variable) > 0)
      continue;
    const Exact term =
        s * Exact(&field, rest.numerator().coefficients(variable)[1], rest.denominator());
    place(term);
    rest = rest - term;
  }
  if (rest == room) return std::nullopt;
  place(rest);
  return field.signs(sides.first).negative ? std::nullopt : std::optional(sides);
}

Exact Window::norm_of(const Named& v, const std::string& name) {
  const std::size_t known = roots_of_forms_.size();
  const Term vector = unknowns.term_of(v);
  Exact length = root_of_form({dot(v.vector, v.vector), true},
                              {name, statement::function_of_numbers("sqrt", {dot(vector, vector)})},
                              "norm(" + v.name + ")^2");
  if (roots_of_forms_.size() > known) unknowns.note_norm(length, v, false);
  return length;
}

/// baseᵏ. It has the sign of a base that is not negative; and, if k ≥ 0, is on the base's side
/// of 1.
Exact Window::power_with_k(const Exact& base) {
  for (const auto& [known, value] : powers_) {
    if (known == base) return value;
  }
  if (base == 1) return 1;
  Variable raised{tidied(fmt::format("({})^{}", text_of(field, base), k_name())),
                  kernel::power(field.term_of(base), term_of({1, 0}))};
  if (const Signs signs = field.signs(base); !signs.negative) {
    raised.lower.push_back({0, !signs.zero});
    const bool k_has_sign = is_at_least({1, 0}, 0);
    if (k_has_sign && !field.signs(1 - base).negative) raised.upper.push_back({1});
    if (k_has_sign && !field.signs(base - 1).negative) raised.lower.push_back({1});
  }
  return powers_.emplace_back(base, field.add(std::move(raised))).second;
}

/// ln a − ln b ≤ (a − b)/b, and ln 1 = 0.
Scalar Window::logarithm(const Exact& a) {
  if (!field.signs(a).is_positive())
    throw OutOfReach{"it takes the logarithm of what may not be positive"};
  if (logarithms_.empty()) logarithms_.emplace_back(1, Form());
  for (const auto& [known, value] : logarithms_) {
    if (known == a) return {value};
  }
  const std::pair<Exact, Form> fresh{
      a, unknowns.scalar("ln(" + text_of(field, a) + ')',
                         statement::function_of_numbers("ln", {field.term_of(a)}))};
  const auto state = [&](const std::pair<Exact, Form>& u, const std::pair<Exact, Form>& v) {
    const Exact tangent = (u.first - v.first) / v.first;
    unknowns.state("the concavity of ln",
                   fmt::format("ln({}) - ln({}) <= {}", text_of(field, u.first),
                               text_of(field, v.first), text_of(field, tangent)),
                   constant_form(tangent) - u.second + v.second,
                   {Source::Kind::law,
                    {.name = "ln(a) - ln(b)"},
                    {field.term_of(u.first), field.term_of(v.first)}});
  };
  for (const std::pair<Exact, Form>& other : logarithms_) {
    state(fresh, other);
    state(other, fresh);
  }
  return {logarithms_.emplace_back(fresh).second};
}

/// It is positive, and above its tangents: (1 + a − b)·exp b ≤ exp a. Unlike a logarithm it is a
/// variable, since a rate multiplies what depends on the points.
Exact Window::exponential(const Exact& a) {
  for (const auto& [known, value] : exponentials_) {
    if (known == a) return value;
  }
  const std::pair fresh{a, field.add({tidied("exp(" + text_of(field, a) + ')'),
                                      statement::function_of_numbers("exp", {field.term_of(a)}),
                                      {{0, true}}})};
  const auto state = [&](const std::pair<Exact, Exact>& u, const std::pair<Exact, Exact>& v) {
    const Exact tangent = (1 + u.first - v.first) * v.second;
    unknowns.state("the convexity of exp",
                   fmt::format("{} <= {}", text_of(field, tangent), text_of(field, u.second)),
                   constant_form(u.second - tangent));
    field.learn(u.second - tangent, false);
  };
  for (const std::pair<Exact, Exact>& other : exponentials_) {
    state(fresh, other);
    state(other, fresh);
  }
  return exponentials_.emplace_back(fresh).second;
}

/// Of a minimum it is stated that it is at most each term, unless the view says which it is.
/// `names` are those of the result and of the two terms.
Scalar Window::extreme(bool is_least, const Scalar& a, const Scalar& b,
                       const std::array<std::string, 3>& names) {
  Scalar result{{},
                is_least ? a.is_never_negative && b.is_never_negative
                         : a.is_never_negative || b.is_never_negative,
                a.infinite | b.infinite,
                a.inexact | b.inexact};
  if (const Form excess = a.form - b.form; is_number(excess)) {
    const Signs signs = field.signs(excess.coefficient(one));
    if (!signs.negative || !signs.positive) {
      result.form = signs.negative == is_least ? a.form : b.form;
      return result;
    }
  }
  for (const Restriction& which : view_.restrictions) {
    if (which.variable != names[1] || which.rival != names[2]) continue;
    const Form room = which.is_at_end ? b.form - a.form : a.form - b.form;
    unknowns.state("this case", names[1] + (which.is_at_end ? " <= " : " >= ") + names[2], room);
    if (is_number(room)) field.learn(room.coefficient(one), !which.is_at_end);
    result.form = which.is_at_end == is_least ? a.form : b.form;
    return result;
  }
  // A maximum is the negative of the minimum of the negatives.
  const int sign = is_least ? 1 : -1;
  const std::array<Form, 2> terms{sign * a.form, sign * b.form};
  auto known = std::find_if(minima_.begin(), minima_.end(),
                            [&](const auto& entry) { return entry.first == terms; });
  if (known == minima_.end()) {
    const Term meaning = statement::function_of_numbers(
        "min", {unknowns.term_of(terms[0]), unknowns.term_of(terms[1])});
    known = minima_.emplace(minima_.end(), terms,
                            unknowns.scalar((is_least ? "" : "-") + names[0], meaning));
    for (const int i : {0, 1})
      unknowns.state(is_least ? "a minimum" : "a maximum",
                     names[0] + (is_least ? " <= " : " >= ") + names[i + 1],
                     terms[i] - known->second);
    if (!result.is_inexact()) {
      forks.push_back({{{.variable = names[1], .rival = names[2]},
                        unknowns.term_of(a.form),
                        unknowns.term_of(b.form)},
                       known->second.terms.begin()->first});
    }
  }
  result.form = sign * known->second;
  return result;
}

}  // namespace optcheck::properties::detail::windows
