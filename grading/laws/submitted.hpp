#pragma once

#include "grading/laws/vocabulary.hpp"

// A student's function as one more implementation of the library's interfaces. What the task does
// not ask for, such as the value of r, is left to the library.

namespace optcheck::grading::detail {

class SubmittedProx final : public Proximable<double> {
 public:
  /// The function takes the point, the step, and then `parameters`. If there are `rows`, the point
  /// is a matrix.
  SubmittedProx(Attempt& attempt, Handle<Proximable<double>> library, std::vector<Value> parameters,
                Index rows = 0)
      : Proximable(library->name(), library->dimension()),
        attempt_(&attempt),
        library_(std::move(library)),
        parameters_(std::move(parameters)),
        rows_(rows) {}

 private:
  Value shaped(const Plain& x) const {
    return rows_ == 0 ? Value(x) : Value(Matrix<double>(x.reshaped(rows_, x.size() / rows_)));
  }

  double value_at(const Plain& x) const override { return library_->value(x); }

  Plain prox_at(const Plain& v, const double& alpha) const override {
    std::vector<Value> arguments{shaped(v), alpha};
    arguments.insert(arguments.end(), parameters_.begin(), parameters_.end());
    const Value answer = attempt_->call(arguments, shaped(library_->prox(v, alpha)));
    attempt_->hint_if_returned(shaped(library_->prox(v, 1)),
                               "That is the answer for alpha = 1. The step scales the function, so "
                               "the threshold is alpha*lam, not lam.");
    return answer.entries();
  }

  Attempt* attempt_;
  Handle<Proximable<double>> library_;
  std::vector<Value> parameters_;
  Index rows_;
};

/// The function takes the point or direction, and then `parameters`. A task's laws ask for only one
/// of the projection and the linear oracle.
class SubmittedSet final : public ConvexSet<double> {
 public:
  SubmittedSet(Attempt& attempt, Handle<ConvexSet<double>> library, std::vector<Value> parameters)
      : ConvexSet(library->name(), library->dimension()),
        attempt_(&attempt),
        library_(std::move(library)),
        parameters_(std::move(parameters)) {}

  double diameter() const override { return library_->diameter(); }
  const ConvexSet<double>& library() const { return *library_; }

 private:
  Plain ask(const Plain& x, const Plain& right) const {
    std::vector<Value> arguments{x};
    arguments.insert(arguments.end(), parameters_.begin(), parameters_.end());
    return attempt_->call(arguments, right).entries();
  }

  Plain projection_of(const Plain& v) const override { return ask(v, library_->project(v)); }
  Plain minimiser_of(const Plain& g) const override { return ask(g, library_->minimise_linear(g)); }
  bool is_within(const Plain& x, const double& /*slack*/) const override {
    return library_->contains(x);
  }

  Attempt* attempt_;
  Handle<ConvexSet<double>> library_;
  std::vector<Value> parameters_;
};

}  // namespace optcheck::grading::detail
