#include "grading/laws/marking.hpp"

#include "grading/laws/vocabulary.hpp"
#include "properties/data/shrink.hpp"
#include "properties/engine/runner.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int most_shrinks = 600;
constexpr int most_restarts = 30;
constexpr int most_replays = 12;
constexpr int most_drawn_ahead = 500;

/// The cases that decide a mark are the same on every seed, so a borderline answer has one mark.
constexpr std::uint64_t deciding_seed = 1;

/// The seed's own cases are there to catch a table of the deciding ones, and cost the task only if
/// most of nine fail. A function that is wrong on a share p of all inputs passes n deciding cases
/// and fails here with a chance of about 126·p⁵·(1 − p)ⁿ, which is below 4e-5 from n = 35.
constexpr int seeded_majority = 5;
constexpr int fewest_cases_for_seeded = 40;

/// Numbers become multiples of 1/256. Then nothing is so small, or so near a tie, that a student's
/// own 1e-9 could decide it.
Instance on_grid(Instance instance) {
  for (Field& field : instance.fields) {
    if (field.range.is_whole() || field.range.is_logarithmic()) continue;
    for (double& value : field.values) value = std::round(value * 256) / 256;
  }
  return instance;
}

/// The cases of the laws that a task leaves out go to the others.
int cases_for(const Law& law, const Task& task, const Assignment& assignment) {
  double all = 0;
  double chosen = 0;
  for (const Law& other : task.kind->laws) {
    all += other.share;
    chosen += contains(task.laws, &other) ? other.share : 0;
  }
  return law.share == 0
             ? 1
             : static_cast<int>(std::ceil(assignment.cases * law.share * (all / chosen)));
}

struct Offence {
  Status status;
  std::string cause;  ///< Empty if the answer was merely wrong.
  Attempt attempt;
  Instance instance;
  std::vector<Attempt> earlier{};  ///< The calls before it, without which it does not go wrong.
  bool is_reproduced = true;       ///< In a new process.

  bool is_like(const std::optional<Offence>& other) const {
    return other && other->status == status && other->cause.empty() == cause.empty();
  }
};

/// One law, as a claim whose code under test is the student's.
class LawTrial {
 public:
  LawTrial(const Assignment& assignment, const Task& task, const Law& law, Program* program,
           std::uint64_t seed)
      : kind_(*task.kind),
        program_(program),
        attempt_(kind_, language()),
        settings_{.seed = deciding_seed, .subject = subject(), .accuracy = assignment.accuracy},
        seed_(seed),
        claim_{{},
               kind_.name + ' ' + law.name,
               std::make_shared<Body>(Body{
                   [this, &law](Draws& given, Checks& check) { run_law(law, given, check); }, {}})},
        runner_(claim_, settings_),
        cases_(cases_for(law, task, assignment)) {}

  DrawnCases draw_ahead() {
    DrawnCases drawn;
    for (int tried = 0; tried < std::min(deciding_cases(), most_drawn_ahead); ++tried)
      drawn.instances.push_back(deciding_case(tried, drawn.next_index));
    return drawn;
  }

  std::optional<Offence> first_offence(const DrawnCases& drawn) {
    int index = drawn.next_index;
    for (int tried = 0; tried < deciding_cases(); ++tried) {
      const Instance instance = tried < std::ssize(drawn.instances) ? drawn.instances[tried]
                                                                    : deciding_case(tried, index);
      if (auto offence = offence_on(instance)) return explained(std::move(*offence));
      if (tried < most_drawn_ahead) history_.push_back(instance);
    }
    return deciding_cases() < cases_ ? offence_on_most_seeded_cases() : std::nullopt;
  }

 private:
  Language language() const {
    return program_ != nullptr ? program_->language() : Language::python;
  }

  int deciding_cases() const {
    return cases_ - (cases_ >= fewest_cases_for_seeded ? seeded_majority : 0);
  }

