#include "grading/intake/canvas.hpp"

#include <map>

// Canvas names an entry in one of these ways (its lib/content_zipper.rb):
//   NAME[_LATE]_USER_FILE_FILENAME    NAME[_LATE]_USER_text.html    NAME[_LATE]_USER_link.html
//   [LATE_]anon_CODE_FILE_FILENAME, and likewise with text.html and link.html
// A group's NAME may end in a number and a FILENAME may begin with one, so some read in two ways.

namespace optcheck::grading::detail {

namespace {

struct Reading {
  Person person;
  bool is_late;
  std::uint64_t file_id;  ///< 0 for a text or a link.
  std::string file_name;
  bool is_anonymous = false;
};

struct Entry {
  fs::path path;
  std::vector<Reading> readings;  ///< The one with the shorter NAME first.
};

std::uint64_t number(std::string_view word) { return number_in<std::uint64_t>(word).value_or(0); }

std::vector<Reading> readings_of(const std::string& whole, const std::set<std::string>& known_ids) {
  const auto words = split(whole, '_');
  const auto offset = [&](std::size_t word) { return words[word].data() - whole.data(); };
  std::vector<Reading> readings;
  for (std::size_t i = 1; i + 1 < words.size() && readings.size() < 2; ++i) {
    const std::string id(words[i]);
    const bool is_anonymous = words[i - 1] == "anon" &&
                              (i == 1 || (i == 2 && words[0] == "LATE")) && id.size() == 5 &&
                              !known_ids.contains(id);
    const bool is_page =
        i + 2 == words.size() && contains(split("text.html link.html", ' '), words[i + 1]);
    const bool is_file = i + 2 < words.size() && number(words[i + 1]) > 0;
    if ((!is_anonymous && number(id) == 0) || (!is_page && !is_file)) {
      if (!readings.empty()) break;
      continue;
    }
    const std::string file_name = whole.substr(offset(is_page ? i + 1 : i + 2));
    if (is_anonymous) return {{{"anon_" + id, id}, i == 2, number(words[i + 1]), file_name, true}};
    const bool is_late = i > 1 && lower_case(words[i - 1]) == "late";
    readings.push_back({{whole.substr(0, offset(is_late ? i - 1 : i) - 1), id},
                        is_late,
                        number(words[i + 1]),
                        file_name});
    if (is_late) break;
  }
  return readings;
}

/// Keeps the one reading of each entry that the roster or the rest of the download speaks for.
void settle(std::vector<Entry>& entries, const std::set<std::string>& known_ids) {
  std::map<std::string, std::set<std::string>> names_of_id;
  std::map<std::string, std::set<std::string>> ids_of_name;
  std::map<std::uint64_t, int> uses_of_file;
  std::set<std::pair<std::string, std::string>> certain;
  for (const auto& [path, readings] : entries) {
    for (const Reading& reading : readings) {
      names_of_id[reading.person.id].insert(reading.person.name);
      if (readings.size() == 1) certain.emplace(reading.person.name, reading.person.id);
      if (readings.size() > 1) ids_of_name[reading.person.name].insert(reading.person.id);
      ++uses_of_file[reading.file_id];
    }
  }
  const std::vector<std::function<bool(const Reading&)>> evidence{
      [&](const Reading& one) { return known_ids.contains(one.person.id); },
      [&](const Reading& one) {
        return certain.contains({one.person.name, one.person.id});
      },
      [&](const Reading& one) { return names_of_id[one.person.id].size() == 1; },
      [&](const Reading& one) { return one.file_id == 0 || uses_of_file[one.file_id] == 1; },
      // Groups and homework have small numbers, and Canvas's own are large.
      [](const Reading& one) {
        return number(one.person.id) >= 100 && (one.file_id == 0 || one.file_id >= 100);
      },
      [&](const Reading& one) { return ids_of_name[one.person.name].size() == 1; }};
  for (auto& [path, readings] : entries) {
    for (const auto& speaks_for : evidence) {
      if (readings.size() == 2 && speaks_for(readings[0]) != speaks_for(readings[1]))
        readings.erase(readings.begin() + (speaks_for(readings[0]) ? 1 : 0));
    }
  }
}

/// A file that is handed in again gains "-1" to "-7", and after that a UUID.
fs::path without_repeat_suffix(const fs::path& name) {
  constexpr std::string_view uuid = "-xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  std::string stem = name.stem();
  const auto fits = [](char pattern, unsigned char c) {
    return pattern == '-' ? c == '-' : std::isxdigit(c) != 0;
  };
  if (stem.size() > uuid.size() && std::equal(uuid.rbegin(), uuid.rend(), stem.rbegin(), fits)) {
    stem.resize(stem.size() - uuid.size());
  } else if (const std::size_t dash = stem.rfind('-');
             dash != std::string::npos && dash > 0 && number(stem.substr(dash + 1)) > 0) {
    stem.resize(dash);
  }
  return stem + name.extension().string();
}

Submission submission_of(const Entry& entry) {
  const Reading& reading = entry.readings[0];
  const fs::path name = without_repeat_suffix(reading.file_name);
  Submission submission{
      {reading.person}, entry.path, {{entry.path, name}}, Platform::canvas, reading.is_late};
  submission.is_online_text = reading.file_id == 0;
  if (submission.is_online_text) submission.uploads[0].name = "online entry.html";
  if (name != reading.file_name && !is_worth_unpacking(name))  // It may be "data-1.csv" by right.
    submission.uploads.push_back({entry.path, reading.file_name});
  if (reading.is_anonymous) submission.doubt = "it is anonymous, so enter its mark in SpeedGrader";
  if (entry.readings.size() > 1) {
    submission.doubt =
        fmt::format("'{}' may be from the user {} or {}, which --roster would settle",
                    entry.path.filename().string(), reading.person.id, entry.readings[1].person.id);
  }
  return submission;
}

}  // namespace

std::vector<Submission> canvas_uploads(const std::vector<fs::path>& entries,
                                       const std::set<std::string>& known_ids) {
  std::vector<Entry> read;
  for (const fs::path& path : entries) {
    Entry entry{path, readings_of(path.filename(), known_ids)};
    if (!entry.readings.empty() && !fs::is_directory(path)) read.push_back(std::move(entry));
  }
  settle(read, known_ids);
  std::stable_sort(read.begin(), read.end(), [](const Entry& a, const Entry& b) {
    return a.readings[0].file_id > b.readings[0].file_id;
  });
  std::vector<Submission> uploads(read.size());
  std::transform(read.begin(), read.end(), uploads.begin(), submission_of);
  return uploads;
}

}  // namespace optcheck::grading::detail
