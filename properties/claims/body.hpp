#pragma once

#include "properties/claims/check.hpp"
#include "properties/claims/given.hpp"
#include "properties/claims/registry.hpp"

// Use:
//
//   const Claim made = make_claim("course.square", {}, [](auto& draws, auto& checks) {
//     checks.at_least(square(draws.real("a")), 0);
//   });

namespace optcheck::properties {

struct Body {
  template <class T>
  using In = std::function<void(Given<T>&, Check<T>&)>;

  In<double> in_double;
  In<Real> in_high_precision;
  /// Instances on which a worst-case program finds the claim false, if it can be posed as one.
  std::function<std::vector<Instance>()> suspects{};
  /// What its exact worst cases say of long runs, whose families have reached this measured/bound.
  struct Outlook {
    std::vector<Instance> suspects{};
    std::string doubt{};
  };
  std::function<Outlook(double reached)> outlook{};
  /// Why its text says that samples which have reached this tightness are not enough, if it does.
  std::function<std::string(double tightness)> doubt{};
  /// Searches for a proof.
  std::function<bool()> is_proved{};
};

/// A claim from a generic lambda `[](auto& given, auto& check) { … }`, outside the registry.
template <class Law>
Claim make_claim(std::string id, Statement statement, const Law& law,
                 Location location = Location::here()) {
  return {std::move(statement), std::move(id), std::make_shared<Body>(Body{law, law}), location};
}

namespace detail {

bool register_claim(const char* id, Statement statement,
                    void (*in_double)(Given<double>&, Check<double>&),
                    void (*in_high_precision)(Given<Real>&, Check<Real>&), Location location);

}  // namespace detail
}  // namespace optcheck::properties

/// OPTCHECK_CLAIM("topic.name", {.title = …, .statement = …}) { body }
///
/// The body is compiled for both scalar types. It sees `given`, `check`, the scalar type `T`, and
/// `Scalar` and `Vec` for Number<T> and Point<T>.
#define OPTCHECK_CLAIM(id, ...) OPTCHECK_DETAIL_CLAIM(__COUNTER__, id, __VA_ARGS__)
#define OPTCHECK_DETAIL_CLAIM(n, id, ...) OPTCHECK_DETAIL_NUMBERED_CLAIM(n, id, __VA_ARGS__)
#define OPTCHECK_DETAIL_NUMBERED_CLAIM(n, id, ...)                                            \
  namespace {                                                                                 \
  template <class T>                                                                          \
  struct Claim##n {                                                                           \
    using Scalar = ::optcheck::properties::Number<T>;                                         \
    using Vec = ::optcheck::properties::Point<T>;                                             \
    static void run(::optcheck::properties::Given<T>& given,                                  \
                    ::optcheck::properties::Check<T>& check);                                 \
  };                                                                                          \
  [[maybe_unused]] const bool registered##n = ::optcheck::properties::detail::register_claim( \
      id, __VA_ARGS__, Claim##n<double>::run, Claim##n<::optcheck::properties::Real>::run,    \
      {__FILE__, __LINE__});                                                                  \
  }                                                                                           \
  template <class T>                                                                          \
  void Claim##n<T>::run([[maybe_unused]] ::optcheck::properties::Given<T>& given,             \
                        [[maybe_unused]] ::optcheck::properties::Check<T>& check)
