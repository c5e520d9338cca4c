#include <fmt/ranges.h>

#include <csignal>

#include "cli/output/class_summary.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/junit.hpp"
#include "cli/running.hpp"
#include "grading/results/gradebooks.hpp"

namespace optcheck::cli::detail {

namespace {

namespace gr = grading::detail;
using properties::InputError;

volatile std::sig_atomic_t interruption = 0;

/// Puts a signal off until what is unpacked has been removed, and then ends the program with it.
struct DeferredSignals {
  DeferredSignals() {
    for (const int signal : {SIGINT, SIGTERM})
      std::signal(signal, [](int which) { interruption = which; });
  }
  ~DeferredSignals() {
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, SIG_DFL);
    if (interruption == 0) return;
    Terminal(true).print("\nInterrupted. The same command goes on from here.\n");
    std::raise(interruption);
  }
};

/// Gradescope's results while the tasks are being marked, for a run that is cut off. If the grader
/// itself fails they are removed, so that the student is not marked down for that.
class UnfinishedResults {
 public:
  UnfinishedResults(const std::optional<std::string>& path, const gr::Assignment& assignment,
                    const gr::Submission& submission)
      : assignment_(assignment) {
    if (path && path != "-" && !gr::fs::is_other(*path)) path_ = path;
    write({&submission, gr::unreached_marks(assignment)});
  }
  UnfinishedResults(const UnfinishedResults&) = delete;
  UnfinishedResults& operator=(const UnfinishedResults&) = delete;
  ~UnfinishedResults() {
    if (std::error_code ignored; path_ && interruption == 0) gr::fs::remove(*path_, ignored);
  }

  void write(const gr::Grade& so_far) const {
    Destinations::write(path_, [&] { return gr::gradescope_json(assignment_, so_far); });
  }
  void finish() { path_.reset(); }

 private:
  const gr::Assignment& assignment_;
  std::optional<std::string> path_;
};

constexpr std::array gradebook_files{"grades.json",         "grades.csv", "junit.xml",
                                     "summary.html",        "canvas.csv", "moodle.csv",
                                     "moodle-worksheet.csv"};

/// A folder that is the only submission is left out, since its owner may well keep results there.
std::vector<std::string> inputs_of(const GradeOptions& options,
                                   const std::vector<gr::Submission>& submissions) {
  std::vector<std::string> inputs = options.paths;
  std::erase_if(inputs, [](const std::string& path) { return gr::fs::is_directory(path); });
  for (const gr::Submission& submission : submissions) {
    for (const gr::Upload& upload : submission.uploads) {
      if (submissions.size() > 1 || !gr::fs::is_directory(upload.path))
        inputs.push_back(upload.path);
    }
  }
  if (options.roster) inputs.push_back(*options.roster);
  return inputs;
}

gr::Layout layout_named(const std::string& name) {
  if (name.empty()) return gr::Layout::guess;
  if (name != "class" && name != "submission")
    throw InputError(fmt::format("--as is '{}', but it must be submission or class", name));
  return name == "class" ? gr::Layout::whole_class : gr::Layout::one_submission;
}

/// Through the environment it is not in the list of processes, which students' code may see.
std::optional<std::uint64_t> given_seed(const GradeOptions& options) {
  const char* const text = std::getenv("OPTCHECK_SEED");
  if (options.seed || text == nullptr) return options.seed;
  const auto seed = gr::number_in<std::uint64_t>(text);
  if (!seed)
    throw InputError(fmt::format("OPTCHECK_SEED is '{}', but it must be a whole number", text));
  return seed;
}

std::string grades_junit(std::span<const gr::Grade> grades, std::uint64_t seed) {
  std::vector<TestCase> tests;
  for (const auto& [submission, marks] : grades) {
    const std::string& id = submission->people[0].id;
    for (const gr::Mark& mark : marks.tasks) {
      const Style outcome = mark.status == gr::Status::passed   ? Style::good
                            : mark.status == gr::Status::failed ? Style::bad
                                                                : Style::doubtful;
      tests.push_back({submission->student() + (id.empty() ? "" : " (" + id + ')'), mark.name,
                       outcome, std::string(name(mark.status)), mark.feedback});
    }
  }
  return junit(tests, {{"seed", seed}});
}

std::string class_table(const Terminal& terminal, const gr::Assignment& assignment,
                        std::span<const gr::Grade> grades) {
  std::size_t width = 0;
  for (const gr::Grade& grade : grades)
    width = std::max(width, width_of(grade.submission->student()) + 2);
  std::string table;
  double total = 0;
  for (const auto& [submission, marks] : grades) {
    std::vector<std::string> losses;
    for (const gr::Mark& mark : marks.tasks) {
      if (mark.status != gr::Status::passed)
        losses.push_back(fmt::format("  {} {}", mark.name, name(mark.status)));
    }
    table += padded(printable(submission->student()), width) +
             terminal.styled(losses.empty() ? Style::good : Style::bad,
                             fmt::format("{:>5} of {}", gr::points_text(marks.score()),
                                         gr::points_text(assignment.max_score()))) +
             gr::shortened(fmt::format("{}", fmt::join(losses, ",")), 80) + '\n';
    total += marks.score();
  }
  return table + fmt::format("\n{} submissions, with a mean of {:.3g}.\n", grades.size(),
                             total / std::max<double>(grades.size(), 1));
}

/// Returns what the lecturer should know about them.
std::string write_gradebooks(const gr::fs::path& folder, const gr::Assignment& assignment,
                             std::span<const gr::Grade> grades, const gr::Gradebooks& gradebooks,
                             std::uint64_t seed) {
  gr::write_file(folder / "grades.json", gr::grades_json(assignment, seed, grades));
  gr::write_file(folder / "grades.csv", gr::grades_csv(assignment, grades));
  gr::write_file(folder / "junit.xml", grades_junit(grades, seed));
  gr::write_file(folder / "summary.html", class_page(assignment, grades));
  std::string files = "summary.html, grades.json, grades.csv, junit.xml, ";
  for (const auto& [name, csv] :
       {std::pair("canvas.csv", gradebooks.canvas()), std::pair("moodle.csv", gradebooks.moodle()),
        std::pair("moodle-worksheet.csv", gradebooks.worksheet())}) {
    if (!csv) {
      gr::fs::remove(folder / name);  // That of an earlier run would hold old marks.
      continue;
    }
    gr::write_file(folder / name, *csv);
    files += fmt::format("{}, ", name);
  }
  return fmt::format("In {}: {}feedback/\n{}", folder.string(), files, gradebooks.account());
}

std::set<std::string> canvas_ids_in(const std::optional<gr::Roster>& roster) {
  std::set<std::string> ids;
  if (!roster) return ids;
  for (const gr::Roster::Row& row : roster->rows()) ids.insert(row[gr::Roster::Column::canvas_id]);
  return ids;
}

}  // namespace

