#include <fmt/format.h>

#include "properties/io/words.hpp"
#include "properties/statement/statement.hpp"
#include "tests/kernel/evaluation.hpp"
#include "tests/kernel/model.hpp"
#include "tests/kernel/truth.hpp"

namespace optcheck::tests {

namespace {

namespace statement = properties::detail::statement;

std::set<int> needed_lets(const thm::Theorem& theorem) {
  std::set<int> lets;
  for (const thm::Assertion& line : theorem.assertions) lets.merge(theorem.needs(line));
  std::erase_if(lets, [&](int id) { return !theorem.symbols[id].rule; });
  return lets;
}

/// The symbols of a strict form, as the things that they are named after. Values come from the
/// instance with steep walls, so that outside its domain a function is large.
class InstanceModel : public Model {
 public:
  InstanceModel(const thm::Theorem& theorem, ExactInstance& world, std::uint64_t seed)
      : theorem_(theorem), lets_(needed_lets(theorem)), world_(world), dice_(seed) {
    origin = world.zero();
    symbol = [this](const kernel::Symbol& named, const Values& at) {
      return meaning(named.name, at);
    };
    samples = [this](kernel::Sort sort, const Values& outer) { return some(sort, outer); };
  }

  /// From now on, a formula about all values is also tried at those of the theorem's variables.
  void try_own_variables() {
    for (const int id : theorem_.all(thm::Symbol::Kind::bound))
      own_variables_.push_back(own_value(id, theorem_.symbols[id], {}));
  }

 private:
  using NodeOp = thm::Node::Op;

  /// A quadratic has its mean values everywhere.
  std::optional<Value> of_operator(std::string_view role, int id, const Values& at) {
    const auto x = [&](std::size_t i) { return std::get<ExactVector>(at.at(i)); };
    if (role == "image" || role == "adjoint")
      return world_.image({.op = role == "image" ? NodeOp::image : NodeOp::adjoint, .target = id},
                          x(0));
    if (role == "hess") return world_.hessian_times(id, x(1));
    if (role == "taylor") return x(0);
    if (role == "has_least") return world_.lowest_on_line(id, x(0), x(1)).has_value();
    if (role == "line_search") return world_.lowest_on_line(id, x(0), x(1)).value_or(x(1));
    if (role != "mean_value") return std::nullopt;
    if (!world_.is_quadratic(id)) throw Unsettled("its mean values are not worked out");
    return Interval(mpq_class(1, 3));
  }

  Value meaning(const std::string& name, Values at) {
    const std::vector<std::string_view> parts = properties::detail::split(name, '.');
    const auto x = [&](std::size_t i) -> const ExactVector& {
      return std::get<ExactVector>(at.at(i));
    };
    if (name == "gap") return world_.measure({.op = NodeOp::gap}, x(0));
    int id = theorem_.find(parts[parts.size() == 1 ? 0 : 1]);
    const thm::Symbol& subject = theorem_.symbols.at(id);
    if (subject.is_sequence && subject.kind == thm::Symbol::Kind::function) {
      id = ExactInstance::term_of(id, whole_of(at[0]));
      at.erase(at.begin());
    }
    const auto call = [&](NodeOp op) { return thm::Node{.op = op, .target = id}; };
    if (parts.size() == 3)
      return world_.ask(theorem_.symbols.at(theorem_.find(parts[2])).rule.value(), x(0));
    if (parts.size() == 1) return own_value(id, subject, at);

    const std::string_view role = parts[0];
    if (std::optional<Value> answer = of_operator(role, id, at)) return *std::move(answer);
    if (role == "dom" || role == "in") return world_.is_in(id, x(0));
    if (role == "is_subgrad" || role == "is_normal") return world_.is_subgradient(id, x(0), x(1));
    if (role == "slope") return world_.slope_at_minimiser(id);
    if (role == "bregman") return world_.measure(call(NodeOp::bregman), x(0), x(1));
    if (role == "norm") return world_.measure(call(NodeOp::mirror_norm), x(0));
    for (const int let : lets_) {
      const thm::Node& rule = theorem_.symbols[let].rule.value();
      const bool is_its_call = rule.op == (role == "lmo" ? NodeOp::lmo : NodeOp::subgradient);
      if ((role == "lmo" || role == "subgrad") && is_its_call && rule.target == id &&
          rule.choice == thm::common_choice)
        return world_.ask(rule, x(0));
    }
    if (role != "prox" && role != "mirror_step")
      return world_.ask(call(role == "grad"      ? NodeOp::gradient
                             : role == "subgrad" ? NodeOp::subgradient
                             : role == "lmo"     ? NodeOp::lmo
                                                 : NodeOp::project),
                        x(0));
    const Interval step =
        ExactInstance::is_negative(-std::get<Interval>(at[0])) ? std::get<Interval>(at[0]) : 1;
    if (role != "prox" && !world_.is_in(id, x(1))) throw Unsettled("it stands for any point");
    return role == "prox" ? world_.prox(id, step, x(1)) : world_.mirror_step(step, x(1), x(2));
  }

