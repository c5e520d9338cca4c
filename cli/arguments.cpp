#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/output/terminal.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli {

namespace {

using properties::InputError;

/// CLI11 would read "010" as octal and wrap "-1" round; this takes decimal digits and nothing else.
template <class Target, class Whole>
void add_whole(CLI::App& command, const std::string& flag, Target& target, Whole lowest,
               Whole highest, const std::string& help) {
  const auto read = [&target, flag, lowest, highest](const std::string& text) {
    const auto value = properties::detail::number_in<Whole>(text);
    if (!value || *value < lowest || *value > highest) {
      throw InputError(fmt::format("{} is '{}', but it must be a whole number from {} to {}", flag,
                                   text, lowest, highest));
    }
    target = *value;
  };
  command.add_option_function<std::string>(flag, read, help)->type_name("N");
}

void add_text(CLI::App& command, const std::string& flag, std::optional<std::string>& target,
              const char* type, const std::string& help) {
  const auto read = [&target](const std::string& text) { target = text; };
  command.add_option_function<std::string>(flag, read, help)->type_name(type);
}

void add_output(CLI::App& command, const std::string& flag, std::optional<std::string>& target,
                const std::string& what) {
  add_text(command, flag, target, "FILE",
           "Write " + what + " to FILE, or to standard output for -");
}

void add_digits(CLI::App& command, std::optional<int>& target, const std::string& by_default) {
  add_whole(command, "--digits", target, properties::least_digits, properties::most_digits,
            "Decimal digits of high precision, from 30 to 1000 (" + by_default + ")");
}

void add_sampling(CLI::App& command, Sampling& sampling, int effort) {
  add_whole(command, "--seed", sampling.seed, std::uint64_t{0}, UINT64_MAX,
            "The same seed gives the same results (1)");
  add_whole(command, "--cases", sampling.cases, 1, 100'000'000, "Random cases a claim (1000)");
  add_digits(command, sampling.digits, "50");
  add_whole(command, "--effort", sampling.effort, 0, 1000,
            fmt::format("How long to search for the worst case; 0 for not at all ({})", effort));
}

void add_timeout(CLI::App& command, int& seconds) {
  add_whole(command, "--timeout", seconds, 1, 86'400,
            "Seconds that one case may take before its claim is taken to hang (60)");
}

/// Adds a command, and returns where its options are to be stored.
template <class Options>
std::pair<CLI::App&, Options&> add_command(CLI::App& app, ExitCode& outcome, const char* name,
                                           ExitCode (*action)(const Options&), const char* summary,
                                           const std::vector<const char*>& examples) {
  const auto options = std::make_shared<Options>();
  CLI::App& command = *app.add_subcommand(name, summary);
  command.footer(fmt::format("Examples:\n  optcheck {}", fmt::join(examples, "\n  optcheck ")));
  command.callback([options, action, &outcome] { outcome = action(*options); });
  return {command, *options};
}

void add_commands(CLI::App& app, ExitCode& outcome) {
  constexpr const char* patterns = "Ids or globs such as 'pg.*'; every claim if there are none";
  {
    auto [command, options] = add_command(app, outcome, "list", list, "List the claims",
                                          {"list 'prox.*'", "list --json -"});
    command.add_option("PATTERN", options.patterns, patterns);
    add_output(command, "--json", options.json, "the list as JSON");
    add_output(command, "--markdown", options.markdown, "the catalogue as Markdown");
    add_output(command, "--errata", options.errata, "the errata as Markdown");
  }
  {
    auto [command, options] = add_command(
        app, outcome, "check", check, "Check claims on random and worst-case instances",
        {"check", "check 'pg.*' fista.rate --seed 7 --digits 100", "check --junit results.xml"});
    command.add_option("PATTERN", options.patterns, patterns);
    add_sampling(command, options.sampling, properties::Settings().search_effort);
    add_whole(command, "--jobs", options.jobs, 1, 512, "Claims to check at once (one a processor)");
    add_timeout(command, options.timeout);
    add_output(command, "--json", options.json, "the results as JSON");
    add_output(command, "--junit", options.junit, "the results as JUnit XML");
  }
  {
    auto [command, options] = add_command(app, outcome, "explain", explain,
                                          "Show one claim with its worst case or counterexample",
                                          {"explain pg.sublinear", "explain erratum.pg-sign"});
    command.add_option("ID", options.id, "The claim")->required();
    add_sampling(command, options.sampling, properties::Settings().search_effort);
    add_timeout(command, options.timeout);
  }
  {
    auto [command, options] =
        add_command(app, outcome, "replay", replay, "Judge a saved counterexample again",
                    {"replay counterexample.json --digits 300"});
    command.add_option("FILE", options.file, "A counterexample object, or - for standard input")
        ->required();
    add_digits(command, options.digits, "as saved");
    add_output(command, "--json", options.json, "the result as JSON");
  }
  {
    auto [command, options] = add_command(
        app, outcome, "try", try_bound, "Try a bound on a method, with nothing to compile",
        {"try fista 'gap <= 2*L*R^2/(k+1)^2'",
         "try gradient 'dist2 <= (1 - alpha*mu)^(2*k)*R^2' --mu 0.1 --step '1/(2*L)'",
         "try subgradient 'best_gap <= 2*G*R/sqrt(k)' --step 'R/(G*sqrt(i+1))' --k 1..10"});
    command
        .add_option("METHOD", options.bound.method,
                    "gradient, prox-gradient, fista, fista-simple, fista-strong, subgradient, "
                    "frank-wolfe or mirror")
        ->required();
    command
        .add_option("INEQUALITY", options.bound.inequality,
                    "In gap, gap0, dist2, best_gap, avg_gap, and k, L, mu, R, G, D, V0, alpha")
        ->required();
    add_text(command, "--step", options.bound.step, "EXPR",
             "In the constants and i, from 0 (the lecture's step)");
    command.add_option("--k", options.bound.k, "The iterations to try, up to 100 (1..20)")
        ->type_name("A..B");
    add_text(command, "--mu", options.bound.mu, "Q", "Fixes mu/L (every ratio)");
    add_sampling(command, options.sampling, properties::effort_for_bounds);
    add_output(command, "--json", options.json, "the result as JSON");
  }
}

/// Names the first word that is no command or option, and the nearest one that is.
void reject_misspelling(CLI::App& app, std::span<const char* const> words) {
  const auto all = [](const auto* /*item*/) { return true; };
  const CLI::App* command = &app;
  std::vector<std::string> names;
  if (!words.empty() && words[0][0] != '-') {
    for (const CLI::App* const known : std::as_const(app).get_subcommands(all)) {
      names.push_back(known->get_name());
      if (names.back() == words[0]) command = known;
    }
    if (command == &app) {
      throw InputError(fmt::format("there is no command '{}'{}", words[0],
                                   properties::detail::did_you_mean(words[0], names)));
    }
  }
  names.clear();
  for (const CLI::Option* const option : command->get_options(all)) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  for (const std::string_view word : words) {
    const std::string flag(word.substr(0, word.find('=')));
    if (flag.starts_with("--") && flag != "--" &&
        std::count(names.begin(), names.end(), flag) == 0) {
      throw InputError(fmt::format("'{}' has no option {}{}", command->get_name(), flag,
                                   properties::detail::did_you_mean(flag, names)));
    }
  }
}

ExitCode parse_and_run(int argc, const char* const* argv) {
  ExitCode outcome = ExitCode::as_expected;
  CLI::App app(
      "Checks the claims of a convex optimization course, in double and in high precision.",
      "optcheck");
  app.set_version_flag("--version", "optcheck " OPTCHECK_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Run 'optcheck COMMAND --help' for a command's options and examples.\n"
      "Exit codes: 0 all as expected, 1 something was not, 2 bad input, 3 inconclusive.");
  add_commands(app, outcome);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    reject_misspelling(app, std::span(argv, argc).subspan(1));
    if (argc == 1) std::cerr << app.help();
    throw InputError(error.what());
  }
  return outcome;
}

}  // namespace

int run(int argc, const char* const* argv) {
  set_program_name(argv[0]);
  try {
    return static_cast<int>(parse_and_run(argc, argv));
  } catch (const std::exception& error) {
    std::cerr << "optcheck: " << printable(error.what()) << '\n';
    return static_cast<int>(ExitCode::bad_input);
  }
}

}  // namespace optcheck::cli
