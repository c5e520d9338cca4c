#include <fmt/format.h>

#include "properties/data/instance.hpp"
#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

namespace {

using Asked = Call::Oracle;

Coefficients difference(Coefficients a, const Coefficients& b) {
  add_multiple(a, -1, b);
  return a;
}

Form inner_product(const Coefficients& a, const Coefficients& b) {
  return {.products = {{1, a, b}}};
}
Form squared(const Coefficients& a) { return inner_product(a, a); }

Form combination(std::initializer_list<std::pair<Rational, Form>> terms) {
  Form sum;
  for (const auto& [factor, form] : terms) sum.add(factor, form);
  return sum;
}

void require_sense(bool makes_sense, const char* rule) {
  if (!makes_sense) throw InputError(fmt::format("the statement makes no sense: {}", rule));
}

class Builder {
 public:
  explicit Builder(const Guarantee& guarantee)
      : guarantee_(guarantee), calls_(guarantee.scheme.calls) {
    require_sense(sgn(guarantee.mu) >= 0 && guarantee.mu < 1,
                  "mu/L must be at least 0 and below 1");
    require_sense(guarantee.per_R2 >= 0 && guarantee.per_gap0 >= 0 && guarantee.per_D2 >= 0,
                  "the weights of the scale must not be negative");
    require_sense(guarantee.per_D2 == 0 || is(Problems::constrained), "only a set has a diameter");
    require_sense(!is(Problems::lipschitz) ||
                      (guarantee.mu == 0 && guarantee.per_gap0 == 0 && guarantee.per_R2 == 1),
                  "for a Lipschitz function mu must be 0, and the scale R^2");
    require_sense(!guarantee.scheme.iterates.empty(), "it must have an iterate");
    result_.vectors = answer(calls_.size());
    result_.f = result_.r = {{{}, Coefficients(), {}}};
    result_.set = {{}, x0_};
  }

  Inequalities build() {
    for (std::size_t j = 0; j < calls_.size(); ++j) add_call(j);
    result_.measure = measure();
    const Form D2 = new_scalar();
    Form scale = combination({{guarantee_.per_R2, squared(x0_)}, {guarantee_.per_D2, D2}});
    if (guarantee_.per_gap0 != 0) scale.add(guarantee_.per_gap0, gap(x0_));
    scale.constant = -1;
    result_.at_most_zero["scale"] = scale;
    interpolate("f", result_.f, !is(Problems::lipschitz));
    interpolate("r", result_.r, false);
    if (is(Problems::constrained)) describe_set(D2);
    return std::move(result_);
  }

 private:
  bool is(Problems problems) const { return guarantee_.problems == problems; }
  static int answer(std::size_t call) { return static_cast<int>(call) + 2; }
  Form new_scalar() { return {.scalars = {{result_.scalars++, 1}}}; }

  /// `weight` is 1 for a point and 0 for a direction, so that nothing depends on where the origin
  /// is.
  Coefficients vector_of(const Row& row, int weight) { return named(written_out(row, weight)); }

  /// Equal vectors get one name.
  Coefficients named(const Coefficients& vector) {
    if (vector.empty() || vector == x0_) return vector;
    const auto known = std::find(result_.named.begin(), result_.named.end(), vector);
    const auto place = static_cast<int>(known - result_.named.begin());
    if (known == result_.named.end()) result_.named.push_back(vector);
    return {{-1 - place, 1}};
  }

  Coefficients written_out(const Row& row, int weight) const {
    require_sense(row.size() <= calls_.size() + 1, "a row is longer than there are answers");
    Coefficients sum;
    Rational weight_of_points;
    for (std::size_t i = 0; i < row.size(); ++i) {
      add_multiple(sum, row[i], {{i == 0 ? Inequalities::start : answer(i - 1), 1}});
      if (i == 0 || calls_[i - 1].oracle == Asked::linear) {
        weight_of_points += row[i];
      } else if (is(Problems::composite) || is(Problems::constrained)) {
        add_multiple(sum, row[i],
                     {{Inequalities::tilt, calls_[i - 1].oracle == Asked::prox ? -1 : 1}});
      }
    }
    require_sense(weight_of_points == weight,
                  "the weights of x0 and of points of the set must sum to 1 in a point, and to 0 "
                  "in a direction");
    return sum;
  }

