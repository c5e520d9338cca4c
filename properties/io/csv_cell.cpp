#include "properties/io/csv_cell.hpp"

#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

std::string quoted_cell(const std::string& text) {
  const std::string cell = valid_utf8(text);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos
             ? cell
             : '"' + replaced(cell, "\"", "\"\"") + '"';
}

/// A spreadsheet takes a cell that begins with one of these for a formula. Moodle writes "-" for no
/// date.
std::string csv_cell(const std::string& text) {
  if (text == "-") return text;
  const bool is_formula =
      trimmed(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  return quoted_cell(is_formula ? '\'' + text : text);
}

}  // namespace optcheck::properties::detail
