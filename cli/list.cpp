#include "cli/commands.hpp"
#include "cli/loading.hpp"
#include "cli/output/ctest.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/table.hpp"

namespace optcheck::cli {

ExitCode list(const ListOptions& options) {
  const std::vector<std::string> patterns = detail::load_files(options.load, options.patterns);
  const auto& catalogue = properties::Catalogue::registered();
  const auto claims = catalogue.matching(patterns);
  const Terminal terminal =
      Destinations({options.json, options.markdown, options.errata, options.ctest, options.classes})
          .terminal();
  Destinations::write(options.ctest, [&] { return detail::ctest_script(claims); });
  Destinations::write(options.json, [&] { return list_json(catalogue, claims); });
  Destinations::write(options.markdown, [&] { return claims_markdown(catalogue, claims); });
  Destinations::write(options.errata, [&] { return errata_markdown(catalogue, claims); });
  Destinations::write(options.classes, detail::classes_markdown);
  if (options.json || options.markdown || options.errata || options.ctest || options.classes)
    return ExitCode::as_expected;

  terminal.print(
      table_by_topic(terminal, claims, [&](std::size_t i) { return printable(claims[i]->title); }));
  return ExitCode::as_expected;
}

}  // namespace optcheck::cli