  Coefficients written_out(const Coefficients& vector) const {
    Coefficients sum;
    for (const auto& [i, factor] : vector) add_multiple(sum, factor, result_.meaning_of(i));
    return sum;
  }

  void add_call(std::size_t j) {
    const auto& [oracle, at] = calls_[j];
    require_sense(oracle == Asked::prox ? is(Problems::composite)
                  : oracle == Asked::linear
                      ? is(Problems::constrained)
                      : (oracle == Asked::subgradient) == is(Problems::lipschitz),
                  "it calls an oracle that its class of problems lacks");
    require_sense(at.size() <= j + (oracle == Asked::prox ? 2 : 1),
                  "a call uses an answer that comes later");
    const Coefficients fresh{{answer(j), 1}};
    if (oracle == Asked::linear) {
      directions_.push_back(vector_of(at, 0));
      result_.set.push_back(fresh);
    } else {
      (oracle == Asked::prox ? result_.r : result_.f)
          .push_back({vector_of(at, 1), fresh, new_scalar()});
    }
  }

  /// f has a subgradient everywhere. r may have none at a point that no prox gave.
  Form value_at(std::vector<Sample>& samples, const Coefficients& x) {
    for (const Sample& sample : samples) {
      if (sample.x == x) return sample.value;
    }
    const auto slope =
        &samples == &result_.f ? std::optional(Coefficients{{result_.vectors++, 1}}) : std::nullopt;
    return samples.emplace_back(Sample{x, slope, new_scalar()}).value;
  }

  Form gap(const Coefficients& x) {
    Form sum = value_at(result_.f, x);
    if (is(Problems::composite)) sum.add(1, value_at(result_.r, x));
    if (is(Problems::constrained)) sum.add(1, inner_product({{Inequalities::tilt, 1}}, x));
    return sum;
  }

  /// x − prox(x − ∇f(x)) = ∇f(x) + s, for a subgradient s of r at that prox. Without r it is ∇f(x).
  Coefficients gradient_mapping(const Coefficients& x) {
    require_sense(is(Problems::smooth) || is(Problems::composite),
                  "only a smooth or composite problem has a gradient mapping");
    Coefficients mapping{{result_.vectors++, 1}};
    result_.f.push_back({x, mapping, new_scalar()});
    if (is(Problems::smooth)) return mapping;
    const Coefficients s{{result_.vectors++, 1}};
    add_multiple(mapping, 1, s);
    result_.r.push_back({named(difference(written_out(x), mapping)), s, new_scalar()});
    return mapping;
  }

  Form measure() {
    std::vector<Coefficients> x{x0_};
    for (const Row& row : guarantee_.scheme.iterates) x.push_back(vector_of(row, 1));
    const int k = static_cast<int>(x.size()) - 1;
    if (guarantee_.measure == "gap") return gap(x[k]);
    if (guarantee_.measure == "dist2") return squared(x[k]);
    if (guarantee_.measure == "grad_norm2") return squared(gradient_mapping(x[k]));
    if (guarantee_.measure == "best_gap") {
      Form best = new_scalar();
      for (int i = 0; i < k; ++i)
        result_.at_most_zero[fmt::format("best {}", i)] = combination({{1, best}, {-1, gap(x[i])}});
      return best;
    }
    require_sense(guarantee_.measure == "avg_gap",
                  "the measure must be gap, dist2, grad_norm2, best_gap or avg_gap");
    const int first = is(Problems::lipschitz) ? 0 : 1;
    Coefficients mean;
    for (int i = first; i < first + k; ++i) add_multiple(mean, Rational(1, k), written_out(x[i]));
    mean = named(mean);
    if (is(Problems::composite) && k > 1) {
      Form& jensen = result_.at_most_zero["jensen"] = value_at(result_.r, mean);
      for (int i = first; i < first + k; ++i)
        jensen.add(Rational(-1, k), value_at(result_.r, x[i]));
    }
    return gap(mean);
  }

