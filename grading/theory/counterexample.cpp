// Checks a student's counterexample in exact arithmetic: first the hypotheses, and then that a
// `show` is false.

#include "grading/theory/exact_world.hpp"
#include "grading/theory/homework.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/print.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int last_k_tried = 30;

class Refutation {
 public:
  Refutation(const thm::Theorem& theorem, const Witness& witness)
      : theorem_(theorem), k_(witness.count("k")), world_(theorem, witness, horizon_of(witness)) {}

  /// How the claim fails. Throws a Fault if it does not.
  std::string found() {
    require_assumptions(0);
    std::string holding;
    for (int k = k_.value_or(0); k <= k_.value_or(std::max(last_k_tried, world_.horizon())); ++k) {
      for (const thm::Assertion& line : theorem_.assertions) {
        if (!line.is(thm::Keyword::show) || !speaks_of(line, k)) continue;
        try {
          std::string failure = failure_of(line, k);
          if (failure.empty() && holding.empty())
            holding = fmt::format(": {}{}", at(line, k), world_.sides_of(line.facts[0], k));
          if (failure.empty()) continue;
          require_assumptions(line.has_k ? k + line.ahead
                                         : std::max(theorem_.fixed_steps, world_.horizon()));
          return failure;
        } catch (const thm::RunEnded&) {  // NOLINT(bugprone-empty-catch): it says nothing there.
        }
      }
    }
    if (is_too_near_) throw Unsettled("the two sides are too near to tell apart");
    throw Fault(
        Status::failed,
        fmt::format("It meets the hypotheses, but the claim holds of it{}{}.",
                    k_ || !theorem_.lengths ? "" : fmt::format(" up to k = {}", last_k_tried),
                    holding));
  }

 private:
  int horizon_of(const Witness& witness) const {
    if (theorem_.horizon < 0) return 0;
    const std::string& name = theorem_.symbols[theorem_.horizon].name;
    const int N = witness.count(name).value_or(k_.value_or(0));
    require_hypothesis(N >= 1, name + " must be given, and be at least 1");
    return N;
  }

  bool speaks_of(const thm::Assertion& line, int k) {
    if (!line.has_k) return k == k_.value_or(0);
    const int last = line.last_k ? world_.values.whole(*line.last_k) : k;
    return line.is_at_last_k ? k == last : k >= line.first_k && k <= last;
  }

  static std::string at(const thm::Assertion& line, int k) {
    return line.has_k ? fmt::format("at k = {} ", k) : "";
  }

  std::string failure_of(const thm::Assertion& line, int k) {
    std::vector<std::optional<bool>> truths;
    for (const thm::Fact& fact : line.facts) {
      truths.push_back(world_.truth_of(fact, k));
      is_too_near_ = is_too_near_ || !truths.back();
      if (!line.is_iff && truths.back() == false)
        return fmt::format("{} is false: {}{}", fact.text, at(line, k), world_.sides_of(fact, k));
    }
    if (!line.is_iff || !truths[0] || !truths[1] || truths[0] == truths[1]) return "";
    return fmt::format("{}only one side of {} is true", at(line, k), printed(line.line.subject));
  }

  /// At every k of a run that goes as far as this iterate.
  void require_assumptions(int steps) try {
    for (const thm::Assertion& line : theorem_.assertions) {
      if (!line.is(thm::Keyword::assume)) continue;
      const int last = line.last_k  ? world_.values.whole(*line.last_k)
                       : line.has_k ? steps - line.ahead
                                    : 0;
      for (int k = line.is_at_last_k ? last : line.first_k; k <= last; ++k) {
        for (const thm::Fact& fact : line.facts) {
          const std::optional<bool> truth = world_.truth_of(fact, k);
          if (!truth) throw Unsettled(fact.text + " is too near to tell");
          require_hypothesis(*truth, fmt::format("{} is false: {}{}", fact.text, at(line, k),
                                                 world_.sides_of(fact, k)));
        }
      }
    }
  } catch (const thm::RunEnded&) {
    require_hypothesis(false, "one of them has no value");
  }

  const thm::Theorem& theorem_;
  std::optional<int> k_;
  ExactWorld world_;
  bool is_too_near_ = false;
};

}  // namespace

Mark mark_counterexample(const Task& task, const std::string& file, const std::string& text) try {
  const thm::Theorem theorem = thm::with_memory(task.homework->theorem);
  const Witness witness(theorem, file, text);
  return {task.label, task.points, task.points, Status::passed,
          fmt::format("It meets every hypothesis, and {}.", Refutation(theorem, witness).found())};
} catch (const Fault& fault) {
  Mark mark = lost(task, fault.status, fault.what());
  mark.cause = mark.feedback.substr(0, mark.feedback.find_first_of(":,"));
  return mark;
} catch (const thm::Mistake& mistake) {
  return lost(task, Status::error, mistake.place.marked(mistake.message));
} catch (const thm::Meaningless& error) {
  return lost(task, Status::failed,
              fmt::format("The claim has no value on it: {}.", error.mistake.message));
} catch (const thm::RunEnded&) {
  return lost(task, Status::failed, "A hypothesis has no value on it.");
} catch (const Unsettled& limit) {
  Mark mark =
      lost(task, Status::error,
           fmt::format("It may be right, but it cannot be checked exactly: {}.", limit.what()));
  mark.cause = "it cannot be checked exactly";
  mark.doubt = "its counterexample may be right, and could not be checked";
  return mark;
}

}  // namespace optcheck::grading::detail
