#include "properties/semidefinite/trace.hpp"

#include <fmt/format.h>

#include "properties/data/dice.hpp"
#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail {

namespace {

using Kinds = std::vector<Call::Oracle>;

/// Gives x₀ for 0, and the answer to the j-th call for j + 1.
using Answers = std::function<Vector<Real>(Index)>;

/// Slopes are in `unit`s.
struct Recorder {
  Answers answers;
  Real unit;
  Kinds oracles{};
  std::vector<Vector<Real>> questions{};

  Vector<Real> next_answer() const {
    if (std::ssize(oracles) == most_calls) {
      throw InputError(fmt::format(
          "it calls its oracles more than {} times, which is the limit for a proof", most_calls));
    }
    return answers(std::ssize(oracles) + 1);
  }

  Vector<Real> record(Call::Oracle oracle, Vector<Real> question) {
    Vector<Real> answer = next_answer();
    oracles.push_back(oracle);
    questions.push_back(std::move(question));
    return answer;
  }
};

[[noreturn]] void refuse_values() {
  throw InputError("it asks for function values, so it branches on them or adapts its steps");
}

[[noreturn]] void refuse_branching() {
  throw InputError(
      "its iterates are not fixed combinations of its oracles' answers, so it branches on them or "
      "adapts its steps");
}

struct RecordedGradient final : SmoothFunction<Real> {
  explicit RecordedGradient(Recorder& recorder) : SmoothFunction("f"), recorder(&recorder) {}
  Real value_at(const Vector<Real>& /*x*/) const override { refuse_values(); }
  Vector<Real> gradient_at(const Vector<Real>& x) const override {
    return recorder->unit * recorder->record(Call::Oracle::gradient, x);
  }
  Recorder* recorder;
};

struct RecordedSubgradient final : SubgradientOracle<Real> {
  explicit RecordedSubgradient(Recorder& recorder) : SubgradientOracle("f"), recorder(&recorder) {}
  Vector<Real> subgradient_at(const Vector<Real>& x) const override {
    return recorder->unit * recorder->record(Call::Oracle::subgradient, x);
  }
  Recorder* recorder;
};

/// P_α(v) = v − αs, for a subgradient s at that very point.
struct RecordedProx final : Proximable<Real> {
  explicit RecordedProx(Recorder& recorder) : Proximable("r"), recorder(&recorder) {}
  Real value_at(const Vector<Real>& /*x*/) const override { refuse_values(); }
  Vector<Real> prox_at(const Vector<Real>& v, const Real& alpha) const override {
    Vector<Real> point = v - Real(alpha * recorder->unit) * recorder->next_answer();
    recorder->record(Call::Oracle::prox, point);
    return point;
  }
  Recorder* recorder;
};

struct RecordedSet final : LinearOracle<Real> {
  explicit RecordedSet(Recorder& recorder) : LinearOracle("C"), recorder(&recorder) {}
  Vector<Real> minimiser_of(const Vector<Real>& g) const override {
    return recorder->record(Call::Oracle::linear, g / recorder->unit);
  }
  Recorder* recorder;
};

/// What a run asked, and then its iterates.
struct Record {
  Kinds oracles;
  std::vector<Vector<Real>> vectors;
};

constexpr int probes = 60;

/// Answers in one to three dimensions, drawn when they are first asked for.
class Probe {
 public:
  explicit Probe(int number) : number_(number), dice_(0, 0, number, 100) {}

  const Vector<Real>& operator()(Index place) {
    const int magnitude = number_ < probes / 2 ? -10 : number_ % 2 == 0 ? -200 : 200;
    while (std::ssize(answers_) <= place) {
      const int trend = (number_ % 5 - 2) * static_cast<int>(answers_.size());
      for (Real& entry : answers_.emplace_back(1 + number_ % 3)) {
        std::array<double, 1> drawn{};
        dice_.fill(drawn, {Range::Kind::integer, -1000, 1000, 0});
        entry = std::ldexp(drawn[0] + 0.5, trend + magnitude);
      }
    }
    return answers_[place];
  }

 private:
  int number_;
  Dice dice_;
  std::vector<Vector<Real>> answers_;
};

class Tracer {
 public:
  Tracer(const Method& method, const std::vector<Real>& steps, Real mu)
      : method_(method), steps_(steps), mu_(std::move(mu)) {}

  Record run(const Answers& answers, const Real& unit) const {
    Recorder recorder{answers, unit};
    const Real step_unit = method_.problems == Problems::constrained ? Real(1) : unit;
    Setup<Real> setup{&library<Real>(), answers(0),
                      [&](int i) -> Real { return steps_.at(i) / step_unit; }};
    if (method_.problems == Problems::lipschitz) {
      setup.nonsmooth = RecordedSubgradient(recorder);
    } else {
      setup.f = RecordedGradient(recorder);
      setup.L = unit;
      setup.mu = mu_ * unit;
    }
    if (method_.problems == Problems::composite) setup.r = RecordedProx(recorder);
    if (method_.problems == Problems::constrained) setup.set = RecordedSet(recorder);
    std::vector<Vector<Real>> iterates;
    for (const auto& [k, x] : up_to(static_cast<int>(steps_.size()), method_.start(setup))) {
      if (k > 0) iterates.push_back(x);
    }
    recorder.questions.insert(recorder.questions.end(), iterates.begin(), iterates.end());
    return {recorder.oracles, recorder.questions};
  }