  /// "f i j" is f(xᵢ) ≥ f(xⱼ) + ⟨gⱼ, xᵢ − xⱼ⟩, and for a 1-smooth, μ-strongly convex f it adds
  /// (μ/2)‖xᵢ − xⱼ‖² + ‖gᵢ − gⱼ − μ(xᵢ − xⱼ)‖²/(2(1 − μ)).
  void interpolate(const char* name, const std::vector<Sample>& samples, bool is_smooth) {
    const Rational& mu = guarantee_.mu;
    for (std::size_t j = 0; j < samples.size(); ++j) {
      if (!samples[j].slope) continue;
      if (is(Problems::lipschitz) && j > 0) {
        (result_.at_most_zero[fmt::format("lipschitz {}", j)] = squared(*samples[j].slope))
            .constant = -1;
      }
      for (std::size_t i = 0; i < samples.size(); ++i) {
        if (i == j) continue;
        const Coefficients move = difference(samples[i].x, samples[j].x);
        Form form = combination({{1, samples[j].value},
                                 {1, inner_product(*samples[j].slope, move)},
                                 {-1, samples[i].value}});
        if (is_smooth) {
          Coefficients change = difference(*samples[i].slope, *samples[j].slope);
          add_multiple(change, -mu, move);
          form.add(mu / 2, squared(move));
          form.add(1 / (2 * (1 - mu)), squared(change));
        }
        result_.at_most_zero[fmt::format("{} {} {}", name, i, j)] = std::move(form);
      }
    }
  }

  /// The points of the set are x*, x₀ and the linear oracle's answers.
  void describe_set(const Form& D2) {
    const std::vector<Coefficients>& p = result_.set;
    for (std::size_t i = 0; i < p.size(); ++i) {
      if (i > 0)
        result_.at_most_zero[fmt::format("optimal {}", i)] =
            inner_product({{Inequalities::tilt, -1}}, p[i]);
      for (std::size_t j = 0; j < p.size(); ++j) {
        if (j < i)
          result_.at_most_zero[fmt::format("diameter {} {}", i, j)] =
              combination({{1, squared(difference(p[i], p[j]))}, {-1, D2}});
        if (i >= 2 && j != i)
          result_.at_most_zero[fmt::format("linear {} {}", i, j)] =
              inner_product(directions_[i - 2], difference(p[i], p[j]));
      }
    }
  }

  const Guarantee& guarantee_;
  const std::vector<Call>& calls_;
  const Coefficients x0_{{Inequalities::start, 1}};
  std::vector<Coefficients> directions_;
  Inequalities result_;
};

}  // namespace

void add_multiple(Coefficients& sum, const Rational& factor, const Coefficients& term) {
  for (const auto& [position, coefficient] : term) {
    if ((sum[position] += factor * coefficient) == 0) sum.erase(position);
  }
}

void Form::add(const Rational& factor, const Form& other) {
  if (factor == 0) return;
  constant += factor * other.constant;
  add_multiple(scalars, factor, other.scalars);
  for (const Product& product : other.products)
    products.push_back({factor * product.factor, product.left, product.right});
}

std::map<std::pair<int, int>, Rational> Form::weights() const {
  std::map<std::pair<int, int>, Rational> sums;
  for (const auto& [factor, left, right] : products) {
    for (const auto& [i, a] : left) {
      for (const auto& [j, b] : right) sums[std::minmax(i, j)] += factor * a * b;
    }
  }
  std::erase_if(sums, [](const auto& entry) { return entry.second == 0; });
  return sums;
}

Inequalities inequalities_of(const Guarantee& guarantee) { return Builder(guarantee).build(); }

}  // namespace optcheck::properties::detail
