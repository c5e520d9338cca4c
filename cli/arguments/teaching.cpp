#include "cli/teaching.hpp"

#include "cli/arguments/flags.hpp"

namespace optcheck::cli::detail {

namespace {

void add_run_options(CLI::App& command, RunOptions& options) {
  add_jobs(command, options.jobs, "Submissions to grade");
  add_text(command, "--python", options.python, "EXE",
           "The interpreter (the first that imports NumPy)");
  command.add_flag("--no-sandbox", options.no_sandbox,
                   "Without bubblewrap: the code can read and write your files");
}

}  // namespace

void add_teaching_commands(CLI::App& app, ExitCode& outcome) {
  constexpr const char* assignment =
      "prox, proximal-gradient, subgradient, frank-wolfe, mirror-descent, lasso-lab, "
      "lasso-oracles, theory, or a folder "
      "with an assignment.toml";
  {
    auto [command, options] = add_command(app, outcome, "new", make_new,
                                          "Write a theorem check or an assignment to start from",
                                          {"new theorem course.fejer", "new assignment homework-3",
                                           "new assignment lab --from solution.py"});
    command.add_option("WHAT", options.what, "theorem or assignment")->required();
    command.add_option("NAME", options.name, "The theorem's id, or the assignment's folder")
        ->required();
    command.add_flag("--cpp", options.in_cpp,
                     "Write the theorem in C++, for what a theorem file cannot say");
    add_text(command, "--from", options.solution, "FILE",
             "Draft the assignment from your own solution, in Python");
    add_run_options(command, options);
  }
  {
    auto [command, options] =
        add_command(app, outcome, "starter", starter, "Write an assignment's handout and stub file",
                    {"starter prox --language python --out handout"});
    command.add_option("ASSIGNMENT", options.assignment, assignment)->required();
    command.add_option("--language", options.language, "python or cpp (python)");
    add_text(command, "--out", options.out, "DIR", "The folder to write to");
    add_latex(command, options, "the handout");
  }
  {
    auto [command, options] =
        add_command(app, outcome, "grade", grade, "Grade one submission or a whole class",
                    {"grade prox solution.py",
                     "grade prox submissions.zip --out grades --roster gradebook.csv"});
    command.add_option("ASSIGNMENT", options.assignment, assignment)->required();
    command
        .add_option("PATH", options.paths,
                    "Files, folders, zips, or a download from Canvas, Moodle or Gradescope")
        ->required();
    add_text(command, "--out", options.out, "DIR",
             "Where the results go (for a class, grades-ASSIGNMENT)");
    add_output(command, "--json", options.json, "the grades as JSON");
    add_output(command, "--junit", options.junit, "the grades as JUnit XML");
    add_output(command, "--html", options.html, "the summary of the class as a page");
    add_output(command, "--gradescope", options.gradescope,
               "one submission's results for Gradescope");
    add_seed(command, options.seed,
             "The same seed gives the same marks (the one recorded in DIR, or else random)");
    add_run_options(command, options);
    add_text(command, "--roster", options.roster, "CSV",
             "The platform's list of students, for its import file");
    command
        .add_option("--as", options.layout,
                    "Take each PATH as one submission, or as a class (as it looks)")
        ->type_name("submission|class");
    command.add_flag("--fresh", options.fresh, "Grade again what DIR has marks for");
  }
  {
    auto [command, options] =
        add_command(app, outcome, "audit", audit, "Check an assignment before it is handed out",
                    {"audit homework-3", "audit lasso-lab my-solution.py"});
    command.add_option("ASSIGNMENT", options.assignment, assignment)->required();
    command.add_option(
        "REFERENCE", options.reference,
        "The files or the folder of a right answer (reference.* in the assignment's folder)");
    add_run_options(command, options);
  }
  {
    auto [command, options] =
        add_command(app, outcome, "bundle", bundle, "Write a Gradescope autograder",
                    {"bundle prox --out autograder.zip"});
    command.add_option("ASSIGNMENT", options.assignment, assignment)->required();
    command.add_option("--out", options.out, "The zip to write")->type_name("FILE")->required();
    add_seed(command, options.seed, "For the whole class (random)");
    command
        .add_option("--minutes", options.minutes, "The timeout in the autograder's settings (10)")
        ->type_name("N")
        ->check(CLI::Range(1, 1000).description(""));
  }
}

}  // namespace optcheck::cli::detail
