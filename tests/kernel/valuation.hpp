#pragma once

#include <fmt/format.h>

#include <span>

#include "properties/language/parser.hpp"
#include "properties/language/resolver.hpp"
#include "properties/windows/obligation.hpp"
#include "tests/kernel/evaluation.hpp"

namespace optcheck::tests {

namespace kernel = properties::detail::kernel;
namespace tactics = properties::detail::tactics;
namespace windows = properties::detail::windows;

/// Gives the unknowns of a window the values of the formulas that name them.
class Valuation {
 public:
  Valuation(thm::Theorem theorem, const windows::Window& window)
      : theorem_(std::move(theorem)), window_(window) {
    for (const tactics::Variable& variable : window.field.variables())
      variable_names_.push_back(meaning_of(variable.name));
    for (const std::string& name : window.unknowns.vector_names())
      vector_names_.push_back(meaning_of(name));
    for (const std::string& name : window.unknowns.scalar_names())
      scalar_names_.push_back(meaning_of(name));
  }

  void take(ExactInstance& world, int k, const std::pair<ExactVector, Interval>& probe) {
    variables_.clear();
    vectors_.clear();
    scalars_.clear();
    for (const auto& name : variable_names_) variables_.push_back(world.values.number(*name, {k}));
    for (const auto& name : scalar_names_)
      scalars_.push_back(name ? world.values.number(*name, {k}) : probe.second);
    // After x* come the slopes there of all the parts of the objective but one.
    const std::size_t parts = theorem_.objective.size() + (theorem_.constraint >= 0 ? 1 : 0);
    for (const auto& name : vector_names_) {
      const bool is_at_minimiser = !vectors_.empty() && vectors_.size() < parts;
      const auto is_empty = [&](const thm::Node& mean) {
        return mean.op == thm::Node::Op::mean && world.values.whole(mean.operands[0], {k}) ==
                                                     world.values.whole(mean.operands[1], {k});
      };
      const bool is_empty_mean = name && name->any(is_empty) && is_linear(*name);
      vectors_.push_back(!name             ? probe.first
                         : is_at_minimiser ? world.slope_at_minimiser(name->target)
                         : is_empty_mean   ? world.zero()
                                           : world.values.point(*name, {k}));
    }
  }

  Interval of(const kernel::Polynomial& p) const {
    Interval sum;
    for (const auto& [coefficient, powers] : p.terms()) {
      Interval term = coefficient;
      for (const auto& [variable, exponent] : powers)
        term *= raised(variables_.at(variable), exponent);
      sum += term;
    }
    return sum;
  }

  Interval of(const kernel::Exact& number) const {
    const Interval divisor = of(number.denominator());
    if (divisor.sure_sign() == 0) throw thm::Meaningless({}, "a denominator is 0");
    return of(number.numerator()) / divisor;
  }

  Interval of(const kernel::Form& form) const {
    Interval sum;
    for (const auto& [monomial, coefficient] : form.terms) {
      const auto [i, j] = monomial;
      sum += of(coefficient) * (i >= 0   ? inner_product(vectors_[i], vectors_[j])
                                : j >= 0 ? scalars_[j]
                                         : 1);
    }
    return sum;
  }

  /// Empty if there is none.
  std::string variable_out_of_bounds() const {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const tactics::Variable& variable = window_.field.variables()[i];
      for (const int side : {1, -1}) {
        for (const tactics::Bound& bound : side > 0 ? variable.lower : variable.upper) {
          const std::optional<int> room = (side * (variables_[i] - of(bound.value))).sign();
          if (room == -1 || (room == 0 && bound.is_open)) return variable.name;
        }
      }
    }
    return "";
  }

 private:
  /// It is a mean, or the image of one.
  static bool is_linear(const thm::Node& node) {
    const bool is_image = node.op == thm::Node::Op::image || node.op == thm::Node::Op::adjoint;
    return is_image ? is_linear(node.operands[0]) : node.op == thm::Node::Op::mean;
  }

  static thm::Term without_marks(const thm::Term& term) {
    return term.rewritten([](const thm::Term& part) {
      return part.is_call("other") ? std::optional(without_marks(part.operands[0])) : std::nullopt;
    });
  }

  std::optional<thm::Node> meaning_of(const std::string& name) {
    if (name == "probe") return std::nullopt;
    thm::Mistakes mistakes;
    const thm::Term term =
        thm::parse_term(std::make_shared<thm::SourceText>(thm::SourceText{name, name, false}));
    thm::Node node =
        thm::Resolver(theorem_, mistakes).resolve(without_marks(term), thm::Sort::unknown, "k");
    mistakes.report();
    return node;
  }

  thm::Theorem theorem_;
  const windows::Window& window_;
  std::vector<std::optional<thm::Node>> variable_names_;
  std::vector<std::optional<thm::Node>> vector_names_;
  std::vector<std::optional<thm::Node>> scalar_names_;
  std::vector<Interval> variables_;
  std::vector<ExactVector> vectors_;
  std::vector<Interval> scalars_;
};

}  // namespace optcheck::tests
