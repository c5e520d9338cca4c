#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/loading.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/documents.hpp"
#include "cli/output/findings.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/json.hpp"
#include "properties/io/text_file.hpp"

namespace optcheck::cli {

namespace {

constexpr std::size_t largest_counterexample = 16 << 20;

ExitCode replay_text(const std::string& text, const ReplayOptions& options,
                     const Terminal& terminal) {
  const properties::Example stored = properties::read_example(text);
  const properties::Claim claim = detail::claim_behind(stored);
  properties::Settings settings;
  settings.digits = options.digits.value_or(stored.digits > 0 ? stored.digits : settings.digits);
  const properties::Result result = properties::replay(claim, stored.data, settings);

  terminal.print(fmt::format(
      "{} at {} digits: {}.\n",
      terminal.styled(style_of(result),
                      claim.recipe.empty() ? claim.id : claim.title + ": " + claim.statement),
      settings.digits, result.tightest ? "it holds on this instance" : verdict_sentence(result)));
  terminal.print(result.tightest ? worked_example("Instance", *result.tightest) : evidence(result));
  Destinations::write(options.json, [&] { return result_json(claim, result, settings); });
  return exit_code({&result, 1});
}

}  // namespace

ExitCode replay(const ReplayOptions& options) {
  detail::load_files(options.load);
  const Terminal terminal = Destinations({options.json}, {options.file}).terminal();
  const std::string bytes = properties::detail::read_bytes(options.file, largest_counterexample);
  try {
    return replay_text(properties::detail::decode_text(bytes), options, terminal);
  } catch (const properties::InputError& error) {
    throw properties::InputError(
        fmt::format("{}: {}", options.file == "-" ? "standard input" : options.file, error.what()));
  }
}

}  // namespace optcheck::cli
