#include "grading/intake/roster.hpp"

#include <csv.h>

#include "properties/io/unicode.hpp"

namespace optcheck::grading::detail {

namespace {

using Column = Roster::Column;
using Table = std::vector<std::vector<std::string>>;

Table parse_csv(std::string_view text, char delimiter) {
  csv_parser parser{};
  csv_init(&parser, 0);
  csv_set_delim(&parser, delimiter);
  Table table(1);
  const auto on_cell = [](void* cell, std::size_t size, void* rows) {
    static_cast<Table*>(rows)->back().emplace_back(trimmed({static_cast<const char*>(cell), size}));
  };
  const auto on_row = [](int /*ending*/, void* rows) { static_cast<Table*>(rows)->emplace_back(); };
  csv_parse(&parser, text.data(), text.size(), on_cell, on_row, &table);
  csv_fini(&parser, on_cell, on_row, &table);
  csv_free(&parser);
  return table;
}

std::optional<Column> column_headed(std::string_view heading) {
  static const std::vector<std::pair<Column, std::string_view>> headings{
      {Column::name, "student|name|full name|fullname|полное имя|фио"},
      {Column::first_name, "first name|firstname|имя"},
      {Column::last_name, "last name|lastname|surname|фамилия"},
      {Column::email, "email|e-mail|email address|адрес электронной почты"},
      {Column::username, "username|логин"},
      {Column::id_number, "id number|idnumber|индивидуальный номер"},
      {Column::participant, "identifier|participant|participant id|идентификатор"},
      {Column::canvas_id, "id"},
      {Column::sis_user_id, "sis user id|sid"},
      {Column::sis_login_id, "sis login id"},
      {Column::section, "section"},
      {Column::group, "group|groups|группа|группы"},
      {Column::grade, "grade|оценка"},
      {Column::maximum_grade, "maximum grade|максимальная оценка"},
      {Column::grade_modified, "last modified (grade)|последнее изменение (оценка)"},
      {Column::comments, "feedback comments|отзыв в виде комментария|отзыв в виде комментариев"}};
  const std::string plain = folded(heading);
  for (const auto& [column, names] : headings) {
    if (contains(split(names, '|'), plain)) return column;
  }
  return std::nullopt;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string plain = case_folded(text);
  for (const auto& [from, to] : {std::pair("ё", "е"), std::pair(",", " "), std::pair("_", " ")})
    plain = replaced(plain, from, to);
  plain = replaced(plain, "’", "");
  std::erase_if(plain, [](char c) {
    return std::string_view("&<>\"`|':\\/").find(c) != std::string_view::npos;
  });
  auto words = split(plain, ' ');
  std::erase(words, "");
  return fmt::format("{}", fmt::join(words, " "));
}

Roster::Roster(const std::string& path) {
  const std::string text = read_text(path, 16 * megabyte);
  // The header is the line near the top, under the delimiter, that has the most known headings.
  Table table;
  std::ptrdiff_t most_known = 1;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    const Table candidate = parse_csv(text, delimiter);
    for (std::size_t line = 0; line < std::min<std::size_t>(candidate.size(), 10); ++line) {
      const auto known =
          std::count_if(candidate[line].begin(), candidate[line].end(), column_headed);
      if (known <= most_known) continue;
      most_known = known;
      table.assign(candidate.begin() + line, candidate.end());
    }
  }
  const auto identifies = [](const std::string& heading) {
    return column_headed(heading).value_or(Column::section) < Column::section;
  };
  if (table.empty() || std::none_of(table[0].begin(), table[0].end(), identifies)) {
    throw InputError(fmt::format(
        "the roster '{}' needs a header with a column that names the students (Student, Full name, "
        "or First name and Last name) and one that the platform matches on (ID, Email address, "
        "Username or ID number)",
        path));
  }
  headings_ = table[0];
  std::transform(headings_.begin(), headings_.end(), std::back_inserter(columns_), column_headed);
  for (const std::vector<std::string>& cells : std::span(table).subspan(1)) {
    Row row{{}, cells};
    row.cells.resize(headings_.size());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i] && !row.cells[i].empty()) row.known.emplace(*columns_[i], row.cells[i]);
    }
    if (has(Column::canvas_id) && row.known.size() == 1 && rows_.empty() &&
        row.known.begin()->first <= Column::last_name) {
      points_possible_ = row.cells;
      continue;
    }
    if (row.known.empty()) continue;
    row.known.emplace(Column::name,
                      trimmed(row[Column::first_name] + ' ' + row[Column::last_name]));
    if (std::none_of(rows_.begin(), rows_.end(),
                     [&](const Row& other) { return other.known == row.known; }))
      rows_.push_back(std::move(row));
  }
}

std::string Roster::Row::label() const {
  std::string name = (*this)[Column::name];
  for (const Column column : {Column::email, Column::participant, Column::canvas_id,
                              Column::username, Column::id_number}) {
    if (known.contains(column))
      return name.empty() ? known.at(column) : fmt::format("{} ({})", name, known.at(column));
  }
  return name;
}

bool Roster::is_singled_out(const Row& row, Column column) const {
  const auto has_the_same = [&](const Row& other) { return other[column] == row[column]; };
  return !row[column].empty() && std::count_if(rows_.begin(), rows_.end(), has_the_same) == 1;
}

std::vector<std::size_t> Roster::columns_for(const Assignment& assignment) const {
  std::vector<std::size_t> positions;
  for (const std::string& wanted : {assignment.name, assignment.title}) {
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      const std::string_view heading = headings_[i];
      const std::size_t open = heading.rfind(" (");
      if (open != std::string_view::npos && heading.ends_with(')') &&
          number_in<std::uint64_t>(heading.substr(open + 2, heading.size() - open - 3)) &&
          folded(heading.substr(0, open)) == folded(wanted))
        positions.push_back(i);
    }
    if (!positions.empty()) break;
  }
  return positions;
}

}  // namespace optcheck::grading::detail
