#include "properties/claims/check.hpp"

#include "properties/arithmetic/number_operations.hpp"
#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/claims/scenery.hpp"

namespace optcheck::properties {

namespace {

detail::SharedSides share_sides(detail::Sides sides) {
  return std::make_shared<detail::Sides>(std::move(sides));
}

/// Enough digits to show where two sides part.
int digits_to_tell_apart(long double size, long double difference) {
  const long double shared = std::log10(size / std::abs(difference));
  return std::isfinite(shared) ? std::max(usual_digits, static_cast<int>(shared) + 3)
                               : usual_digits;
}

template <class Value, class T>
detail::SharedSides write_sides(const Value& left, const char* relation, const Value& right,
                                const Number<T>& excess, const detail::Transcript& transcript) {
  const bool differ = excess.magnitude() > excess.allowance();
  const int digits = digits_to_tell_apart(std::max(left.magnitude(), right.magnitude()),
                                          differ ? excess.magnitude() : 0);
  return share_sides(
      {text(left, digits), relation, text(right, digits), text(excess), transcript.working.size()});
}

const char* symbol(detail::Relation relation) {
  return relation == detail::Relation::at_most ? "≤"
         : relation == detail::Relation::below ? "<"
                                               : "=";
}

/// Tells a picture of the comparison that has just been made.
void show(const detail::Transcript* transcript, const detail::Ledger& ledger, int site,
          long double left = std::nanl(""), long double right = std::nanl("")) {
  if (transcript == nullptr || transcript->scenery == nullptr) return;
  const bool is_false = !ledger.breaches.empty() && ledger.breaches.back().site == site &&
                        ledger.breaches.back().k == ledger.k;
  transcript->scenery->on_comparison({site, ledger.k, left, right, is_false});
}

}  // namespace

template <class T>
void Line<T>::compare(detail::Relation relation, const Number<T>& left, const Number<T>& right,
                      Location location) {
  using detail::approximate;
  const bool is_equation = relation == detail::Relation::equal;
  const Number<T> excess = is_equation ? abs(left - right) : left - right;
  const int site = ledger_.site(location, name_, is_step_);
  const auto entry = ledger_.compare<Size<T>>(
      site,
      {relation, approximate(left.value()),
       is_equation ? right.magnitude() : approximate(right.value()), approximate(excess.value()),
       ledger_.allowance(excess.allowance(), excess.rounding_scale()), excess.rounding_scale(),
       left.rounding_scale() == 0 || right.rounding_scale() == 0});
  if (transcript_ == nullptr) return;
  for (detail::SharedSides* const sides : {entry.breach, entry.peak}) {
    if (sides != nullptr) *sides = write_sides(left, symbol(relation), right, excess, *transcript_);
  }
  show(transcript_, ledger_, site, approximate(left.value()), approximate(right.value()));
}

template <class T>
void Line<T>::at_most(const Number<T>& measured, const Number<T>& bound, Location location) {
  const Cut& cut = ledger_.cut;
  if (cut.factor == 1 || is_step_ || (cut.k && cut.k != ledger_.k)) {
    compare(detail::Relation::at_most, measured, bound, location);
  } else {
    compare(detail::Relation::at_most, measured, Number<T>::exactly(cut.factor) * bound, location);
  }
}

template <class T>
void Line<T>::at_least(const Number<T>& measured, const Number<T>& bound, Location location) {
  ledger_.sites[ledger_.site(location, name_, is_step_)].is_lower_bound = true;
  at_most(bound, measured, location);  // NOLINT(readability-suspicious-call-argument)
}

template <class T>
void Line<T>::below(const Number<T>& left, const Number<T>& right, Location location) {
  compare(detail::Relation::below, left, right, location);
}

template <class T>
void Line<T>::equal(const Number<T>& left, const Number<T>& right, Location location) {
  compare(detail::Relation::equal, left, right, location);
}

template <class T>
void Line<T>::equal(const Point<T>& left, const Point<T>& right, Location location) {
  const Number<T> excess = max_norm(left - right);
  const int site = ledger_.site(location, name_, is_step_);
  const auto entry = ledger_.compare<Size<T>>(
      site, {detail::Relation::equal, left.magnitude(), right.magnitude(),
             detail::approximate(excess.value()),
             ledger_.allowance(excess.allowance(), excess.rounding_scale())});
  if (transcript_ != nullptr && entry.breach != nullptr) {
    *entry.breach = write_sides(left, "=", right, excess, *transcript_);
  }
  show(transcript_, ledger_, site);
}

template <class T>
void Line<T>::exactly(bool fact, Location location) {
  const int site = ledger_.site(location, name_, is_step_);
  const auto entry = ledger_.require(site, fact, detail::Breach::Kind::exceeded);
  if (transcript_ != nullptr && entry.breach != nullptr) {
    *entry.breach = share_sides({"false", "=", "true", "", transcript_->working.size()});
  }
  show(transcript_, ledger_, site);
}

template <class T>
void Line<T>::finite(const Point<T>& answer, Location location) {
  const auto entry = ledger_.require(ledger_.site(location, name_, is_step_), answer.is_finite(),
                                     detail::Breach::Kind::not_finite);
  if (transcript_ != nullptr && entry.breach != nullptr) {
    *entry.breach = share_sides({text(answer), "is", "finite", "", transcript_->working.size()});
  }
}

OPTCHECK_FOR_DOUBLE template class Line<double>;
#ifndef OPTCHECK_DOUBLE_ONLY
template class Line<Real>;
#endif

}  // namespace optcheck::properties