  /// Small cases come first, and the sizes reach their largest however few cases there are.
  Instance deciding_case(int tried, int& index) {
    return next_case(runner_, index, 150 * tried / cases_ - tried);
  }

  /// Its size is `index` plus `growth`.
  Instance next_case(const Runner& runner, int& index, int growth) {
    for (const int last = index + 100'000; index < last;) {
      attempt_ = Attempt(kind_, language());
      const int size = std::min(100, index + growth);
      Instance instance = on_grid(runner.draw(index++, size).instance);
      if (rehearse(instance)) return instance;
    }
    throw std::logic_error("too few cases of " + claim_.id);
  }

  std::optional<Offence> offence_on_most_seeded_cases() {
    Settings seeded = settings_;
    seeded.seed = seed_;
    const Runner runner(claim_, seeded);
    int index = 1'000'000;  // Past the deciding cases, should the seeds be the same.
    for (int passed = 0, failed = 0; passed < seeded_majority;) {
      std::optional<Offence> offence = offence_on(next_case(runner, index, 0));
      ++(offence ? failed : passed);
      if (failed == seeded_majority) return explained(std::move(*offence));
    }
    return std::nullopt;
  }

  /// Made small, and then seen again in a new process, where the student will paste it.
  Offence explained(Offence offence) {
    Offence small = shrunk(offence);
    if (small.status == Status::timeout) return small;
    for (const Offence* const candidate : {&small, &offence}) {
      if (auto seen = replayed({}, *candidate)) return std::move(*seen);
    }
    std::optional<Offence> seen = replayed(history_, offence);
    offence.is_reproduced = false;
    if (!seen) return offence;
    int replays = 0;
    for (std::size_t cut = (history_.size() + 1) / 2; cut > 0; cut = cut == 1 ? 0 : (cut + 1) / 2) {
      for (std::size_t from = 0; from < history_.size() && replays++ < most_replays;) {
        std::vector<Instance> fewer = history_;
        fewer.erase(fewer.begin() + from, fewer.begin() + std::min(from + cut, fewer.size()));
        std::optional<Offence> again = replayed(fewer, offence);
        if (again) std::tie(history_, seen) = std::tie(fewer, again);
        if (!again) from += cut;
      }
    }
    return std::move(*seen);
  }

  std::optional<Offence> replayed(const std::vector<Instance>& before, const Offence& offence) {
    program_->start_afresh();
    std::vector<Attempt> earlier;
    for (const Instance& instance : before) {
      if (offence_on(instance)) return std::nullopt;
      earlier.push_back(attempt_);
    }
    std::optional<Offence> seen = offence_on(offence.instance);
    if (!offence.is_like(seen)) return std::nullopt;
    seen->earlier = std::move(earlier);
    return seen;
  }

  std::shared_ptr<const Subject> subject() {
    auto code = std::make_shared<Subject>();
    if (kind_.install) kind_.install(code->in_double, attempt_);
    return code;
  }

  void run_law(const Law& law, Draws& given, Checks& check) {
    try {
      law.body(given, check, attempt_);
    } catch (const Fault& fault) {
      fault_ = fault;
    }
  }

  /// What the law draws from the instance, if that is a case. The library answers the calls.
  std::optional<Instance> rehearse(const Instance& instance) {
    attempt_ = Attempt(kind_, language());
    Trial trial = runner_.run(instance, in_double);
    if (!trial.error.empty()) throw std::logic_error(claim_.id + ": " + trial.error);
    return trial.hypotheses_met ? std::optional(std::move(trial.instance)) : std::nullopt;
  }

  std::optional<Offence> offence_on(const Instance& instance) {
    attempt_ = Attempt(kind_, language(), [this](std::span<const Value> arguments) {
      return program_->call(arguments);
    });
    fault_.reset();
    const Trial trial = runner_.run(instance, in_double);
    if (fault_) return Offence{fault_->status, fault_->what(), attempt_, trial.instance};
    if (trial.is_clean()) return std::nullopt;
    attempt_.hint_if_close(settings_.accuracy);
    return Offence{Status::failed, "", attempt_, trial.instance};
  }

