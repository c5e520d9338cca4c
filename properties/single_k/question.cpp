#include "properties/single_k/question.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/bounds/evaluate.hpp"
#include "properties/bounds/parsed_bound.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/no_case.hpp"
#include "properties/io/spelling.hpp"
#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail {

namespace {

const std::vector<std::string> proved_measures{"gap", "dist2", "grad_norm2", "best_gap", "avg_gap"};

/// A measure has the units of a gap times this power of L.
int power_of_L_in(const std::string& measure) {
  return measure == "dist2" ? -1 : measure == "grad_norm2" ? 1 : 0;
}

/// Exponents by name.
using Monomial = std::map<std::string, double>;

/// A sum of multiples of monomials, which is enough algebra to see how a bound depends on L and R.
using Terms = std::map<Monomial, Real>;

[[noreturn]] void refuse_shape() {
  throw InputError(
      "a proof needs a bound of the form MEASURE <= a*L*R^2 + b*gap0 + c*L*D^2, or MEASURE <= "
      "a*G*R (for dist2, divided by L, or a*R^2; for grad_norm2, times L), "
      "where a, b and c are not negative and depend on k and mu/L alone");
}

Monomial monomial_product(Monomial left, const Monomial& right, double power = 1) {
  for (const auto& [name, exponent] : right) {
    if ((left[name] += power * exponent) == 0) left.erase(name);
  }
  return left;
}

Terms terms_sum(Terms left, const Terms& right, int sign) {
  for (const auto& [monomial, factor] : right) {
    if ((left.try_emplace(monomial, 0).first->second += sign * factor) == 0) left.erase(monomial);
  }
  return left;
}

Terms terms_product(const Terms& left, const Terms& right) {
  if (left.size() * right.size() > 100) refuse_shape();
  Terms product;
  for (const auto& [one, a] : left) {
    for (const auto& [other, b] : right)
      product = terms_sum(std::move(product), {{monomial_product(one, other), a * b}}, 1);
  }
  return product;
}

std::pair<Monomial, Real> single_term(const Terms& terms) {
  if (terms.size() > 1) refuse_shape();
  return terms.empty() ? std::pair(Monomial(), Real(0)) : std::pair<Monomial, Real>(*terms.begin());
}

Real constant_in(const Terms& terms) {
  const auto [monomial, factor] = single_term(terms);
  if (!monomial.empty()) refuse_shape();
  return factor;
}

Terms term(Monomial monomial, Real factor) {
  return terms_sum({}, {{std::move(monomial), std::move(factor)}}, 1);
}

Terms terms_power(const Terms& base, const Real& exponent) {
  const auto [monomial, factor] = single_term(base);
  return term(monomial_product({}, monomial, static_cast<double>(exponent)), pow(factor, exponent));
}

Terms expand(const Expression& expression, const std::map<std::string, Terms>& known) {
  using enum Expression::Kind;
  const std::string& text = expression.text;
  const auto operand = [&](std::size_t i) { return expand(expression.operands[i], known); };
  switch (expression.kind) {
    case number: return term({}, Number<Real>::decimal(text).value());
    case name: return known.contains(text) ? known.at(text) : term({{text, 1}}, 1);
    case negate: return terms_sum({}, operand(0), -1);
    case add: return terms_sum(operand(0), operand(1), 1);
    case subtract: return terms_sum(operand(0), operand(1), -1);
    case multiply: return terms_product(operand(0), operand(1));
    case divide: return terms_product(operand(0), terms_power(operand(1), -1));
    case power: return terms_power(operand(0), constant_in(operand(1)));
    case item:
      return expand(expression.operands[0].operands.at(static_cast<int>(constant_in(operand(1)))),
                    known);
    case call: break;
    default: no_case_for(expression.kind);
  }
  Terms value = operand(0);
  if (text == "sqrt") return terms_power(value, 0.5);
  if (text == "abs") return term(single_term(value).first, abs(single_term(value).second));
  if (expression.operands.size() == 1)
    return term({}, text == "exp" ? exp(constant_in(value)) : log(constant_in(value)));
  for (std::size_t i = 1; i < expression.operands.size(); ++i) {
    const Terms other = operand(i);
    if ((single_term(terms_sum(value, other, -1)).second < 0) != (text == "min")) value = other;
  }
  return value;
}

class Reader {
 public:
  Reader(const ParsedBound& bound, int k) : bound_(bound), k_(k), problems_(bound.method.problems) {
    if (!bound.mu && (bound.mentions("mu") || bound.method.needs_strong_convexity)) {
      throw InputError("a proof is for one ratio mu/L at a time: give it with --mu");
    }
    mu = bound.mu ? constant_in(expand(*bound.mu, {})) : Real(0);
    if (mu >= 1) throw InputError("for a proof, mu/L must be below 1");
    known_ = {{"k", term({}, k)},
              {"mu", term({{"L", 1}}, mu)},
              {"grad_norm", term({{"grad_norm2", 0.5}}, 1)}};
  }

