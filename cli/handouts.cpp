#include <fmt/ranges.h>

#include "cli/embedded.hpp"
#include "cli/latex/entries.hpp"
#include "cli/output/destinations.hpp"
#include "cli/running.hpp"
#include "grading/authoring/bundle.hpp"
#include "grading/authoring/draft.hpp"
#include "grading/authoring/starter.hpp"
#include "grading/results/folder.hpp"
#include "properties/claims/registry.hpp"

namespace optcheck::cli::detail {

namespace {

namespace gr = grading::detail;
using properties::InputError;

/// Writes all of them, or none if one is there already with other contents.
void write_files(const gr::fs::path& folder, const gr::Files& files,
                 const Terminal& terminal = Terminal()) {
  for (const auto& [name, contents] : files) {
    if (gr::fs::exists(folder / name) &&
        gr::read_bytes(folder / name, 1024 * gr::megabyte) != contents) {
      throw InputError(
          fmt::format("'{}' is there already, and was not overwritten", (folder / name).string()));
    }
  }
  for (const auto& [name, contents] : files) {
    gr::write_new_file(folder / name, contents);
    terminal.print(printable(fmt::format("Wrote {}\n", (folder / name).string())));
  }
}

void new_theorem(const std::string& id, bool in_cpp) {
  std::vector<properties::Claim> claims = properties::Catalogue::registered().claims();
  claims.push_back({{}, id, nullptr, {"the new theorem", 1}});
  const properties::Catalogue with_it(claims);  // Refuses an id that is malformed or taken.
  const bool has_folder = gr::fs::is_directory("theorems");
  const std::string ending = in_cpp ? ".cpp" : ".thm";
  const gr::fs::path folder = has_folder ? "theorems" : "";
  write_files(folder,
              {{id + ending, gr::replaced(asset("theorem" + ending), "course.new-theorem", id)}});
  if (!in_cpp) {
    Terminal().print(fmt::format("Edit it, and run: {} check {}\n", shell_quoted(program_name()),
                                 (folder / (id + ending)).string()));
    return;
  }
  Terminal().print(fmt::format(
      "{} and run: {} check {}\n",
      has_folder ? "Build,"
                 : "Move it into theorems/, or add it to your checker's sources. Then build,",
      shell_quoted(program_name()), id));
}

void require_one_of(const char* what, const std::string& given,
                    const std::vector<std::string>& names) {
  if (gr::contains(names, given)) return;
  throw InputError(fmt::format("{} is '{}', but it must be {}{}", what, given,
                               fmt::join(names, " or "), gr::did_you_mean(given, names)));
}

}  // namespace

ExitCode starter(const StarterOptions& options) {
  require_one_of("--language", options.language, {"python", "cpp"});
  const auto language = options.language == "cpp" ? gr::Language::cpp : gr::Language::python;
  if (!options.out && !options.latex) throw InputError("--out is required");
  const gr::Assignment assignment = gr::load_assignment(options.assignment);
  const Destinations vetted({options.latex});
  if (options.out)
    write_files(*options.out, gr::starter_files(assignment, language), vetted.terminal());
  Destinations::write(options.latex, [&] {
    const gr::Files answers = gr::blank_answers(assignment, language);
    return latex::document(latex::entries_for(gr::handout_for(assignment, language, answers)),
                           options.beamer);
  });
  return ExitCode::as_expected;
}

ExitCode bundle(const BundleOptions& options) {
  const gr::Assignment assignment = gr::load_assignment(options.assignment);
  const Destinations vetted({options.out});
  const std::uint64_t seed = options.seed.value_or(gr::random_seed());
  gr::write_file(options.out, gr::gradescope_bundle(assignment, seed, options.minutes));
  vetted.terminal().print(
      printable(fmt::format("Wrote {}, with the seed {}. Upload it as the autograder.\n{}",
                            options.out, seed, gr::memory_advice(assignment))));
  return ExitCode::as_expected;
}

ExitCode make_new(const NewOptions& options) {
  require_one_of("WHAT", options.what, {"theorem", "assignment"});
  if (options.what == "theorem") {
    if (options.solution) throw InputError("--from is for an assignment");
    new_theorem(options.name, options.in_cpp);
  } else if (options.solution) {
    const gr::Draft draft =
        gr::draft_from(*options.solution, sandbox_for(options, {*options.solution}, {}),
                       {1, jobs_for(options), options.python});
    write_files(options.name, draft.files);
    Terminal().print(
        printable(fmt::format("{}Set the points, and then run: {} audit {}\n", draft.account,
                              shell_quoted(program_name()), shell_quoted(options.name))));
  } else {
    write_files(options.name, gr::new_assignment_files());
    Terminal().print(
        printable(fmt::format("Edit it, and run: {} audit {}\n", shell_quoted(program_name()),
                              shell_quoted(options.name))));
  }
  return ExitCode::as_expected;
}

}  // namespace optcheck::cli::detail