  Value own_value(int id, const thm::Symbol& subject, const Values& at) {
    using enum thm::Symbol::Kind;
    if (subject.kind == horizon) return Interval(world_.horizon());
    if (subject.kind == function || subject.kind == mirror)
      return world_.measure({.op = NodeOp::value, .target = id}, std::get<ExactVector>(at[0]));
    const int index = at.empty() ? 0 : whole_of(at[0]);
    if (index < 0 || index > 2 * last_k + 2) throw Unsettled("no such term is drawn");
    if (subject.sort == thm::Sort::point) return world_.values.remembered<ExactVector>(id, index);
    return world_.values.remembered<Interval>(id, index);
  }

  /// A later point is often a slope at an earlier one, or the mixture of two.
  ExactVector some_point(const Values& outer) {
    std::vector<Interval> numbers;
    std::vector<ExactVector> points;
    for (const Value& value : outer) {
      if (const auto* const number = std::get_if<Interval>(&value)) numbers.push_back(*number);
      if (const auto* const point = std::get_if<ExactVector>(&value)) points.push_back(*point);
    }
    if (numbers.size() == 2 && points.size() == 2 &&
        !ExactInstance::is_zero(numbers[0] + numbers[1]))
      return ExactInstance::over(ExactInstance::times(numbers[0], points[0]) +=
                                 ExactInstance::times(numbers[1], points[1]),
                                 numbers[0] + numbers[1]);
    const std::vector<int> functions = theorem_.all(thm::Symbol::Kind::function);
    if (!points.empty() && !functions.empty() && dice_.chance(50))
      return world_.ask({.op = NodeOp::subgradient, .target = dice_.among(functions)},
                        dice_.among(points));
    ExactVector x = origin;
    for (Interval& entry : x) entry = Interval(dice_.among<int>({-2, -1, 0, 0, 1, 1, 2, 2, 4})) / 2;
    return x;
  }

  Values some(kernel::Sort sort, const Values& outer) {
    Values values;
    for (int n = -1; sort == kernel::Sort::whole && n <= last_k + 1; ++n)
      values.emplace_back(Interval(n));
    for (std::size_t i = 0; sort != kernel::Sort::whole && i < (outer.size() < 3 ? 2 : 1); ++i)
      values.push_back(sort == kernel::Sort::point
                           ? Value(some_point(outer))
                           : Interval(mpq_class(dice_.among<int>({-1, 0, 1, 2, 4})) / 2));
    for (const Value& own : own_variables_) {
      if (sort ==
          (std::holds_alternative<Interval>(own) ? kernel::Sort::number : kernel::Sort::point))
        values.push_back(own);
    }
    return values;
  }

  Values own_variables_;
  const thm::Theorem& theorem_;
  std::set<int> lets_;
  ExactInstance& world_;
  Dice dice_;
};

Truth truth_in(Model& model, const kernel::Term& formula) {
  return truth_by([&] { return model.is_true(formula) ? Truth::yes : Truth::no; });
}

std::string fault_in(const thm::Theorem& theorem, const statement::Statement& strict, Twins& twins,
                     InstanceModel& model, long& count) {
  for (const statement::Hypothesis& given : strict.givens) {
    // Its premise is about all points, and may hold at the few that are tried.
    if (given.key.name == "tangent") continue;
    const Truth truth = truth_in(model, given.formula());
    count += truth == Truth::yes ? 1 : 0;
    if (truth == Truth::no) return "this is given, and false: " + printed(given.formula());
  }
  const auto add_variables = [&] {
    model.try_own_variables();
    return Truth::yes;
  };
  if (truth_by(add_variables) != Truth::yes) return "";
  for (std::size_t i = 0; i < strict.lines.size(); ++i) {
    const thm::Assertion& line = theorem.assertions[i];
    const statement::Line& stated = strict.lines[i];
    if (line.is(thm::Keyword::assume) || !has_subgradients_of(theorem, line, twins.real)) continue;
    const kernel::Term shown = both(statement::all_of(stated.values), stated.formula);
    if (truth_in(model, presuming(stated, shown)) != Truth::yes) continue;
    ++count;
    for (const int k : ks_of(twins.real, line, last_k)) {
      const Truth truth = truth_of(twins.real, line, k);
      if (truth != Truth::yes && truth != Truth::unknown)
        return fmt::format("line {} fails at k = {}, but this is true: {}", line.line_number, k,
                           printed(shown));
    }
  }
  return "";
}

}  // namespace

Evaluated evaluate_statement(const thm::Theorem& theorem, std::uint64_t seed, int instances) try {
  const statement::Statement strict = statement_of(statement::Vocabulary(theorem));
  Evaluated found;
  for (const std::unique_ptr<Twins>& twins : instances_of(theorem, seed, instances)) {
    InstanceModel model(theorem, twins->steep, seed + found.count);
    // A negative constant of strong convexity is for a proof to rule out.
    if (truth_in(model, statement::all_of(strict.constants)) == Truth::yes && found.fault.empty())
      found.fault = fault_in(theorem, strict, *twins, model, found.count);
  }
  return found;
} catch (const kernel::OutOfReach&) {
  return {};
}

}  // namespace optcheck::tests