  std::vector<Real> steps(Units units) {
    const Monomial scaling = problems_ == Problems::lipschitz     ? Monomial{{"R", 1}, {"G", -1}}
                             : problems_ == Problems::constrained ? Monomial()
                                                                  : Monomial{{"L", -1}};
    std::vector<Real> values;
    for (int i = 0; i < k_; ++i) {
      values.push_back(evaluate<Real>(bound_.step, [&](const std::string& name) {
                         return name == "mu" ? Number<Real>::of(mu)
                                             : Number<Real>(name == "k"   ? k_
                                                            : name == "i" ? i
                                                                          : 1);
                       }).value());
      known_["i"] = term({}, i);
      if (units == Units::all_one || scales_as(scaling)) continue;
      throw InputError(fmt::format(
          "a proof needs a step that scales with the problem, and {} is no multiple of {}",
          bound_.step_text,
          problems_ == Problems::lipschitz     ? "R/G"
          : problems_ == Problems::constrained ? "1"
                                               : "1/L"));
    }
    known_["alpha"] = term(scaling, values[0]);
    return values;
  }

  /// Fills in the measure and the scale, and returns the multiple of it that is allowed.
  Real read_inequality(Guarantee& guarantee, bool& is_squared) const {
    Terms slack = terms_sum(expand(bound_.inequality.larger, known_),
                            expand(bound_.inequality.smaller, known_), -1);
    const auto measured = std::find_if(slack.begin(), slack.end(), [&](const auto& entry) {
      for (const std::string& name : proved_measures) {
        const double power = entry.first.contains(name) ? entry.first.at(name) : 0;
        if (power != 1 && power != 0.5) continue;
        guarantee.measure = name;
        is_squared = power == 0.5;
      }
      return !guarantee.measure.empty();
    });
    if (measured == slack.end() || !(measured->second < 0)) refuse_shape();
    const Terms divisor =
        term(monomial_product(measured->first, {{guarantee.measure, is_squared ? -0.5 : -1}}),
             -measured->second);
    slack.erase(measured);
    slack = terms_product(slack, terms_power(divisor, -1));
    if (is_squared && !(single_term(slack).second > 0)) refuse_shape();
    if (is_squared) slack = terms_power(slack, 2);

    // In the units of a gap.
    const Monomial curvature =
        problems_ == Problems::lipschitz ? Monomial{{"G", 1}, {"R", -1}} : Monomial{{"L", 1}};
    Terms allowed = terms_product(
        slack, term(monomial_product({}, curvature, -power_of_L_in(guarantee.measure)), 1));
    std::vector<std::pair<Monomial, Rational*>> parts{
        {monomial_product(curvature, {{"R", 2}}), &guarantee.per_R2}};
    if (problems_ != Problems::lipschitz)
      parts.insert(parts.begin(), {{{"gap0", 1}}, &guarantee.per_gap0});
    if (problems_ == Problems::constrained)
      parts.insert(parts.begin(), {{{"L", 1}, {"D", 2}}, &guarantee.per_D2});
    std::optional<Real> leading;
    for (const auto& [monomial, weight] : parts) {
      const auto part = allowed.extract(monomial);
      if (part.empty()) continue;
      if (!(part.mapped() > 0 && isfinite(part.mapped()))) refuse_shape();
      if (!leading) leading = part.mapped();
      *weight = rational_near(part.mapped() / *leading);
    }
    if (!allowed.empty() || !leading) refuse_shape();
    return *leading;
  }

