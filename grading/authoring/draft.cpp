#include "grading/authoring/draft.hpp"

#include <nlohmann/json.hpp>

#include "grading/authoring/guesses.hpp"
#include "grading/intake/archive.hpp"
#include "grading/laws/marking.hpp"
#include "grading/running/python.hpp"

namespace optcheck::grading::detail {

namespace {

/// Of the guesses that pass at a glance, so many are graded in full.
constexpr std::size_t most_finalists = 12;

Assignment assignment_of(const std::string& toml) {
  return read_assignment({"draft", "", {}, [&](const std::string& /*name*/) { return toml; }});
}

class Drafter {
 public:
  Drafter(const fs::path& solution, const Sandbox& sandbox, Grading grading)
      : sandbox_(sandbox),
        grading_(std::move(grading)),
        any_(assignment_of("languages = [\"python\"]\n[[task]]\nname = \"kl\"")),
        submissions_(find_submissions({solution}, any_, {Layout::one_submission, scratch_.path()})
                         .submissions) {}

  Json sketches() const {
    const Sources sources({submissions_[0].uploads[0]}, any_, scratch_.path());
    if (sources.files.empty())
      throw InputError(sources.unread.empty() ? "--from needs a .py or .ipynb file"
                                              : sources.unread[0]);
    const ScratchFolder folder(scratch_.path());
    return parse_json(
        Python(grading_.python, any_, sandbox_).outline_of(sources.files[0], folder.path()), 200);
  }

  /// In batches that grow, since the first guesses are the likeliest.
  std::optional<Guess> first_that_passes(const std::string& head, std::span<const Guess> guesses) {
    std::size_t finalists = 0;
    for (std::size_t size = 40; !guesses.empty(); size *= 2) {
      const std::span<const Guess> batch = guesses.first(std::min(size, guesses.size()));
      guesses = guesses.subspan(batch.size());
      for (const Guess& guess : passing(head, batch, true)) {
        if (finalists++ == most_finalists) return std::nullopt;
        if (!passing(head, {&guess, 1}, false).empty()) return guess;
      }
    }
    return std::nullopt;
  }

 private:
  std::vector<Guess> passing(const std::string& head, std::span<const Guess> guesses,
                             bool is_glance) {
    Assignment all = any_;
    all.tasks.clear();
    all.cases = is_glance ? 20 : all.cases;
    all.limits.seconds_per_call = is_glance ? 1 : 10;
    std::vector<const Guess*> tried;
    for (const Guess& guess : guesses) {
      try {
        Assignment one =
            assignment_of("cases = 10\n" + head + guess.keys + (is_glance ? guess.laws : ""));
        const Marker has_cases(one, Marker::Care::glance);
        all.tasks.push_back(std::move(one.tasks[0]));
        tried.push_back(&guess);
      } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it does not fit the signature.
      }
    }
    std::vector<Guess> passed;
    if (tried.empty()) return passed;
    grading_.is_glance = is_glance;
    for (const Grade& grade :
         grade_class(all, submissions_, sandbox_, grading_, scratch_.path()).grades) {
      for (std::size_t i = 0; i < tried.size(); ++i) {
        if (grade.marks.tasks[i].status == Status::passed) passed.push_back(*tried[i]);
      }
    }
    return passed;
  }

  const Sandbox& sandbox_;
  Grading grading_;
  ScratchFolder scratch_;
  Assignment any_;
  std::vector<Submission> submissions_;
};

}  // namespace

Draft draft_from(const fs::path& solution, const Sandbox& sandbox, Grading grading) {
  Drafter drafter(solution, sandbox, std::move(grading));
  const Json sketches = drafter.sketches();
  if (sketches.empty()) throw InputError(solution.string() + " defines no function and no class");
  std::string toml = "format = 1\n";
  if (is_identifier(solution.stem().string()) && solution.stem() != "reference")
    toml += fmt::format("file = \"{}\"\n", solution.stem().string());
  std::string account;
  for (const Json& sketch : sketches) {
    const std::string name = sketch["name"];
    const std::string label = sketch["label"];
    const std::string head = fmt::format("\n[[task]]\nname = \"{}\"\n{}", name,
                                         label == name ? "" : "label = \"" + label + "\"\n");
    const std::vector<std::string> unknown = unknown_parameters(sketch);
    const std::vector<Guess> guesses = unknown.empty() ? guesses_for(sketch) : std::vector<Guess>();
    if (const std::optional<Guess> guess = drafter.first_that_passes(head, guesses)) {
      toml += head + guess->keys + "points = 1\n";
      account += fmt::format("{} is {}.\n", label, guess->gist);
      if (guess->keys.find(", _") != nowhere)
        account +=
            "  Not inferred: a part of what it returns, which goes to _ and is not graded.\n";
      continue;
    }
    const std::string reason =
        unknown.empty()
            ? "it is none of the kinds and methods that were tried. State its method in a .thm file"
            : fmt::format("what to pass for {}", fmt::join(unknown, ", "));
    account += fmt::format("{}{}: not inferred: {}.\n", label,
                           sketch["is_helper"] ? ", a helper" : "", reason);
    if (sketch["is_helper"]) continue;
    toml += fmt::format(
        "\n# Not inferred: {}.\n# [[task]]\n# name = \"{}\"\n# method = \"\"\n# call = \"{}\"\n",
        reason, name, replaced(sketch["call"].get<std::string>(), "…", ""));
  }
  return {{{"assignment.toml", toml},
           {"reference" + lower_case(solution.extension().string()),
            read_bytes(solution, largest_file)}},
          account};
}

}  // namespace optcheck::grading::detail
