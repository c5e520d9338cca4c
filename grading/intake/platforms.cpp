#include "grading/intake/platforms.hpp"

#include <yaml-cpp/yaml.h>

#include <map>

namespace optcheck::grading::detail {

namespace {

bool is_number(std::string_view word) { return number_in<std::uint64_t>(word).has_value(); }

Submission uploaded_by(Person person, Platform platform, const fs::path& entry,
                       const fs::path& name) {
  return {{std::move(person)}, entry, {{entry, name}}, platform};
}

/// <name>[_LATE]_<userid>_<fileid>_<filename>. A file that is handed in again gains "-1".
std::optional<Submission> from_canvas(const fs::path& entry) {
  const std::string whole = entry.filename();
  const auto words = split(whole, '_');
  for (std::size_t i = 1; i + 2 < words.size() && !fs::is_directory(entry); ++i) {
    if (!is_number(words[i]) || !is_number(words[i + 1])) continue;
    const bool is_late = i > 1 && lower_case(words[i - 1]) == "late";
    const fs::path name = whole.substr(words[i + 2].data() - whole.data());
    std::string stem = name.stem();
    if (const std::size_t dash = stem.rfind('-');
        dash != std::string::npos && is_number(stem.substr(dash + 1)))
      stem.resize(dash);
    Submission submission =
        uploaded_by({whole.substr(0, words[is_late ? i - 1 : i].data() - whole.data() - 1),
                     std::string(words[i])},
                    Platform::canvas, entry, stem + name.extension().string());
    submission.is_late = is_late;
    return submission;
  }
  return std::nullopt;
}

/// <Full Name>_<participant id>_assignsubmission_<plugin>[_], as a folder or before a file's name.
std::optional<Submission> from_moodle(const fs::path& entry) {
  const std::string whole = entry.filename();
  constexpr std::string_view marker = "_assignsubmission_";
  const std::size_t end = whole.find(marker);
  const std::size_t start =
      end == std::string::npos || end == 0 ? std::string::npos : whole.rfind('_', end - 1);
  if (start == std::string::npos || !is_number(whole.substr(start + 1, end - start - 1)))
    return std::nullopt;
  const std::string name =
      fs::is_directory(entry) ? "" : whole.substr(whole.find('_', end + marker.size()) + 1);
  return uploaded_by({whole.substr(0, start), whole.substr(start + 1, end - start - 1)},
                     Platform::moodle, entry, name);
}

/// Ruby writes its keys with a colon in front.
YAML::Node member_of(const YAML::Node& map, const std::string& key) {
  if (!map.IsDefined() || !map.IsMap()) return {};
  if (map[key]) return map[key];
  return map[':' + key] ? map[':' + key] : YAML::Node();
}

std::vector<Submission> from_gradescope(const fs::path& metadata_file,
                                        const std::vector<fs::path>& entries) try {
  const YAML::Node metadata = YAML::Load(read_text(metadata_file, 32 * megabyte));
  const auto text_of = [](const YAML::Node& map, const char* key) {
    const YAML::Node node = member_of(map, key);
    return node.IsScalar() ? node.Scalar() : "";
  };
  std::vector<Submission> submissions;
  for (const fs::path& entry : entries) {
    if (!fs::is_directory(entry)) continue;
    Submission submission = uploaded_by({entry.filename()}, Platform::gradescope, entry, "");
    std::vector<Person> people;
    for (const YAML::Node& person :
         member_of(member_of(metadata, entry.filename()), "submitters")) {
      people.push_back({text_of(person, "name"), text_of(person, "sid"), text_of(person, "email")});
    }
    if (!people.empty()) submission.people = people;
    submissions.push_back(submission);
  }
  return submissions;
} catch (const YAML::Exception& error) {
  throw InputError(
      fmt::format("submission_metadata.yml, line {}: {}", error.mark.line + 1, error.msg));
}

}  // namespace

std::vector<Submission> platform_submissions(const std::vector<fs::path>& entries) {
  for (const fs::path& entry : entries) {
    if (entry.filename() == "submission_metadata.yml") return from_gradescope(entry, entries);
  }
  std::vector<Submission> submissions;
  std::map<std::string, std::size_t> position_of;
  std::vector<fs::path> strays;
  for (const fs::path& entry : entries) {
    std::optional<Submission> found = from_moodle(entry);
    if (!found) found = from_canvas(entry);
    if (!found) {
      if (is_worth_unpacking(entry) || fs::is_directory(entry)) strays.push_back(entry);
    } else if (const auto [known, is_new] =
                   position_of.try_emplace(found->people[0].id, submissions.size());
               is_new) {
      submissions.push_back(*found);
    } else {
      // Canvas numbers the files as they come, so the newest of two with one name goes first.
      Submission& own = submissions[known->second];
      own.uploads.insert(own.uploads.begin(), found->uploads[0]);
      own.is_late = own.is_late || found->is_late;
    }
  }
  if (strays.size() >= submissions.size()) return {};  // Some name fits the pattern by chance.
  for (const fs::path& stray : strays) {
    submissions.push_back(uploaded_by({stray.stem()}, Platform::none, stray,
                                      fs::is_directory(stray) ? "" : stray.filename()));
  }
  return submissions;
}

}  // namespace optcheck::grading::detail
