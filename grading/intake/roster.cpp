#include "grading/intake/roster.hpp"

#include <csv.h>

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

/// In lower case, Cyrillic too, with ё as е and single spaces for punctuation.
std::string folded(std::string_view text) {
  std::string plain = lower_case(text);
  for (const auto& [from, to] :
       std::initializer_list<std::pair<const char*, const char*>>{{"\u0438\u0306", "й"},
                                                                  {"\u0418\u0306", "й"},
                                                                  {"\u0308", ""},
                                                                  {"ё", "е"},
                                                                  {"Ё", "е"},
                                                                  {"\u00a0", " "},
                                                                  {",", " "},
                                                                  {"_", " "}}) {
    plain = replaced(plain, from, to);
  }
  for (std::size_t i = 0; i + 1 < plain.size(); ++i) {
    const int letter = static_cast<unsigned char>(plain[i + 1]) - 0x90;  // From А.
    if (plain[i] != '\xD0' || letter < 0 || letter >= 32) continue;
    plain[i] = letter < 16 ? '\xD0' : '\xD1';
    plain[i + 1] = static_cast<char>(letter < 16 ? 0xB0 + letter : 0x70 + letter);
  }
  auto words = split(plain, ' ');
  std::erase(words, "");
  return fmt::format("{}", fmt::join(words, " "));
}

/// Platforms differ in whether the family name comes first.
std::multiset<std::string> words_of_name(std::string_view name) {
  const std::string plain = folded(name);
  const auto words = split(plain, ' ');
  return {words.begin(), words.end()};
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
      {Column::section, "section"}};
  const std::string plain = folded(heading);
  for (const auto& [column, names] : headings) {
    if (contains(split(names, '|'), plain)) return column;
  }
  return std::nullopt;
}

std::string cell_of(const Roster::Row& row, Column column) {
  return row.contains(column) ? row.at(column) : "";
}

}  // namespace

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
  if (table.empty()) {
    throw InputError(fmt::format(
        "the roster '{}' needs a header with a column that names the students (Student, Full name, "
        "or First name and Last name) and one that the platform matches on (ID, Email address, "
        "Username or ID number)",
        path));
  }
  headings_ = table[0];
  std::transform(headings_.begin(), headings_.end(), std::back_inserter(columns_), column_headed);
  for (const std::vector<std::string>& cells : std::span(table).subspan(1)) {
    Row row;
    for (std::size_t i = 0; i < std::min(cells.size(), columns_.size()); ++i) {
      if (columns_[i] && !cells[i].empty()) row.emplace(*columns_[i], cells[i]);
    }
    if (row.empty()) continue;
    row.emplace(Column::name,
                trimmed(cell_of(row, Column::first_name) + ' ' + cell_of(row, Column::last_name)));
    if (!contains(rows_, row)) rows_.push_back(row);
  }
}

const Roster::Row* Roster::find(const Person& person, Platform platform) const {
  std::vector<const Row*> matches;
  const auto match = [&](Column column, const std::function<bool(const std::string&)>& fits) {
    for (const Row& row : rows_) {
      if (row.contains(column) && fits(row.at(column))) matches.push_back(&row);
    }
    return !matches.empty();
  };
  const auto equals = [](const std::string& wanted) {
    return [wanted](const std::string& cell) { return lower_case(cell) == lower_case(wanted); };
  };
  const auto name = words_of_name(person.name);
  if (platform == Platform::canvas && has(Column::canvas_id)) {
    match(Column::canvas_id, equals(person.id));
  } else if (platform == Platform::moodle && has(Column::participant)) {
    match(Column::participant, [&](const std::string& cell) {
      return cell.substr(cell.find_last_not_of("0123456789") + 1) == person.id;
    });
  } else if (!match(Column::email, equals(person.email)) &&
             !(platform == Platform::gradescope && match(Column::sis_user_id, equals(person.id))) &&
             !match(Column::name,
                    [&](const std::string& cell) { return words_of_name(cell) == name; }) &&
             !match(Column::username, equals(person.name))) {
    match(Column::sis_login_id, equals(person.name));
  }
  return matches.size() == 1 ? matches[0] : nullptr;
}

std::string Roster::heading_for(const Assignment& assignment) const {
  for (const std::string& heading : headings_) {
    if (heading.starts_with(assignment.name + " (") || heading.starts_with(assignment.title + " ("))
      return heading;
  }
  return assignment.name;
}

}  // namespace optcheck::grading::detail
