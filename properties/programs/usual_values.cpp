// Values for the numbers of a claim that meet its hypotheses, where the usual ones do not.

#include "properties/programs/program.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_changes = 3;

/// Changes one number at a time, and goes on from a change that gets past the hypothesis.
std::optional<Program> with_other_values(const Theorem& theorem, const Target& target,
                                         const Assignments& given, const UnmetHypothesis& failure,
                                         int changes, int& tries) {
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile GCC's reverse view.
  for (auto number = failure.numbers.rbegin(); number != failure.numbers.rend(); ++number) {
    const auto& [name, usual] = *number;
    if (given.contains(name)) continue;
    std::vector<Rational> values{usual / 2, 2 * usual + 1, usual / 16, 16 * usual + 16, -usual - 1};
    for (std::size_t i = 0; i < values.size() && tries-- > 0; ++i) {
      Assignments changed = given;
      changed[name] = values[i].get_str();
      try {
        return program_of(theorem, target, changed);
      } catch (const UnmetHypothesis& next) {
        if (next.which != failure.which) {
          if (changes == most_changes) continue;
          if (auto program = with_other_values(theorem, target, changed, next, changes + 1, tries))
            return program;
        } else if (next.excess == failure.excess && values[i] != usual) {
          break;  // It does not depend on this number.
        } else if (i < 2 && next.excess != failure.excess) {
          // Where the hypothesis is linear in the number, this meets it with equality.
          const Rational root =
              usual - failure.excess * (values[i] - usual) / (next.excess - failure.excess);
          values.insert(values.begin() + 2, root);
        }
      } catch (
          const InputError&) {  // NOLINT(bugprone-empty-catch): another value may have a program.
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Program program_meeting_hypotheses(const Theorem& theorem, const Target& target,
                                   const Assignments& given) try {
  return program_of(theorem, target, given);
} catch (const UnmetHypothesis& failure) {
  if (!given.empty()) throw;
  int tries = 60;
  if (std::optional<Program> program = with_other_values(theorem, target, given, failure, 1, tries))
    return *program;
  throw;
}

}  // namespace optcheck::properties::detail::thm
