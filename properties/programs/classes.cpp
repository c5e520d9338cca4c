#include "properties/programs/classes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/language/axioms.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// An axiom has an inequality for each choice of its points.
constexpr double most_choices = 200'000;

/// The world in which an axiom at some samples is a Form.
struct AtSamples {
  using Scalar = Form;
  using Vec = Coefficients;

  const std::vector<Rational>& numbers;
  const std::vector<Sample>& samples;
  Coefficients origin;
  Tuple at;

  Form number(int i) const { return {numbers[i]}; }
  Form value(int i) const { return samples[at[i]].value; }
  Form least_value() const { return samples[0].value; }
  static Form dot(Vec u, Vec v) {
    Form product;
    if (!u.empty() && !v.empty()) product.products.push_back({1, std::move(u), std::move(v)});
    return product;
  }
  [[noreturn]] static Form norm(const Vec& /*v*/, const Formula& /*formula*/) {
    throw std::logic_error("a linear axiom has no norm");
  }
  static Vec zero() { return {}; }
  Vec point(int i) const { return plus(samples[at[i]].x, 1, origin); }
  Vec slope(int i) const { return *samples[at[i]].slope; }
  Vec minimiser() const { return origin; }
  static Vec plus(Vec a, int sign, const Vec& b) {
    add_multiple(a, sign, b);
    return a;
  }
  static Form plus(Form a, int sign, Form b) {
    a.constant += sign * b.constant;
    add_multiple(a.scalars, sign, b.scalars);
    for (Form::Product& product : b.products)
      a.products.emplace_back(std::move(product)).factor *= sign;
    return a;
  }
  static Vec times(const Form& factor, Vec v) {
    if (factor.constant == 0) return {};
    for (auto& [position, entry] : v) entry *= factor.constant;
    return v;
  }
  static Form times(const Form& factor, Form form) {
    if (factor.constant == 0) return {};
    form.constant *= factor.constant;
    form.scalars = times(factor, std::move(form.scalars));
    for (Form::Product& product : form.products) product.factor *= factor.constant;
    return form;
  }
};

/// Certificates store each multiplier under the name of its inequality. Of the built-in axioms that
/// share a name, the last implies the others, and any that is not here follows from those.
std::optional<std::string> stored_name(const Axiom& axiom, std::ptrdiff_t position) {
  static const std::map<std::string, std::string> names{{"convexity", ""},
                                                        {"strong convexity", ""},
                                                        {"the change of gradient", ""},
                                                        {"the Lipschitz bound", ".lipschitz"},
                                                        {"the least value", ".least"},
                                                        {"the diameter", ".diameter"},
                                                        {"the trapezoidal rule", ".quadratic"}};
  if (axiom.is_own()) return fmt::format(".axiom{}", position);
  const auto found = names.find(axiom.inequality->name);
  if (found == names.end() || axiom.inequality->shape == Inequality::Shape::other)
    return std::nullopt;
  return found->second;
}

class AxiomWriter {
 public:
  AxiomWriter(const Axiom& axiom, const Answered& answered,
              const std::function<Rational(const Node&)>& constant)
      : axiom_(axiom),
        inequality_(*axiom.inequality),
        answered_(answered),
        size_(static_cast<int>(inequality_.points.size())) {
    for (const Node& number : axiom.numbers) numbers_.push_back(constant(number));
  }

  /// Why it cannot be stated; or nothing.
  const char* obstacle() const {
    const auto is_negative = [&](const Formula& factor) {
      return factor.op == Formula::Op::number && numbers_[factor.position] < 0;
    };
    if (inequality_.shape == Inequality::Shape::other ||
        std::ranges::any_of(inequality_.signs, is_negative))
      return "it is not linear in values and inner products";
    if (inequality_.has_direction()) return "it is about every vector";
    if (axiom_.is_own() && std::pow(answered_.samples.size(), size_) > most_choices)
      return "it has more than the limit of 200,000 choices of points";
    return nullptr;
  }

  void state(const std::string& name) const {
    const std::vector<Sample>& samples = answered_.samples;
    const Form scale{-1 / weight_of_first_value()};
    // The origin cancels in each built-in axiom.
    AtSamples world{numbers_, samples, axiom_.is_own() ? answered_.origin : Coefficients(), {}};
    for (const Tuple& at : tuples_of(size_, static_cast<int>(samples.size()))) {
      const std::span<const int> used = std::span(world.at = at).first(size_);
      const auto is_first = [&](int i) { return i == at[0]; };
      if ((size_ > 1 && std::ranges::all_of(used, is_first)) ||
          (inequality_.is_symmetric && at[0] < at[1]) ||
          (axiom_.is_own() && !inequality_.bounds_every_value &&
           !std::ranges::all_of(used, answered_.is_exact)))
        continue;
      Form excess = AtSamples::times(scale, number_of(inequality_.room, world));
      if (excess.constant != 0 || !excess.scalars.empty() || !excess.products.empty())
        answered_.state(fmt::format("{} {}", name, fmt::join(used, " ")), std::move(excess), used);
    }
  }

 private:
  /// Each inequality is scaled so that the value at its first point, if it has that, has weight 1.
  Rational weight_of_first_value() const {
    std::vector<Sample> apart(2, {{}, Coefficients(), {}});
    apart[1].value.scalars[0] = 1;
    AtSamples world{numbers_, apart, {}, {1, 0, 0}};
    const Form room = number_of(inequality_.room, world);
    return room.scalars.empty() ? Rational(1) : Rational(abs(room.scalars.at(0)));
  }

  const Axiom& axiom_;
  const Inequality& inequality_;
  const Answered& answered_;
  int size_;
  std::vector<Rational> numbers_;
};

}  // namespace

std::set<std::string> state_axioms(const Theorem& theorem, int subject, const Answered& answered,
                                   const std::function<Rational(const Node&)>& constant) {
  const std::vector<Axiom> axioms = axioms_of(theorem, subject);
  std::map<std::string, const Axiom*> by_name;
  std::ptrdiff_t own = 0;
  for (const Axiom& axiom : axioms) {
    if (const auto name = stored_name(axiom, axiom.is_own() ? ++own : 0)) by_name[*name] = &axiom;
  }
  std::set<std::string> left_out;
  for (const auto& [name, axiom] : by_name) {
    const AxiomWriter writer(*axiom, answered, constant);
    if (const char* const obstacle = writer.obstacle()) {
      left_out.insert(fmt::format("{}, since {}", axiom->reason(), obstacle));
    } else {
      writer.state(theorem.symbols[subject].name + name);
    }
  }
  return left_out;
}

}  // namespace optcheck::properties::detail::thm
