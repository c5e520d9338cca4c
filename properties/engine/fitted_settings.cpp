#include "properties/engine/fitted_settings.hpp"

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

int digits_spanned(const thm::Term& term) {
  int most = 0;
  for (const thm::Term& operand : term.operands) most = std::max(most, digits_spanned(operand));
  if (term.kind != thm::Term::Kind::number) return most;
  const std::string& text = term.text;
  const std::size_t mark = text.find_first_of("eE");
  const int exponent = mark == std::string::npos ? 0 : std::atoi(text.c_str() + mark + 1);
  return static_cast<int>(std::min(mark, text.size())) + std::abs(exponent);
}

int digits_of_literals(const Claim& claim) {
  int spanned = 0;
  if (!claim.theorem) return spanned;
  for (const thm::Line& line : claim.theorem->block.lines) {
    spanned = std::max(spanned, digits_spanned(line.subject));
    for (const thm::Term& term : line.terms) spanned = std::max(spanned, digits_spanned(term));
  }
  return spanned;
}

Settings reading_literals(const Claim& claim, Settings settings) {
  constexpr int spare_digits = 20;
  const int wanted = digits_of_literals(claim) + spare_digits;
  if (wanted > least_digits)
    settings.digits = std::max(settings.digits, std::min(wanted, most_digits));
  return settings;
}

Settings reaching_first_k(const Claim& claim, Settings settings) {
  const int first = claim.theorem && claim.theorem->lengths ? claim.theorem->lengths->lowest : 0;
  if (!settings.search_at.empty() && first > settings.search_at.back())
    settings.search_at.push_back(first);
  return settings;
}

}  // namespace optcheck::properties::detail