  /// A fixed-step method makes the same combinations whatever the answers are. Those tried here
  /// point every way, in few dimensions, and are tiny, huge, growing and shrinking.
  void require_same_on_other_answers(const Record& traced) const {
    for (int number = 0; number < probes; ++number) {
      Probe probe(number);
      if (!agrees(traced, probe, 1)) refuse_branching();
      if (number == 0 && !agrees(traced, probe, 4))
        throw InputError(
            "it does not scale with L or G, so a proof for one would not hold for another");
    }
  }

 private:
  bool agrees(const Record& traced, Probe& probe, const Real& unit) const {
    const Record other = run(std::ref(probe), unit);
    if (other.oracles != traced.oracles) return false;
    Matrix<Real> used(probe(0).size(), std::ssize(traced.oracles) + 1);
    for (Index j = 0; j < used.cols(); ++j) used.col(j) = probe(j);
    const long double noise = 1e-70L * largest_magnitude(used);
    for (std::size_t i = 0; i < traced.vectors.size(); ++i) {
      const Vector<Real> error =
          other.vectors[i] - optcheck::detail::times(used, traced.vectors[i]);
      if (!(largest_magnitude(error) <= noise * (1 + largest_magnitude(traced.vectors[i]))))
        return false;
    }
    return true;
  }

  const Method& method_;
  const std::vector<Real>& steps_;
  Real mu_;
};

/// If Σ signᵢ·coefficientᵢ was a whole number before rounding, it is so afterwards.
void keep_balance(Row& row, const Vector<Real>& unrounded, const std::vector<int>& signs) {
  Real before = 0;
  Rational after;
  std::optional<std::size_t> largest;
  for (std::size_t i = 0; i < row.size(); ++i) {
    before += signs[i] * unrounded[i];
    after += signs[i] * row[i];
    if (signs[i] > 0 && (!largest || abs(row[i]) > abs(row[*largest]))) largest = i;
  }
  if (const auto whole = recognised(before); whole && whole->get_den() == 1 && largest)
    row[*largest] += *whole - after;
}

Row rounded_row(const Vector<Real>& coefficients, const Kinds& oracles, bool& is_rounded) {
  Row row;
  std::vector<int> points{1};
  std::vector<int> slopes{0};
  for (const Call::Oracle oracle : oracles) {
    points.push_back(oracle == Call::Oracle::linear ? 1 : 0);
    slopes.push_back(oracle == Call::Oracle::gradient ? 1 : oracle == Call::Oracle::prox ? -1 : 0);
  }
  for (const Real& coefficient : coefficients.head(std::ssize(points))) {
    const std::optional<Rational> fraction = recognised(coefficient);
    is_rounded = is_rounded || !fraction;
    row.push_back(fraction ? *fraction : rounded_down(coefficient));
  }
  keep_balance(row, coefficients, points);
  keep_balance(row, coefficients, slopes);
  while (!row.empty() && row.back() == 0) row.pop_back();
  return row;
}

}  // namespace

Trace trace(const Method& method, const std::vector<Real>& steps, const Real& mu) try {
  if (method.has_mirror_map)
    throw InputError("its steps go through a mirror map, and are no combinations of gradients");
  const Tracer tracer(method, steps, mu);
  Probe first(0);
  const auto answers = std::ssize(tracer.run(std::ref(first), 1).oracles);
  const auto own_axis = [&](Index place) -> Vector<Real> {
    if (place > answers) refuse_branching();
    return Vector<Real>::Unit(answers + 1, place);
  };
  const Record record = tracer.run(own_axis, 1);
  if (std::ssize(record.oracles) != answers) refuse_branching();
  tracer.require_same_on_other_answers(record);
  Trace traced{{}, false};
  for (std::size_t i = 0; i < record.vectors.size(); ++i) {
    Row row = rounded_row(record.vectors[i], record.oracles, traced.is_rounded);
    if (i < record.oracles.size()) {
      traced.scheme.calls.push_back({record.oracles[i], std::move(row)});
    } else {
      traced.scheme.iterates.push_back(std::move(row));
    }
  }
  return traced;
} catch (const std::exception& error) {
  throw InputError(
      fmt::format("{} cannot be traced as a fixed-step method: {}", method.name, error.what()));
}

bool depends_on_mu(const Method& method, const std::vector<Real>& steps) try {
  Probe probe(1);
  const auto run_at = [&](double mu) { return Tracer(method, steps, mu).run(std::ref(probe), 1); };
  const Record plain = run_at(0);
  const std::array ratios{0x1p-40, 1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999, 1.0};
  return std::any_of(ratios.begin(), ratios.end(),
                     [&](double mu) { return run_at(mu).vectors != plain.vectors; });
} catch (const std::exception&) {
  return true;  // It ran at μ = 0.
}

}  // namespace optcheck::properties::detail
