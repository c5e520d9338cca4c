#include "grading/intake/notebook.hpp"

#include <nlohmann/json.hpp>

#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

namespace {

using Cell = Json;

/// Version 3 keeps them in worksheets.
std::vector<Cell> cells_of(const Json& notebook) {
  if (!notebook.contains("worksheets")) return notebook.at("cells");
  std::vector<Cell> cells;
  for (const auto& sheet : notebook.at("worksheets"))
    cells.insert(cells.end(), sheet.at("cells").begin(), sheet.at("cells").end());
  return cells;
}

std::string source_of(const Cell& cell) {
  std::string source;
  for (const auto& part : cell.value(cell.contains("input") ? "input" : "source", Cell()))
    source += replaced(part.get<std::string>(), "\r", "");
  return source + '\n';
}

void add_if_written(std::map<fs::path, std::string>& written, std::string_view source) {
  source = trimmed(source);
  const std::string_view magic = source.substr(0, source.find('\n'));
  if (!magic.starts_with("%%writefile ") && !magic.starts_with("%%file ")) return;
  std::string_view name = trimmed(magic.substr(magic.find(' ')));
  const bool appends = name.starts_with("-a ") || name.starts_with("--append ");
  if (appends) name = trimmed(name.substr(name.find(' ')));
  std::string& text = written[fs::path(replaced(replaced(name, "\"", ""), "'", "")).filename()];
  if (!appends) text.clear();
  text.append(source.substr(std::min(magic.size() + 1, source.size()))) += '\n';
}

}  // namespace

Notebook::Notebook(std::string_view text) try {
  const Json json = parse_json_without(text, 200, {"outputs", "attachments"});
  int number = 0;
  for (const Cell& cell : cells_of(json)) {
    ++number;
    if (cell.at("cell_type") != "code") continue;
    const std::string source = source_of(cell);
    code += fmt::format("{}{}\n{}", cell_marker, number, source);
    add_if_written(written, source);
  }
  without_outputs = dump(json);
} catch (const Json::exception& error) {
  throw InputError("it is not a Jupyter notebook: " + shortened(error.what(), 200));
}

}  // namespace optcheck::grading::detail
