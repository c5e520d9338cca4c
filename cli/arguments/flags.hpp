#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli::detail {

/// CLI11 would read "010" as octal and wrap "-1" round; this takes decimal digits and nothing else.
template <class Target, class Whole>
void add_whole(CLI::App& command, const std::string& flag, Target& target, Whole lowest,
               Whole highest, const std::string& help) {
  const auto read = [&target, flag, lowest, highest](const std::string& text) {
    const auto value = properties::detail::number_in<Whole>(text);
    if (!value || *value < lowest || *value > highest) {
      throw properties::InputError(fmt::format(
          "{} is '{}', but it must be a whole number from {} to {}", flag, text, lowest, highest));
    }
    target = *value;
  };
  command.add_option_function<std::string>(flag, read, help)->type_name("N");
}

inline void add_text(CLI::App& command, const std::string& flag, std::optional<std::string>& target,
                     const char* type, const std::string& help) {
  const auto read = [&target](const std::string& text) { target = text; };
  command.add_option_function<std::string>(flag, read, help)->type_name(type);
}

inline void add_output(CLI::App& command, const std::string& flag,
                       std::optional<std::string>& target, const std::string& what) {
  add_text(command, flag, target, "FILE",
           "Write " + what + " to FILE, or to standard output for -");
}

template <class Options>
void add_latex(CLI::App& command, Options& options, const std::string& what) {
  add_output(command, "--latex", options.latex, what + " as LaTeX");
  command.add_flag("--beamer", options.beamer, "Make that slides, and not an article")
      ->needs("--latex");
}

inline void add_digits(CLI::App& command, std::optional<int>& target,
                       const std::string& by_default) {
  add_whole(command, "--digits", target, properties::least_digits, properties::most_digits,
            "Decimal digits of high precision, from 30 to 1000 (" + by_default + ")");
}

inline void add_seed(CLI::App& command, std::optional<std::uint64_t>& seed,
                     const std::string& help) {
  add_whole(command, "--seed", seed, std::uint64_t{0}, UINT64_MAX, help);
}

inline void add_jobs(CLI::App& command, int& jobs, const std::string& what) {
  add_whole(command, "--jobs", jobs, 1, 512, what + " at once (one a processor)");
}

/// A flag that may be given many times, with one value each.
inline void add_repeated(CLI::App& command, const std::string& flag,
                         std::vector<std::string>& target, const char* type,
                         const std::string& help) {
  command.add_option(flag, target, help)->type_name(type)->allow_extra_args(false);
}

inline void add_load(CLI::App& command, std::vector<std::string>& paths) {
  add_repeated(command, "--load", paths, "FILE",
               "Take in the methods and claims of a theorem file, or of a folder of them");
}

inline void add_sampling(CLI::App& command, Sampling& sampling, int effort) {
  add_seed(command, sampling.seed, "The same seed gives the same results (1)");
  add_whole(command, "--cases", sampling.cases, 1, 100'000'000, "Random cases a claim (1000)");
  add_digits(command, sampling.digits, "50");
  add_whole(command, "--effort", sampling.effort, 0, 1000,
            fmt::format("How long to search for the worst case; 0 for not at all ({})", effort));
}

inline void add_timeout(CLI::App& command, int& seconds) {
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

void add_checking_commands(CLI::App& app, ExitCode& outcome);
void add_proving_commands(CLI::App& app, ExitCode& outcome);
void add_teaching_commands(CLI::App& app, ExitCode& outcome);

}  // namespace optcheck::cli::detail
