#include "cli/arguments/flags.hpp"

namespace optcheck::cli::detail {

void add_checking_commands(CLI::App& app, ExitCode& outcome) {
  constexpr const char* patterns =
      "Ids, globs such as 'pg.*', theorem files or folders of them; every claim if there are none";
  {
    auto [command, options] = add_command(app, outcome, "list", list, "List the claims",
                                          {"list 'prox.*'", "list --json -"});
    command.add_option("PATTERN", options.patterns, patterns);
    add_output(command, "--json", options.json, "the list as JSON");
    add_output(command, "--markdown", options.markdown, "the catalogue as Markdown");
    add_output(command, "--errata", options.errata, "the errata as Markdown");
    add_output(command, "--classes", options.classes, "the classes and their axioms as Markdown");
    add_output(command, "--ctest", options.ctest, "a script that makes each claim a ctest test");
    add_load(command, options.load);
  }
  {
    auto [command, options] =
        add_command(app, outcome, "check", check, "Check claims on random and worst-case instances",
                    {"check", "check mine.thm", "check 'pg.*' fista.rate --seed 7 --digits 100",
                     "check --html report.html"});
    command.add_option("PATTERN", options.patterns, patterns);
    add_sampling(command, options.sampling, properties::Settings().search_effort);
    add_jobs(command, options.jobs, "Claims to check");
    add_timeout(command, options.timeout);
    add_output(command, "--json", options.json, "the results as JSON");
    add_output(command, "--junit", options.junit, "the results as JUnit XML");
    add_output(command, "--html", options.html, "a report with plots and proofs");
    command.add_flag("--no-proofs", options.no_proofs, "Leave the proofs out of the report");
    command.add_flag("--as-test", options.as_test,
                     "Take the defaults from RC_PARAMS, as ctest's tests do");
    add_load(command, options.load);
  }
  {
    auto [command, options] = add_command(app, outcome, "explain", explain,
                                          "Show one claim with its worst case or counterexample",
                                          {"explain pg.sublinear", "explain erratum.pg-sign"});
    command.add_option("ID", options.id, "The claim")->required();
    add_sampling(command, options.sampling, properties::Settings().search_effort);
    add_timeout(command, options.timeout);
    add_latex(command, options, "the claim with its proof or counterexample");
    add_output(command, "--svg", options.svg, "a picture of the instance");
    add_load(command, options.load);
  }
  {
    auto [command, options] =
        add_command(app, outcome, "replay", replay, "Judge a saved counterexample again",
                    {"replay counterexample.json --digits 300"});
    command.add_option("FILE", options.file, "A counterexample object, or - for standard input")
        ->required();
    add_digits(command, options.digits, "as saved");
    add_output(command, "--json", options.json, "the result as JSON");
    add_load(command, options.load);
  }
  {
    auto [command, options] = add_command(
        app, outcome, "try", try_bound, "Try a bound on a method, with nothing to compile",
        {"try fista 'gap <= 2*L*R^2/(k+1)^2'",
         "try gradient 'dist2 <= (1 - alpha*mu)^(2*k)*R^2' --mu 0.1 --step '1/(2*L)'",
         "try subgradient 'best_gap <= 2*G*R/sqrt(k)' --step 'R/(G*sqrt(i+1))' --k 1..10"});
    command
        .add_option(
            "METHOD", options.bound.method,
            "gradient, prox-gradient or ista, fista, fista-simple, fista-strong, subgradient, "
            "frank-wolfe, mirror, or a method of a theorem file")
        ->required();
    command
        .add_option("INEQUALITY", options.bound.inequality,
                    "In gap, gap0, dist2, best_gap, avg_gap, grad_norm, grad_norm2, and k, L, mu, "
                    "R, G, D, V0, alpha")
        ->required();
    add_text(command, "--step", options.bound.step, "EXPR",
             "In the constants and i, from 0; or a list such as '[1.5, 2]/L' (the lecture's step)");
    command
        .add_option("--k", options.bound.k,
                    "Claims it for these k only, up to 200 (every k from 1)")
        ->type_name("A..B");
    add_text(command, "--mu", options.bound.mu, "Q", "Fixes mu/L (every ratio)");
    command.add_flag(
        "--prove", options.prove,
        "If it holds, prove it at each k of the range, or else up to 20, or refute it there");
    add_sampling(command, options.sampling, properties::effort_for_bounds);
    add_output(command, "--json", options.json, "the result as JSON");
    add_load(command, options.load);
  }
}

}  // namespace optcheck::cli::detail
