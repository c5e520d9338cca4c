#include "grading/laws/reduction.hpp"

#include "properties/data/shrink.hpp"
#include "properties/drawing/problem.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int most_shrinks = 600;
constexpr int most_restarts = 30;
constexpr int most_replays = 12;

/// A long run counts as many.
int cost_of(const Instance& instance) {
  const Field* const steps = instance.find("K");
  return 1 + (steps == nullptr ? 0 : static_cast<int>(steps->values[0]) / 48);
}

/// Python is slow to start again, and a loop that does not end is slow to see again.
Offence shrunk(Offence offence, LawTrial& trial, Program& program) {
  // An exact worst case is one no longer once a number is changed.
  if (offence.instance.find(thm::samples_field) != nullptr) return offence;
  int shrinks = 0;
  int restarts = 0;
  bool has_timed_out = offence.status == Status::timeout;
  const auto still_offends = [&](const Instance& candidate,
                                 Complexity to_beat) -> std::optional<Instance> {
    if (has_timed_out || shrinks > most_shrinks) return std::nullopt;
    if (program.is_lost() && (program.language() == Language::python || restarts > most_restarts))
      return std::nullopt;
    const std::optional<Instance> drawn = trial.rehearse(candidate);
    if (!drawn || complexity(*drawn) >= to_beat) return std::nullopt;
    shrinks += cost_of(*drawn);
    restarts += program.is_lost() ? 1 : 0;
    std::optional<Offence> other = trial.offence_on(*drawn, program);
    has_timed_out = other && other->status == Status::timeout;
    if (!offence.is_like(other)) return std::nullopt;
    offence = std::move(*other);
    return offence.instance;
  };
  shrink(offence.instance, still_offends);
  return offence;
}

std::optional<Offence> replayed(const std::vector<Instance>& before, const Offence& offence,
                                LawTrial& trial, Program& program) {
  program.start_afresh();
  std::vector<Attempt> earlier;
  for (const Instance& instance : before) {
    if (trial.offence_on(instance, program)) return std::nullopt;
    earlier.push_back(trial.last_attempt());
  }
  std::optional<Offence> seen = trial.offence_on(offence.instance, program, true);
  if (!offence.is_like(seen)) return std::nullopt;
  seen->earlier = std::move(earlier);
  return seen;
}

}  // namespace

Offence reduced(const Offence& offence, std::vector<Instance> before, LawTrial& trial,
                Program& program) {
  Offence small = shrunk(offence, trial, program);
  if (small.status == Status::timeout) return small;
  for (const Offence* const candidate : {&std::as_const(small), &offence}) {
    if (auto seen = replayed({}, *candidate, trial, program)) return std::move(*seen);
  }
  std::optional<Offence> seen = replayed(before, offence, trial, program);
  if (!seen) {
    Offence elusive = offence;
    elusive.is_reproduced = false;
    return elusive;
  }
  int replays = 0;
  for (std::size_t cut = (before.size() + 1) / 2; cut > 0; cut = cut == 1 ? 0 : (cut + 1) / 2) {
    for (std::size_t from = 0; from < before.size() && replays++ < most_replays;) {
      std::vector<Instance> fewer = before;
      fewer.erase(fewer.begin() + from, fewer.begin() + std::min(from + cut, fewer.size()));
      std::optional<Offence> again = replayed(fewer, offence, trial, program);
      if (again) std::tie(before, seen) = std::tie(fewer, again);
      if (!again) from += cut;
    }
  }
  return std::move(*seen);
}

}  // namespace optcheck::grading::detail
