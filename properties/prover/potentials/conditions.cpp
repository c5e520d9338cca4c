#include "properties/prover/potentials/conditions.hpp"

#include "properties/prover/line_search.hpp"
#include "properties/prover/samples.hpp"
#include "properties/semidefinite/dense.hpp"

namespace optcheck::properties::detail::prover {

namespace {

constexpr std::size_t fewest_samples = 6;
constexpr std::size_t most_samples = 24;
/// How far the counters go. A conclusion must see the order of the bound; a step needs accuracy.
constexpr double farthest_step = 10;
constexpr double farthest_conclusion = 30;

double product_at(const Summand& summand, const Reading& reading, const Values& at) {
  double product = 1;
  for (std::size_t i = 0; i < summand.exponents.size(); ++i) {
    if (summand.exponents[i] != 0)
      product *= std::pow(value_at(reading.factors[i], at), summand.exponents[i]);
  }
  return product;
}

/// a less a multiple of b is a sum of squares, as convexity is less cocoercivity.
bool is_weaker(const Sampled& a, const Sampled& b) {
  const double multiple = a.scalars.norm() / b.scalars.norm();
  if (!(multiple > 0 && (a.scalars - multiple * b.scalars).norm() < 1e-12 * a.scalars.norm()))
    return false;
  Eigen::MatrixXd difference = a.matrix - multiple * b.matrix;
  dense::add_to_diagonal(difference, 1e-12 * a.norm());
  return dense::factor_in_place(difference);
}

/// One window, in which goal + Σ sign·I[reading] is to be derived.
class Posed {
 public:
  Posed(const Ansatz& ansatz, Probed probed, Budget& budget)
      : ansatz_(ansatz), probed_(std::move(probed)), budget_(budget) {
    const std::vector<windows::Fact>& facts = probed_.obligation.window->unknowns.facts();
    if (facts.size() > most_facts) throw kernel::OutOfReach{"it has too many facts"};
    budget_.spend(2e-4 * static_cast<double>(facts.size()));
    const auto write_out = [&](kernel::Form& form) {
      if (ansatz.writes_norms_out)
        form = probed_.obligation.window->with_norms_written_out(std::move(form));
    };
    for (const windows::Fact& fact : facts) write_out(facts_.emplace_back(fact.form()));
    write_out(probed_.obligation.goal);
    for (Reading& reading : probed_.readings) {
      for (windows::Scalar& quantity : reading.quantities) write_out(quantity.form);
    }
  }

  const Reading& reading() const { return probed_.readings[0]; }

  /// Those variables move far that only the factors with k have.
  std::vector<Values> samples(std::size_t count, double farthest) const {
    const tactics::Field& field = probed_.obligation.window->field;
    std::vector<double> ranges(field.variables().size());
    const auto mark = [&](const kernel::Exact& number, double range) {
      for (std::size_t i = 0; i < ranges.size(); ++i) {
        if (number.numerator().degree(static_cast<int>(i)) > 0) ranges[i] = range;
      }
    };
    mark(reading().k, farthest);
    for (const bool is_parameter : {false, true}) {
      for (std::size_t i = 0; i < ansatz_.factors.size(); ++i) {
        if ((ansatz_.factors[i].kind == Ansatz::Factor::Kind::parameter) == is_parameter)
          mark(reading().factors[i], is_parameter ? 0 : farthest);
      }
    }
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      if (ansatz_.idle.contains(field.variables()[i].name)) ranges[i] = at_extremes;
    }
    return spread_samples(field, facts_, ranges, count);
  }

  void add_base(const std::vector<Values>& samples, Conditions& conditions) const {
    for (const Values& at : samples) add(at, {1}, false, conditions);
  }

  /// I[k + 1] ≥ c·I[k], where the bound decays as cᵏ.
  void add_step(const std::vector<Values>& samples, Conditions& conditions) const {
    const auto decay =
        std::ranges::find(ansatz_.factors, Ansatz::Factor::Kind::decay, &Ansatz::Factor::kind);
    const std::size_t i = decay - ansatz_.factors.begin();
    const kernel::Exact c = decay == ansatz_.factors.end()
                                ? 1
                                : probed_.readings[0].factors[i] / probed_.readings[1].factors[i];
    for (const Values& at : samples) add(at, {1, -value_at(c, at)}, false, conditions);
  }

  /// Some multiple of the goal is at least I. That it is no small one sets the scale of I.
  void add_conclusion(const std::vector<Values>& samples, Conditions& conditions) const {
    for (const Values& at : samples) add(at, {-1}, true, conditions);
  }

