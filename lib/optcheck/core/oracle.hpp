#pragma once

#include <optcheck/core/types.hpp>
#include <optcheck/detail/validate.hpp>

namespace optcheck {

/// What every function and set shares: a name for error messages, and the size of its argument.
template <class T>
class Oracle {
 public:
  using Scalar = T;

  virtual ~Oracle() = default;

  const char* name() const { return name_; }
  Index dimension() const { return dimension_; }

  /// Throws std::invalid_argument unless x is finite and of the right size.
  void require_point(const char* argument, const Vector<T>& x) const {
    require(argument).point(x, dimension_);
  }

 protected:
  explicit Oracle(const char* name, Index dimension = any_dimension)
      : name_(name), dimension_(dimension) {}
  Oracle(const Oracle&) = default;
  Oracle(Oracle&&) noexcept = default;
  Oracle& operator=(const Oracle&) = default;
  Oracle& operator=(Oracle&&) noexcept = default;

  detail::Argument require(const char* argument) const { return {name_, argument}; }

 private:
  const char* name_;
  Index dimension_;
};

}  // namespace optcheck
