#include "properties/prover/potentials/probes.hpp"

#include <fmt/format.h>

#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"

namespace optcheck::properties::detail::prover {

namespace {

/// A line in the place of the potential, the line itself, and then each formula as the left side
/// of a line, which is never taken in.
std::string with_probes(const thm::Block& block, const thm::Line& line, const Ansatz& ansatz,
                        int first_k) {
  std::string text =
      printed(block) +
      fmt::format("  step \"\": 0 <= k for k >= {} by induction\n  {}\n", first_k, printed(line));
  const auto add = [&](const std::string& formula) {
    text += fmt::format("  show {} <= k for k >= {}\n", formula, first_k);
  };
  for (const Ansatz::Quantity& quantity : ansatz.quantities) add(quantity.formula);
  for (const Ansatz::Factor& factor : ansatz.factors) add(factor.formula);
  return text;
}

}  // namespace

Probes::Probes(const thm::Block& so_far, const thm::Line& line, const Ansatz& ansatz, int first_k)
    : quantities_(ansatz.quantities.size()),
      factors_(ansatz.factors.size()),
      position_(static_cast<int>(std::ranges::count_if(so_far.lines, &thm::Line::is_assertion))),
      theorem_(thm::theorem_in_certificate(with_probes(so_far, line, ansatz, first_k))) {
  theorem_.assertions[position_].presumed = theorem_.assertions[position_ + 1].presumed;
  theorem_.assertions[position_].sense = theorem_.assertions[position_ + 1].sense;
}

Probed Probes::in(const windows::Duty& duty, const std::vector<int>& offsets,
                  const std::set<int>& wanted,
                  const std::vector<windows::Restriction>& restrictions) const {
  std::vector<Reading> readings;
  const auto read = [&](windows::Window& window) {
    readings.clear();
    for (const int offset : offsets) {
      const windows::At at{duty.at + offset};
      Reading& reading = readings.emplace_back(Reading{.k = window.value_of(at[0])});
      for (const thm::Assertion& probe :
           std::span(theorem_.assertions).subspan(position_ + 2, quantities_ + factors_)) {
        const thm::Node& formula = probe.facts[0].left;
        if (const std::size_t i = reading.quantities.size(); i == quantities_) {
          reading.factors.push_back(window.plain_number(formula, at));
        } else {
          reading.quantities.push_back(wanted.contains(static_cast<int>(i))
                                           ? window.number(formula, at)
                                           : windows::Scalar());
        }
      }
    }
  };
  windows::Obligation obligation(theorem_, duty, windows::Span::near, restrictions, read);
  return {std::move(obligation), std::move(readings)};
}

}  // namespace optcheck::properties::detail::prover