 private:
  void add(const Values& at, const std::vector<double>& signs, bool has_goal,
           Conditions& conditions) const {
    const windows::Window& window = *probed_.obligation.window;
    const std::vector<Summand>& summands = conditions.summands;
    budget_.spend(3e-5 * static_cast<double>(facts_.size()));
    Condition condition{sampled(window, {}, at), strongest_facts(at)};
    if (has_goal) {
      const Sampled goal = sampled(window, probed_.obligation.goal, at);
      condition.goal.add(1 / goal.norm(), goal);
      condition.facts.push_back(sampled(window, kernel::Form() - probed_.obligation.goal, at));
    }
    std::map<int, Eigen::Index> rows;
    for (const Summand& summand : summands) rows.emplace(summand.quantity, rows.size());
    const Eigen::Index quantities = std::ssize(rows);
    condition.parts.resize(signs.size() * rows.size());
    condition.shares = Eigen::MatrixXd::Zero(std::ssize(condition.parts), std::ssize(summands));
    for (int r = 0; r < std::ssize(signs); ++r) {
      const Reading& reading = probed_.readings[r];
      for (const auto& [quantity, row] : rows)
        condition.parts[r * quantities + row] =
            sampled(window, reading.quantities[quantity].form, at);
      for (int j = 0; j < std::ssize(summands); ++j)
        condition.shares(r * quantities + rows[summands[j].quantity], j) =
            signs[r] * product_at(summands[j], reading, at);
    }
    condition.size = std::max(1.0, condition.shares.norm() / std::sqrt(summands.size()));
    double total = condition.shares.norm() + condition.goal.norm();
    for (const auto* const forms : {&condition.facts, &condition.parts}) {
      for (const Sampled& form : *forms) total += form.norm();
    }
    // At a closed end a divisor may vanish.
    if (std::isfinite(total)) conditions.all.push_back(std::move(condition));
  }

  std::vector<Sampled> strongest_facts(const Values& at) const {
    std::vector<Sampled> kept;
    for (const kernel::Form& form : facts_) {
      Sampled fact = sampled(*probed_.obligation.window, form, at);
      if (is_number(form) ||
          std::ranges::any_of(kept, [&](const Sampled& other) { return is_weaker(fact, other); }))
        continue;
      std::erase_if(kept, [&](const Sampled& other) { return is_weaker(other, fact); });
      kept.push_back(std::move(fact));
    }
    return kept;
  }

  const Ansatz& ansatz_;
  Probed probed_;
  Budget& budget_;
  std::vector<kernel::Form> facts_;
};

/// By Gram and Schmidt, among those of one quantity. So with q = √(μ/L), μ and L·q² are one.
std::vector<Summand> independent(const std::vector<Summand>& summands, const Reading& reading,
                                 const std::vector<Values>& samples) {
  std::map<int, std::vector<Eigen::VectorXd>> bases;
  std::vector<Summand> kept;
  for (const Summand& summand : summands) {
    Eigen::VectorXd values(samples.size());
    for (int i = 0; i < values.size(); ++i) values[i] = product_at(summand, reading, samples[i]);
    values.normalize();
    std::vector<Eigen::VectorXd>& basis = bases[summand.quantity];
    for (const Eigen::VectorXd& earlier : basis) values -= earlier.dot(values) * earlier;
    if (!(values.norm() > 1e-7)) continue;
    basis.push_back(values.normalized());
    kept.push_back(summand);
  }
  return kept;
}

}  // namespace

Conditions conditions_for(const Ansatz& ansatz, const Probes& probes, const Conclusion& conclusion,
                          std::vector<Summand> summands, Budget& budget) {
  std::set<int> wanted;
  std::size_t longest = 0;
  for (const Summand& summand : summands) {
    wanted.insert(summand.quantity);
    longest = std::max<std::size_t>(
        longest, std::ranges::count(summands, summand.quantity, &Summand::quantity));
  }
  const std::size_t count = std::min(fewest_samples + longest, most_samples);
  const std::vector<windows::Duty> induction = probes.induction();
  const Posed step(ansatz, probes.in(induction[1], {0, -1}, wanted), budget);
  const std::vector<Values> samples = step.samples(count, farthest_step);
  Conditions conditions{independent(summands, step.reading(), samples), {}};
  step.add_step(samples, conditions);
  if (conditions.all.empty() || conditions.summands.empty())
    throw kernel::OutOfReach{"its numbers have no sample"};

  const Posed base(ansatz, probes.in(induction[0], {0}, wanted), budget);
  base.add_base(base.samples(count / 2, 0), conditions);
  for (const windows::Duty& duty : probes.conclusion(conclusion.is_stepped)) {
    if (duty.at.ks == 0 && conclusion.is_stepped) continue;  // Its first k needs no potential.
    const Posed end(ansatz, probes.in(duty, {-conclusion.lag}, wanted, conclusion.restrictions),
                    budget);
    end.add_conclusion(end.samples(count, farthest_conclusion), conditions);
  }
  return conditions;
}

}  // namespace optcheck::properties::detail::prover
