#pragma once

#include <functional>
#include <optcheck/detail/validate.hpp>
#include <stdexcept>
#include <utility>

// Use:
//
//   for (const auto& [k, point] : up_to(10, fista(f, r, x0, L))) total += f.value(point);
//
// Every method returns an Iterates, which computes nothing until it is advanced. Loop over it as
// here, or give it to `solve`.

namespace optcheck {

/// Thrown when a run leaves the finite numbers. `solve` turns it into a reason to stop.
class Diverged : public std::runtime_error {
 public:
  Diverged() : std::runtime_error("the method diverged: a step is not finite") {}
};

namespace detail {

template <class T>
Vector<T> finite_or_diverged(Vector<T> x) {
  if (!all_finite(x)) throw Diverged();
  return x;
}

}  // namespace detail

template <class T>
struct Iterate {
  int k;
  Vector<T> x;
};

/// A method: the endless sequence x₀, x₁, …, computed on demand.
template <class T>
class Iterates {
 public:
  /// Returns x_{k+1}. It is called once for each k, in order, and may keep state.
  using Update = std::function<Vector<T>(int k, const Vector<T>& x)>;

  /// Whether an iterate meets the problem's constraints. The start, at least, may not.
  using Feasibility = std::function<bool(const Iterate<T>&)>;

  Iterates(Vector<T> x0, Update update, Feasibility feasibility = {})
      : current_{0, std::move(x0)},
        update_(std::move(update)),
        feasibility_(std::move(feasibility)) {}

  const Iterate<T>& current() const { return current_; }
  bool is_feasible() const { return !feasibility_ || feasibility_(current_); }

  void advance() {
    current_.x = detail::finite_or_diverged(update_(current_.k, current_.x));
    ++current_.k;
  }

 private:
  Iterate<T> current_;
  Update update_;
  Feasibility feasibility_;
};

/// A method up to a last iterate, for a range-for loop. See `up_to`.
template <class T>
class FiniteRun {
 public:
  struct End {};

  class Cursor {
   public:
    explicit Cursor(FiniteRun& run) : run_(&run), done_(run.method_.current().k > run.last_) {}
    const Iterate<T>& operator*() const { return run_->method_.current(); }
    bool operator==(End /*end*/) const { return done_; }

    Cursor& operator++() {
      done_ = (**this).k >= run_->last_;
      if (!done_) run_->method_.advance();
      return *this;
    }

   private:
    FiniteRun* run_;
    bool done_;
  };

  FiniteRun(int last, Iterates<T> method) : last_(last), method_(std::move(method)) {
    detail::Argument{"up_to", "last"}.count(last, 0);
  }

  Cursor begin() { return Cursor(*this); }
  End end() const { return {}; }

 private:
  int last_;
  Iterates<T> method_;
};

/// `for (const auto& [k, x] : up_to(K, method))` visits x₀ … x_K and makes exactly K steps.
template <class T>
FiniteRun<T> up_to(int last, Iterates<T> method) {
  return {last, std::move(method)};
}

}  // namespace optcheck
