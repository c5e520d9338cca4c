#pragma once

#include <optcheck/testing/verdict.hpp>

#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "properties/routines/own_code.hpp"
#include "properties/routines/signature.hpp"

// Use:
//
//   TEST_CASE("my FISTA") { check_claim("fista.rate", "x = mine(f, r, x0, L)", my_fista); }
//
// Each call is one assertion: that the claim, with your code in the place of the library's, comes
// out as it should. It is sampled, searched and shrunk as by `optcheck check`, with the seed and
// the number of cases of RC_PARAMS.

namespace optcheck::testing {

/// The scalar of high precision.
using properties::Real;

namespace detail {

/// Code in double alone cannot be run again at more digits, so it fails only by more than this part
/// of the terms compared. Rounding is below 1e-14 of them.
inline constexpr double accuracy_of_double = 1e-10;

inline properties::Settings settings_for_code(bool is_in_both_scalars) {
  properties::Settings settings = properties::detail::settings_from_environment();
  settings.only_double = !is_in_both_scalars;
  if (settings.only_double) settings.accuracy = accuracy_of_double;
  return settings;
}

inline void check(const properties::Claim& claim, const properties::Settings& settings) {
  const properties::Result result = properties::examine(claim, settings);
  assert_as_expected(claim, result, settings,
                     result.as_expected() ? "" : properties::detail::evidence_text(result));
}

inline void check(std::string_view id, std::string_view call, properties::detail::Routine routine,
                  bool is_in_both_scalars) {
  check(properties::detail::with_own_method(properties::Catalogue::registered().at(id), call,
                                            routine),
        settings_for_code(is_in_both_scalars));
}

}  // namespace detail

/// For a claim of a theorem file. `call` says which of the claim's sequences the method gives, and
/// which of the claim's names are its arguments.
///
/// A parameter of the method is one of the library's interfaces, by reference or as a Handle; a
/// Vector, of which the first is the start; a StepRule; a scalar; or an int. It returns Iterates.
/// Or else it takes the number of iterations last, which `call` leaves out, and returns the last
/// iterate.
template <class Method>
void check_claim(std::string_view id, std::string_view call, const Method& in_double) {
  detail::check(id, call, properties::detail::routine_of("", in_double), false);
}

/// The same for a template, as `my_fista<double>, my_fista<Real>`. A failure is then confirmed in
/// high precision, and may be as small as that can show.
template <class InDouble, class InHighPrecision>
void check_claim(std::string_view id, std::string_view call, const InDouble& in_double,
                 const InHighPrecision& in_high_precision) {
  detail::check(id, call, properties::detail::routine_of("", in_double, in_high_precision), true);
}

/// For any claim. `replace` is given an empty Implementation<double>&, and Implementation<Real>&
/// too if it is generic, and sets the members that are yours. Throws if the claim uses none of
/// them.
template <class Replace>
void check_claim(std::string_view id, const Replace& replace) {
  constexpr bool is_generic = std::is_invocable_v<Replace, properties::Implementation<Real>&>;
  properties::Subject own{{}, {}};
  replace(own.in_double);
  if constexpr (is_generic) replace(own.in_high_precision);
  const properties::Claim& claim = properties::Catalogue::registered().at(id);
  properties::Settings settings = detail::settings_for_code(is_generic);
  settings.subject = properties::detail::completed_for(claim, std::move(own));
  detail::check(claim, settings);
}

}  // namespace optcheck::testing