  Real mu;

 private:
  bool scales_as(const Monomial& scaling) const try {
    return single_term(expand(bound_.step, known_)).first == scaling;
  } catch (const InputError&) {
    return false;
  }

  const ParsedBound& bound_;
  int k_;
  Problems problems_;
  std::map<std::string, Terms> known_;
};

}  // namespace

Question question_of(const ParsedBound& bound, int k, Units units) {
  const ParsedBound parsed = bound.at(k);
  Question question{parsed, claim_of(parsed), {}, false, 0};

  const WorkingPrecision precision(proof_digits);
  Reader reader(parsed, k);
  const std::vector<Real> steps =
      reader.steps(parsed.method.has_mirror_map ? Units::all_one : units);
  if (parsed.method.needs_strong_convexity && steps[0] * reader.mu > 1)
    throw InputError(parsed.method.name + " needs a step of at most 1/mu");
  Trace traced = trace(parsed.method, steps, reader.mu);
  question.guarantee = {parsed.method.problems, rational_near(reader.mu), std::move(traced.scheme)};
  question.is_rounded = traced.is_rounded;
  question.allowed = exact_value(reader.read_inequality(question.guarantee, question.is_squared) *
                                 (1 - Real(1e-80)));
  question.reads_mu = !bound.mu && depends_on_mu(parsed.method, steps);
  question.first_step = static_cast<double>(steps[0]);
  return question;
}

Question question_at(Bound bound, int k, Units units) {
  bound.k = std::to_string(k);
  read_range(bound.k, 1, largest_proved_k);
  return question_of(ParsedBound(bound), k, units);
}

Bound plain_bound(const std::string& method, const std::string& measure) {
  std::vector<std::string> measures = proved_measures;
  measures.emplace_back("grad_norm");
  if (std::count(measures.begin(), measures.end(), measure) == 0) {
    throw InputError(fmt::format("the measure is '{:.40}', but it must be one of {}{}", measure,
                                 fmt::join(measures, ", "), did_you_mean(measure, measures)));
  }
  const bool is_distance = measure == "dist2";
  if (thm::stated_method(method) != nullptr) {
    const bool is_norm = measure == "grad_norm";
    const auto theorem = claim_of(ParsedBound({method, measure + " <= 1"})).theorem;
    const bool has_D = theorem->find("D") >= 0;
    const std::string distance = has_D ? "D^2" : "R^2";
    if (is_distance || theorem->find("L") < 0)
      return {method, measure + " <= " +
                          (!is_distance && theorem->find("G") >= 0 ? "G*R"
                           : is_norm                               ? "R"
                                                                   : distance)};
    return {method, is_norm ? "grad_norm <= L*R"
                            : fmt::format("{} <= L{}*{}", measure,
                                          measure == "grad_norm2" ? "^2" : "", distance)};
  }
  const Method& entry = method_named(method);
  std::string scale = is_distance ? "R^2" : "L*R^2";
  if (entry.problems == Problems::lipschitz && !is_distance) scale = "G*R";
  if (entry.steps_are_fractions()) scale = is_distance ? "D^2" : "L*D^2";
  if (entry.needs_strong_convexity) scale = is_distance ? "(gap0 + mu/2*R^2)/L" : "gap0 + mu/2*R^2";
  if (measure == "grad_norm2") scale = "L*(" + scale + ')';
  if (measure == "grad_norm") return {method, "grad_norm^2 <= L*(" + scale + ')'};
  return {method, measure + " <= " + scale};
}

}  // namespace optcheck::properties::detail
