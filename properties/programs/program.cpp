#include "properties/programs/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/drawing/problem.hpp"
#include "properties/io/no_case.hpp"
#include "properties/io/spelling.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/parser.hpp"
#include "properties/programs/hypotheses.hpp"
#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// The world in which a theorem's formulas are linear in unknowns.
class Poser : public Arithmetic {
 public:
  static constexpr bool runs_code = false;

  /// With `fixes_radius`, R is a number that bounds the distance. Otherwise it is that distance.
  Poser(const Theorem& theorem, const Target& target, const std::map<int, Node>& assigned,
        bool fixes_radius)
      : theorem_(theorem),
        target_(target),
        assigned_(assigned),
        fixes_radius_(fixes_radius),
        oracles_(theorem, program_),
        values_(theorem, *this) {}

  Program pose() {
    for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
      const Symbol::Kind kind = theorem_.symbols[id].kind;
      if (kind == Symbol::Kind::point) values_.remembered<Vec>(id);
      if (kind == Symbol::Kind::number || kind == Symbol::Kind::constant)
        values_.remembered<Scalar>(id);
    }
    const Formulas formulas{
        [this](const Node& node, const Indices& at) { return values_.number(node, at); },
        [this](const Node& node, const Indices& at) { return values_.point(node, at); },
        [this](const Node& node, const Indices& at) { return values_.whole(node, at); }, oracles_};
    const Assertion& show = theorem_.assertions[target_.assertion];
    const Fact& fact = show.facts[target_.fact];
    if (show.is_iff || fact.kind == Fact::Kind::member ||
        (fact.kind == Fact::Kind::equal && !target_.is_for_instance))
      throw NotLinear{"it is no inequality, so it has no left/right"};
    if (!fact.range.empty()) throw NotLinear{"it has a second index"};
    if (show.sense == Sense::other || show.line.is_witness)
      throw NotLinear{show.line.is_witness
                          ? "it is about one instance"
                          : "it is not linear in the means of values and inner products"};
    auto [smaller, larger] = formulas.sides_of(fact, {target_.k}, target_.is_balanced);
    if (target_.is_converse) std::swap(smaller, larger);
    program_.has_sign = smaller.is_never_negative || larger.is_never_negative;
    program_.is_squared = square_both(smaller, larger);
    if (smaller.is_constant() && larger.is_constant()) throw NotLinear{"it is about numbers alone"};
    if (larger.is_constant() && larger.form.constant <= 0 && !target_.is_for_instance)
      throw NotLinear{"its larger side is not positive, so it has no left/right"};
    require_extremes_on_their_sides(smaller.form, larger.form);