ExitCode grade(const GradeOptions& options) {
  const gr::Assignment assignment = gr::load_assignment(options.assignment);
  const auto roster = options.roster ? std::optional(gr::Roster(*options.roster)) : std::nullopt;
  const std::optional<std::uint64_t> asked_seed = given_seed(options);
  const gr::fs::path out =
      options.out.value_or("grades-" + gr::replaced(assignment.name, "/", "-"));
  const gr::Sandbox sandbox =
      sandbox_for(options, options.paths,
                  assignment.folder ? std::vector{out, *assignment.folder} : std::vector{out});

  const DeferredSignals deferred;
  const gr::ScratchFolder scratch;
  const gr::ScratchFolder downloads(scratch.path());
  gr::fs::permissions(downloads.path(), gr::fs::perms::owner_all);
  const gr::Download download = gr::find_submissions(
      options.paths, assignment,
      {layout_named(options.layout), downloads.path(), out, canvas_ids_in(roster)});
  const std::vector<gr::Submission>& submissions = download.submissions;
  if (options.gradescope && submissions.size() > 1) {
    throw InputError(
        fmt::format("--gradescope is for one submission, and there are {}", submissions.size()));
  }
  const std::vector<std::string> inputs = inputs_of(options, submissions);
  std::optional<gr::ResultsFolder> folder;
  if (options.out || roster || submissions.size() > 1) {
    const auto is_out = [&](const std::string& path) {
      std::error_code ignored;
      return gr::fs::equivalent(path, out, ignored);
    };
    if (submissions.size() > 1 && std::ranges::any_of(options.paths, is_out))
      throw InputError(fmt::format(
          "'{}' is the folder of the class, where results would be taken for submissions; give "
          "another --out",
          out.string()));
    folder.emplace(out, submissions);
    for (const char* const name : gradebook_files) Destinations({(out / name).string()}, inputs);
  }
  const Terminal terminal =
      Destinations({options.json, options.junit, options.html, options.gradescope}, inputs,
                   options.paths)
          .terminal();
  const std::uint64_t seed =
      folder ? folder->settle_seed(asked_seed) : asked_seed.value_or(gr::random_seed());

  std::size_t done = 0;
  terminal.progress(done, submissions.size(), "");
  const auto on_done = [&](const gr::Submission& submission) {
    if (interruption != 0) throw InputError("interrupted");
    terminal.progress(++done, submissions.size(), submission.student());
  };
  UnfinishedResults unfinished(options.gradescope, assignment, submissions[0]);
  const gr::GradedClass graded = gr::grade_class(
      assignment, submissions, sandbox,
      {seed, jobs_for(options), options.python, folder ? &*folder : nullptr, !options.fresh,
       on_done, [&](const gr::Grade& so_far) { unfinished.write(so_far); }},
      scratch.path());

  const bool is_single = submissions.size() == 1 && graded.grades.size() == 1;
  terminal.print(is_single ? printable(feedback_text(assignment, graded.grades[0])) + '\n'
                           : class_table(terminal, assignment, graded.grades) +
                                 printable(class_text(assignment, graded.grades)));
  terminal.print(fmt::format("The seed was {}.\n", seed));
  if (!download.passed_over.empty()) {
    terminal.print(printable(
        fmt::format("Not part of any submission: {}\n", fmt::join(download.passed_over, "; "))));
  }
  if (folder) {
    terminal.print(
        printable(write_gradebooks(folder->path(), assignment, graded.grades,
                                   {assignment, submissions, graded.grades, roster}, seed)));
  }
  Destinations::write(options.json,
                      [&] { return gr::grades_json(assignment, seed, graded.grades); });
  Destinations::write(options.junit, [&] { return grades_junit(graded.grades, seed); });
  Destinations::write(options.html, [&] { return class_page(assignment, graded.grades); });
  if (!graded.disagreements.empty()) {
    Terminal(true).print(printable(fmt::format("optcheck: these have no mark:\n  {}\n",
                                               fmt::join(graded.disagreements, "\n  "))));
    if (graded.breakdowns.empty()) return ExitCode::own_fault;
  }
  if (!graded.breakdowns.empty()) {
    throw InputError(fmt::format("the grader broke down on these, which have no mark:\n  {}",
                                 fmt::join(graded.breakdowns, "\n  ")));
  }
  Destinations::write(options.gradescope,
                      [&] { return gr::gradescope_json(assignment, graded.grades[0]); });
  unfinished.finish();
  return ExitCode::as_expected;
}

}  // namespace optcheck::cli::detail
