#include <cstdio>
#include <iostream>

#include "cli/arguments/flags.hpp"
#include "cli/output/terminal.hpp"
#include "properties/io/spelling.hpp"

namespace optcheck::cli {

namespace {

using properties::InputError;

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
      "Exit codes: 0 all as expected, 1 something was not, 2 bad input, 3 inconclusive,\n"
      "4 optcheck is at fault: its kernel and its sampler disagree.");
  detail::add_checking_commands(app, outcome);
  detail::add_proving_commands(app, outcome);
  detail::add_teaching_commands(app, outcome);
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
    const ExitCode outcome = parse_and_run(argc, argv);
    if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
      throw InputError("cannot write to standard output");
    return static_cast<int>(outcome);
  } catch (const std::exception& error) {
    Terminal(true).print("optcheck: " + printable(error.what()) + '\n');
    return static_cast<int>(ExitCode::bad_input);
  }
}

}  // namespace optcheck::cli