  /// Python is slow to start again, and a loop that does not end is slow to see again.
  Offence shrunk(Offence offence) {
    int shrinks = 0;
    int restarts = 0;
    bool has_timed_out = offence.status == Status::timeout;
    shrink(
        offence.instance,
        [&](const Instance& candidate, Complexity to_beat) -> std::optional<Instance> {
          if (has_timed_out || shrinks > most_shrinks) return std::nullopt;
          if (program_->is_lost() && (language() == Language::python || restarts > most_restarts))
            return std::nullopt;
          const std::optional<Instance> drawn = rehearse(candidate);
          if (!drawn || complexity(*drawn) >= to_beat) return std::nullopt;
          ++shrinks;
          restarts += program_->is_lost() ? 1 : 0;
          std::optional<Offence> other = offence_on(*drawn);
          has_timed_out = other && other->status == Status::timeout;
          if (!offence.is_like(other)) return std::nullopt;
          offence = std::move(*other);
          return offence.instance;
        });
    return offence;
  }

  const TaskKind& kind_;
  Program* program_;  ///< Null if cases are only drawn.
  Attempt attempt_;
  std::optional<Fault> fault_;
  Settings settings_;
  std::uint64_t seed_;
  Claim claim_;
  Runner runner_;
  int cases_;
  std::vector<Instance> history_;  ///< The cases so far.
};

std::string feedback_on(const Offence& offence, const Law& law, const Attempt::Callee& callee) {
  std::string text = offence.cause.empty() ? "" : offence.cause + '\n';
  if (!offence.earlier.empty() || !offence.is_reproduced) {
    text +=
        "The answer depends on earlier calls: the same call is right in a new process. Look for a "
        "global, a cache or a default argument that a call changes.\n";
  }
  const std::string transcript = offence.attempt.transcript(callee, offence.earlier);
  return text + fmt::format(
                    "Law {}: {}\n{}", law.name, law.statement,
                    offence.is_reproduced
                        ? transcript
                        : replaced(transcript, "To see it, paste:", "The last of many calls was:"));
}

std::string missing_function(const Task& task, Language language) {
  const std::string others =
      task.aliases.empty() ? "" : fmt::format(" (or {})", fmt::join(task.aliases, ", "));
  return fmt::format("There is no function {}{}. Expected, at the top level:\n    {}", task.name,
                     others,
                     language == Language::python ? "def " + task.python_signature()
                                                  : cpp_declaration(*task.kind, task.name));
}

}  // namespace

Marker::Marker(const Assignment& assignment, std::uint64_t seed)
    : assignment_(assignment), seed_(seed) {
  for (const Task& task : assignment.tasks) {
    for (const Law* const law : task.laws)
      drawn_[{&task, law}] = LawTrial(assignment, task, *law, nullptr, seed).draw_ahead();
  }
}

Mark Marker::mark(std::size_t position, Program& program) const {
  const Task& task = assignment_.tasks[position];
  Program::Selected selected;
  try {
    selected = program.select(position);
  } catch (const Fault& fault) {
    return lost(task, fault.status,
                fault.status == Status::missing ? missing_function(task, program.language())
                                                : fault.what());
  }
  std::vector<std::string> kept;
  for (const Law* const law : task.laws) {
    LawTrial trial(assignment_, task, *law, &program, seed_);
    if (const auto offence = trial.first_offence(drawn_.at({&task, law}))) {
      Mark mark = lost(task, offence->status,
                       feedback_on(*offence, *law, {selected.name, task.is_adapted}));
      if (!selected.omissions.empty())
        mark.feedback += "\nIt may depend on what was left out:\n" + selected.omissions;
      mark.law = law->name;
      program.start_afresh();
      return mark;
    }
    kept.push_back(law->name);
  }
  return {task.name, task.points, task.points, Status::passed,
          fmt::format("Every case passed: {}.", fmt::join(kept, ", "))};
}

}  // namespace optcheck::grading::detail
