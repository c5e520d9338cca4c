#include "cli/output/pictures.hpp"

#include <fmt/format.h>

#include "cli/output/destinations.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/watchdog.hpp"
#include "properties/pictures/picture.hpp"

namespace optcheck::cli::detail {

void write_picture(const std::string& path, const properties::Claim& claim,
                   const std::optional<properties::Example>& example, const std::string& caption,
                   const Terminal& terminal) {
  namespace pd = properties::detail;
  std::string svg;
  pd::in_processes(
      1, 1,
      [&](std::size_t /*only*/) {
        pd::watch_for_hang(std::chrono::minutes(2));
        return '\n' + (example ? pd::pictures::picture_of(claim, *example, caption) : "");
      },
      [&](std::size_t /*only*/, const pd::Ending& ending) {
        if (ending.returned()) svg = ending.output.substr(1);
      });
  if (svg.empty())
    return terminal.print(
        printable(fmt::format("There is no instance to draw, so {} was not written.\n", path)));
  Destinations::write(path, [&] { return svg; });
}

}  // namespace optcheck::cli::detail