    state_hypotheses(theorem_, formulas, program_, show.sense,
                     target_.k + show.ahead + (show.has_k ? 0 : theorem_.fixed_steps),
                     target_.k + show.ahead);
    if (show.sense == Sense::in_mean) state_noise();
    oracles_.state_classes([&](const Node& node) { return constant(node); });
    std::map<std::string, Form>& facts = program_.inequalities.at_most_zero;
    oracles_.state("scale", smaller.form);
    program_.inequalities.measure = facts.at("scale");
    oracles_.state("scale", larger.form);
    facts.at("scale").constant = -1;
    program_.is_rounded = has_rounded();
    if (!target_.is_balanced && !target_.is_for_instance) program_.factor = factor_of(fact.right);
    return std::move(program_);
  }

  int horizon() const { return std::max(target_.k, 1); }

  Scalar extreme(Node::Op op, Scalar a, Scalar b) {
    const int sign = op == Node::Op::min ? 1 : -1;
    if (a.is_constant() && b.is_constant())
      return (a.form.constant < b.form.constant) == (sign > 0) ? a : b;
    const bool is_never_negative = sign > 0 ? a.is_never_negative && b.is_never_negative
                                            : a.is_never_negative || b.is_never_negative;
    const bool is_root = square_both(a, b);
    Scalar result{oracles_.unknown_scalar(), is_root, is_never_negative, a.unbounded};
    result.unbounded.insert(result.unbounded.end(), b.unbounded.begin(), b.unbounded.end());
    extremes_[result.form.scalars.begin()->first] = sign;
    for (const Scalar* const term : {&a, &b}) {
      Form form;
      form.add(sign, result.form);
      form.add(-sign, term->form);
      oracles_.state(fmt::format("extreme{} {}", extremes_.size(), term == &a ? 0 : 1), form);
    }
    return result;
  }

  Scalar measure(const Node& node, const Vec& x) {
    switch (node.op) {
      case Node::Op::norm:
      case Node::Op::squared_norm:
        return {oracles_.inner(x, x), node.op == Node::Op::norm && !x.of.empty(), true};
      case Node::Op::value:
        return {oracles_.value(node.target, x), false, false, unbounded_among({node.target}, x)};
      case Node::Op::gap: break;
      default: no_case_for(node.op);
    }
    Form gap;
    for (const int id : theorem_.objective) {
      gap.add(1, oracles_.value(id, x));
      gap.add(-1, oracles_.value(id, oracles_.minimiser()));
    }
    const auto is_convex = [&](int id) { return theorem_.symbols[id].traits.is_convex; };
    const bool is_free = theorem_.constraint < 0;
    if (is_free && !std::all_of(theorem_.objective.begin(), theorem_.objective.end(), is_convex))
      oracles_.state(fmt::format("gap {}", ++gaps_), (-Scalar{gap}).form);
    return {gap, false, is_free, unbounded_among(theorem_.objective, x)};
  }

  Scalar measure(const Node& node, const Vec& x, const Vec& y) {
    const Vec move = Vec(x) -= y;
    if (node.op == Node::Op::dot) return {oracles_.inner(x, y)};
    if (node.op == Node::Op::squared_distance) return {oracles_.inner(move, move), false, true};
    if (node.op != Node::Op::bregman) no_case_for(node.op);
    Form form = oracles_.value(node.target, x);
    form.add(-1, oracles_.value(node.target, y));
    form.add(-1, oracles_.inner(oracles_.slope(node.target, y), move));
    return {form, false, theorem_.symbols[node.target].traits.is_convex};
  }

  Vec ask(const Node& node, const Vec& x) {
    if (node.op == Node::Op::project)
      return noted(oracles_.prox(node.target, 1, x), x.latest_noise);
    if (node.op == Node::Op::lmo) return noted(oracles_.lmo(node, x), x.latest_noise);
    if (node.op != Node::Op::gradient && node.op != Node::Op::subgradient) no_case_for(node.op);
    return noted(oracles_.slope(node.target, x, &node), x.latest_noise);
  }

  Vec ask(const Node& node, const Vec& x, const Vec& d) {
    if (node.op == Node::Op::hessian) throw NotLinear{"it has a Hessian"};
    if (!theorem_.symbols[node.target].traits.is_differentiable)
      throw NotLinear{"it has a line search on a function with kinks"};
    return noted(oracles_.line_search(node.target, x, d), std::max(x.latest_noise, d.latest_noise));
  }

  Vec prox(int id, const Scalar& alpha, const Vec& v) {
    if (!alpha.is_constant()) throw NotLinear{"the step of a prox depends on the points"};
    return noted(oracles_.prox(id, alpha.form.constant, v), v.latest_noise);
  }

  int term_of(int id, int index) {
    const Symbol& sequence = theorem_.symbols[id];
    if (sequence.is_noise) previous(id, index);
    if (index >= std::ssize(sequence.terms))
      throw NotLinear{fmt::format("it has more than the limit of {} terms of {}", most_stored_terms,
                                  sequence.name)};
    program_.last_terms[id] = std::max(program_.last_terms[id], index);
    return sequence.terms[index];
  }
  [[noreturn]] static int previous(int /*id*/, int /*index*/) {
    throw NotLinear{"it picks a term or a block"};
  }
  [[noreturn]] static bool is_met(const Scalar& /*excess*/) {
    throw NotLinear{"it searches for a step"};
  }
  [[noreturn]] static int dimension() { throw NotLinear{"it solves a system, or has coordinates"}; }
  [[noreturn]] static Vec basis(int /*i*/) { dimension(); }
  [[noreturn]] static Vec solve(const std::vector<Vec>& /*columns*/, const Vec& /*b*/) {
    dimension();
  }
  Vec image(const Node& node, const Vec& x) {
    return noted(oracles_.image(node.target, node.op == Node::Op::adjoint, x), x.latest_noise);
  }

  static Vec mirror_step(const Scalar& /*gamma*/, const Vec& /*x*/, const Vec& /*g*/) {
    throw std::logic_error("a mirror map has no program");
  }

  void defined(int /*id*/, int /*index*/, const Vec& /*value*/) {}
  void defined(int id, int /*index*/, Scalar& value) {
    if (!fixes_radius_ || id != theorem_.find("R") || !value.is_root ||
        theorem_.symbols[id].is_sequence)
      return;
    const Rational radius = assigned_.contains(id) ? constant(assigned_.at(id)) : 1;
    if (radius <= 0) throw InputError("R must be set to a positive number");
    program_.radius_squared = value.form;
    value.form.constant -= radius * radius;
    oracles_.state("radius", value.form);
    value = Scalar::of(program_.numbers["R"] = radius);
  }

  Vec free_point(int id, int index) {
    const Symbol& point = theorem_.symbols[id];
    if (point.kind == Symbol::Kind::minimiser) return noted(oracles_.minimiser(), -1);
    const Vec x =
        point.is_sequence && point.within < 0 ? oracles_.any_vector() : oracles_.any_point();
    (point.is_sequence ? program_.terms[{id, index}] : program_.points[id]) = x.of;
    program_.last_terms[id] = std::max(program_.last_terms[id], index);
    if (point.within >= 0) oracles_.put_in(point.within, x);
    return noted(x, point.is_noise ? index : -1);
  }

  /// The terms of a sequence of any numbers are all given one value.
  Scalar free_number(int id, int index) {
    const Symbol& number = theorem_.symbols[id];
    if (number.kind == Symbol::Kind::bound) throw NotLinear{"it is for all values of a number"};
    if (!program_.numbers.contains(number.name))
      program_.numbers[number.name] =
          assigned_.contains(id) ? constant(assigned_.at(id)) : usual_value(id);
    const Rational& value = program_.numbers.at(number.name);
    for (const Limit& limit : number.limits) {
      const Rational excess = (value - constant(limit.value, index)) * (limit.is_upper ? 1 : -1);
      if (excess > 0 || (excess == 0 && limit.is_open))
        throw UnmetHypothesis(
            fmt::format("{} = {} does not meet the hypotheses on it; choose a value with --set",
                        number.name, value.get_str()),
            fmt::format("{} {}", id, &limit - number.limits.data()), program_.numbers, excess);
    }
    return Scalar::of(value);
  }

 private:
  Vec noted(Vec answer, int latest_noise) {
    answer.latest_noise = latest_noise;
    if (theorem_.has_noise()) answers_.try_emplace(answer.of, answer);
    return answer;
  }

  /// Each term is normal to every answer that came before it, and to the other noises.
  void state_noise() {
    for (const int id : theorem_.objective) {
      if (theorem_.symbols[id].traits.is_differentiable)
        noted(oracles_.slope(id, oracles_.minimiser()), -1);
    }
    for (const auto& [term, noise] : program_.terms) {
      if (!theorem_.symbols[term.first].is_noise) continue;
      for (const auto& [coefficients, answer] : answers_) {
        if (answer.latest_noise < term.second) oracles_.state_orthogonal({noise}, answer);
      }
      for (const auto& [other, vector] : program_.terms) {
        if (theorem_.symbols[other.first].is_noise && other.second == term.second && other < term)
          oracles_.state_orthogonal({noise}, {vector});
      }
    }
  }

  Rational constant(const Node& node, int k = 0) {
    const Scalar value = values_.number(node, {k});
    if (!value.is_constant())
      throw NotLinear{"the value or the range of a number depends on the points"};
    return value.form.constant;
  }

  Rational factor_of(const Node& side) {
    const auto is_number = [&](int id) {
      const Symbol& symbol = theorem_.symbols[id];
      return symbol.kind == Symbol::Kind::number || symbol.kind == Symbol::Kind::constant ||
             symbol.kind == Symbol::Kind::horizon ||
             (symbol.kind == Symbol::Kind::definition && symbol.sort == Sort::number);
    };
    if (std::ranges::all_of(theorem_.needs(side), is_number)) return constant(side, target_.k);
    if (side.op == Node::Op::multiply)
      return factor_of(side.operands[0]) * factor_of(side.operands[1]);
    if (side.op != Node::Op::divide) return 1;
    const Rational divisor = factor_of(side.operands[1]);
    return divisor == 0 ? Rational(1) : Rational(factor_of(side.operands[0]) / divisor);
  }

  /// The closed upper end of an interval, or else its middle. A constant of a class is 1; but μ is
  /// 0, or L/10 if the claim speaks of it.
  Rational usual_value(int id) {
    const Symbol& number = theorem_.symbols[id];
    if (number.kind == Symbol::Kind::constant) {
      const Class& traits = theorem_.symbols[number.within].traits;
      if (!Class::is_named(traits.mu, id) || Class::is_named(traits.L, id)) return 1;
      const auto speaks_of_it = [&](const Assertion& line) {
        return !line.is(Keyword::step) && theorem_.needs(line).contains(id);
      };
      if (std::none_of(theorem_.assertions.begin(), theorem_.assertions.end(), speaks_of_it))
        return 0;
      return traits.L && !theorem_.needs(*traits.L).contains(id)
                 ? Rational(constant(*traits.L) / 10)
                 : 1;
    }
    std::optional<Rational> lower;
    std::optional<Rational> upper;
    bool is_closed = false;
    for (const Limit& limit : number.limits) {
      const Rational end = constant(limit.value);
      if (!limit.is_upper) lower = std::max(lower.value_or(end), end);
      if (limit.is_upper && end <= upper.value_or(end))
        std::tie(upper, is_closed) = std::pair(end, !limit.is_open);
    }
    if (upper)
      return is_closed ? *upper : lower ? Rational((*lower + *upper) / 2) : Rational(*upper - 1);
    return lower.value_or(0) + 1;
  }

  /// All that is stated of a minimum is that it is at most each term.
  void require_extremes_on_their_sides(const Form& smaller, const Form& larger) const {
    for (const auto& [scalar, sign] : extremes_) {
      const auto weight = [scalar = scalar](const Form& form) {
        return form.scalars.contains(scalar) ? sgn(form.scalars.at(scalar)) : 0;
      };
      if (weight(smaller) == -sign || weight(larger) == sign)
        throw NotLinear{
            "it has a min on its larger side, or a max on its smaller side; state it for each "
            "term"};
    }
  }

  std::vector<Quantity::Value> unbounded_among(const std::vector<int>& functions,
                                               const Vec& x) const {
    std::vector<Quantity::Value> values;
    for (const int id : functions) {
      if (theorem_.symbols[id].may_be_infinite()) values.push_back({id, x.of, 1});
    }
    return values;
  }

  const Theorem& theorem_;
  Target target_;
  const std::map<int, Node>& assigned_;
  bool fixes_radius_;
  Program program_;
  Oracles oracles_;
  Evaluator<Poser> values_;
  std::map<int, int> extremes_;  ///< By scalar: 1 for a minimum, and −1 for a maximum.
  std::map<Coefficients, Vec> answers_;
  int gaps_ = 0;
};

