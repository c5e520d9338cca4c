#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/detail/numerics.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>
#include <vector>

// The four ways to build a convex function from others, each with its subdifferential rule.
// Use:
//
//   const AffineComposition deviations(Norm(1.0), A, b);
//   const Eigen::VectorXd g = Scaled(0.5, deviations).subgradient(x);
//
// Each of these makes a convex function of others. A named part is borrowed, and must outlive the
// result.
//
// Rockafellar, Convex Analysis, 1970, section 23.

namespace optcheck {

template <class T>
using ConvexFunctions = std::vector<Handle<ConvexFunction<T>>>;

namespace detail {

template <class T>
Index common_dimension(const char* owner, const ConvexFunctions<T>& parts) {
  Argument{owner, "parts"}.size(std::ssize(parts), any_dimension);
  Index common = any_dimension;
  for (const auto& part : parts) {
    if (part->dimension() == any_dimension) continue;
    if (common != any_dimension && part->dimension() != common) {
      Argument{owner, "the dimension of a part"}.reject(
          part->dimension(), "be " + std::to_string(common) + ", as for the parts before it");
    }
    common = part->dimension();
  }
  return common;
}

}  // namespace detail

/// a·f for a ≥ 0. ∂(af) = a∂f.
template <class T>
class Scaled final : public ConvexFunction<T> {
 public:
  Scaled(T a, As<Handle<ConvexFunction<T>>> f)
      : ConvexFunction<T>("Scaled", f->dimension()), a_(std::move(a)), f_(std::move(f)) {
    this->require("a").non_negative(a_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return a_ * f_->value(x); }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    return a_ * f_->extreme_subgradient(x, d);
  }

  T a_;
  Handle<ConvexFunction<T>> f_;
};

/// Σ fᵢ. The subdifferentials add (Moreau–Rockafellar).
template <class T>
class Sum final : public ConvexFunction<T> {
 public:
  explicit Sum(ConvexFunctions<T> parts)
      : ConvexFunction<T>("Sum", detail::common_dimension("Sum", parts)),
        parts_(std::move(parts)) {}

 private:
  T value_at(const Vector<T>& x) const override {
    T sum = 0;
    for (const auto& part : parts_) sum += part->value(x);
    return sum;
  }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    Vector<T> sum = Vector<T>::Zero(x.size());
    for (const auto& part : parts_) sum += part->extreme_subgradient(x, d);
    return sum;
  }

  ConvexFunctions<T> parts_;
};

/// max fᵢ. Its subdifferential is the convex hull of those of the active parts
/// (Dubovitskii–Milyutin).
template <class T>
class Maximum final : public ConvexFunction<T> {
 public:
  explicit Maximum(ConvexFunctions<T> parts)
      : ConvexFunction<T>("Maximum", detail::common_dimension("Maximum", parts)),
        parts_(std::move(parts)) {}

 private:
  Vector<T> values(const Vector<T>& x) const {
    Vector<T> result(std::ssize(parts_));
    for (Index i = 0; i < result.size(); ++i) result[i] = parts_[i]->value(x);
    return result;
  }

  T value_at(const Vector<T>& x) const override { return values(x).maxCoeff(); }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    const Vector<T> value = values(x);
    const T largest = value.maxCoeff();
    Vector<T> best;
    for (Index i = 0; i < value.size(); ++i) {
      if (value[i] < largest) continue;
      Vector<T> g = parts_[i]->extreme_subgradient(x, d);
      if (best.size() == 0 || g.dot(d) > best.dot(d)) best = std::move(g);
    }
    return best;
  }

  ConvexFunctions<T> parts_;
};

/// x ↦ f(Ax + b). Its subdifferential is Aᵀ∂f(Ax + b).
template <class T>
class AffineComposition final : public ConvexFunction<T> {
 public:
  AffineComposition(As<Handle<ConvexFunction<T>>> f, Matrix<T> A, As<Vector<T>> b)
      : ConvexFunction<T>("AffineComposition", A.cols()),
        f_(std::move(f)),
        A_(std::move(A)),
        b_(std::move(b)) {
    this->require("A").matrix(A_);
    this->require("b").point(b_, A_.rows());
    this->require("b").size(b_.size(), f_->dimension());
  }

 private:
  T value_at(const Vector<T>& x) const override { return f_->value(detail::affine(A_, x, b_)); }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    const Vector<T> g = f_->extreme_subgradient(detail::affine(A_, x, b_), detail::times(A_, d));
    return detail::transpose_times(A_, g);
  }

  Handle<ConvexFunction<T>> f_;
  Matrix<T> A_;
  Vector<T> b_;
};

}  // namespace optcheck
