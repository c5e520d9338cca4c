#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>
#include <vector>

// Use:
//
//   const GroupL2Norm r(0.1, Groups{{0, 2}, {1}});
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0. Each index
// must be in exactly one of the `groups`.
//
// Yuan and Lin, Model selection and estimation in regression with grouped variables, 2006.

namespace optcheck {

/// Lists of indices that partition 0 … n − 1.
using Groups = std::vector<std::vector<Index>>;

/// r(x) = λ Σ ‖x_group‖₂. Its prox moves each group toward 0 by αλ.
template <class T>
class GroupL2Norm final : public Proximable<T> {
 public:
  GroupL2Norm(T lambda, Groups groups)
      : Proximable<T>("GroupL2Norm", total_size(groups)),
        lambda_(std::move(lambda)),
        groups_(std::move(groups)) {
    this->require("lambda").non_negative(lambda_);
    this->require("groups").size(std::ssize(groups_), any_dimension);
    std::vector<bool> taken(this->dimension());
    for (const auto& group : groups_) {
      this->require("a group").size(std::ssize(group), any_dimension);
      for (const Index i : group) {
        if (i < 0 || i >= this->dimension() || taken[i]) {
          this->require("an index in groups")
              .reject(i, "occur once and be from 0 to " + std::to_string(this->dimension() - 1));
        }
        taken[i] = true;
      }
    }
  }

 private:
  static Index total_size(const Groups& groups) {
    Index size = 0;
    for (const auto& group : groups) size += std::ssize(group);
    return size;
  }

  T value_at(const Vector<T>& x) const override {
    T sum = 0;
    for (const auto& group : groups_) sum += detail::euclidean_norm<T>(x(group));
    return lambda_ * sum;
  }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    Vector<T> u(v.size());
    for (const auto& group : groups_)
      u(group) = detail::shrink_length<T>(v(group), alpha * lambda_);
    return u;
  }

  T lambda_;
  Groups groups_;
};

}  // namespace optcheck