std::map<int, Node> assigned_values(Theorem theorem, const Assignments& assignments) {
  std::vector<std::string> names;
  for (const Symbol& symbol : theorem.symbols) {
    if (symbol.kind == Symbol::Kind::number || symbol.kind == Symbol::Kind::constant ||
        symbol.name == "R")
      names.push_back(symbol.name);
  }
  Mistakes mistakes;
  Resolver resolver(theorem, mistakes);
  std::map<int, Node> assigned;
  for (const auto& [typed, text] : assignments) {
    const std::string name = in_ascii(typed);
    if (std::count(names.begin(), names.end(), name) == 0) {
      throw InputError(
          fmt::format("the claim has no free number '{:.40}'{}", name,
                      names.empty() ? "" : fmt::format(", only {}", fmt::join(names, ", "))));
    }
    if (text.size() > longest_line)
      throw InputError(fmt::format("the value of {} is longer than the limit of {} characters",
                                   name, longest_line));
    resolver.attempt([&, &text = text] {
      const auto source =
          std::make_shared<SourceText>(SourceText{"the value of " + name, text, false});
      assigned[theorem.find(name)] = resolver.resolve(parse_term(source), Sort::number);
    });
  }
  mistakes.report();
  return assigned;
}

}  // namespace

Program program_of(const Theorem& stated, const Target& target, const Assignments& assignments) {
  const Theorem theorem = with_terms(stated, most_stored_terms);
  const WorkingPrecision precision(proof_digits);
  const std::map<int, Node> assigned = assigned_values(theorem, assignments);
  const auto refusal = [&](const std::string& reason) {
    return InputError(theorem.assertions[target.assertion].line.subject.place.marked(
        "this has no worst-case program: " + reason));
  };
  if (!theorem.all(Symbol::Kind::mirror).empty())
    throw refusal("its steps go through a mirror map, and are no combinations of gradients");
  const int radius = theorem.find("R");
  for (bool fixes_radius = assigned.contains(radius);; fixes_radius = true) {
    try {
      return Poser(theorem, target, assigned, fixes_radius).pose();
    } catch (const NotLinear& fault) {
      if (fixes_radius || radius < 0) throw refusal(fault.reason);
    } catch (const RunEnded&) {
      throw refusal(fmt::format("the run ends before k = {}", target.k));
    } catch (const Meaningless& error) {
      throw refusal(error.mistake.message);
    }
  }
}

std::string numbers_text(const std::map<std::string, Rational>& numbers) {
  std::string text;
  for (const auto& [name, value] : numbers) {
    const std::string exact = value.get_str();
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name,
                        exact.size() < 20 ? "= " + exact : fmt::format("≈ {:.10g}", value.get_d()));
  }
  return text;
}

}  // namespace optcheck::properties::detail::thm
