#include "grading/laws/marking.hpp"

#include "grading/laws/vocabulary.hpp"
#include "properties/data/shrink.hpp"
#include "properties/engine/runner.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int most_shrinks = 600;
constexpr int most_restarts = 30;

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
};

/// One law, as a claim whose code under test is the student's.
class LawTrial {
 public:
  LawTrial(const Assignment& assignment, const Task& task, const Law& law, Program& program,
           std::uint64_t seed)
      : kind_(*task.kind),
        program_(program),
        attempt_(kind_, program.language()),
        settings_{.seed = seed, .subject = subject(), .accuracy = assignment.accuracy},
        claim_{{},
               kind_.name + ' ' + law.name,
               std::make_shared<Body>(Body{
                   [this, &law](Draws& given, Checks& check) { run_law(law, given, check); }, {}})},
        runner_(claim_, settings_),
        cases_(cases_for(law, task, assignment)) {}

  std::optional<Offence> first_offence() {
    // Small cases come first, and the sizes reach their largest however few cases there are.
    for (int index = 0, tried = 0; tried < cases_; ++index) {
      if (index > 1000 * cases_) throw std::logic_error("too few cases of " + claim_.id);
      attempt_ = Attempt(kind_, program_.language());
      const int size = std::min(100, 150 * tried / cases_ + (index - tried));
      const Instance instance = on_grid(runner_.draw(index, size).instance);
      if (!rehearse(instance)) continue;
      ++tried;
      if (auto offence = offence_on(instance)) return shrunk(std::move(*offence));
    }
    return std::nullopt;
  }

 private:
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
    attempt_ = Attempt(kind_, program_.language());
    Trial trial = runner_.run(instance, in_double);
    if (!trial.error.empty()) throw std::logic_error(claim_.id + ": " + trial.error);
    return trial.hypotheses_met ? std::optional(std::move(trial.instance)) : std::nullopt;
  }

  std::optional<Offence> offence_on(const Instance& instance) {
    attempt_ = Attempt(kind_, program_.language(), [this](std::span<const Value> arguments) {
      return program_.call(arguments);
    });
    fault_.reset();
    const Trial trial = runner_.run(instance, in_double);
    if (fault_) return Offence{fault_->status, fault_->what(), attempt_, trial.instance};
    if (trial.is_clean()) return std::nullopt;
    return Offence{Status::failed, "", attempt_, trial.instance};
  }

  /// Python is slow to start again, and a loop that does not end is slow to see again.
  Offence shrunk(Offence offence) {
    int shrinks = 0;
    int restarts = 0;
    bool has_timed_out = offence.status == Status::timeout;
    shrink(offence.instance,
           [&](const Instance& candidate, Complexity to_beat) -> std::optional<Instance> {
             if (has_timed_out || shrinks > most_shrinks) return std::nullopt;
             if (program_.is_lost() &&
                 (program_.language() == Language::python || restarts > most_restarts))
               return std::nullopt;
             const std::optional<Instance> drawn = rehearse(candidate);
             if (!drawn || complexity(*drawn) >= to_beat) return std::nullopt;
             ++shrinks;
             restarts += program_.is_lost() ? 1 : 0;
             std::optional<Offence> other = offence_on(*drawn);
             has_timed_out = other && other->status == Status::timeout;
             if (!other || other->status != offence.status ||
                 other->cause.empty() != offence.cause.empty())
               return std::nullopt;
             offence = std::move(*other);
             return offence.instance;
           });
    return offence;
  }

  const TaskKind& kind_;
  Program& program_;
  Attempt attempt_;
  std::optional<Fault> fault_;
  Settings settings_;
  Claim claim_;
  Runner runner_;
  int cases_;
};

std::string missing_function(const Task& task, Language language) {
  const std::string others =
      task.aliases.empty() ? "" : fmt::format(" (or {})", fmt::join(task.aliases, ", "));
  return fmt::format("There is no function {}{}. Expected, at the top level:\n    {}", task.name,
                     others,
                     language == Language::python ? "def " + task.python_signature()
                                                  : cpp_declaration(*task.kind, task.name));
}

}  // namespace

Mark mark_task(const Assignment& assignment, std::size_t position, Program& program,
               std::uint64_t seed) {
  const Task& task = assignment.tasks[position];
  std::string callee;
  try {
    callee = program.select(position);
  } catch (const Fault& fault) {
    return lost(task, fault.status,
                fault.status == Status::missing ? missing_function(task, program.language())
                                                : fault.what());
  }
  std::vector<std::string> kept;
  for (const Law* const law : task.laws) {
    if (const auto offence = LawTrial(assignment, task, *law, program, seed).first_offence()) {
      Mark mark = lost(task, offence->status,
                       fmt::format("{}{}Law {}: {}\n{}", offence->cause,
                                   offence->cause.empty() ? "" : "\n", law->name, law->statement,
                                   offence->attempt.transcript(callee, task.is_adapted)));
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
