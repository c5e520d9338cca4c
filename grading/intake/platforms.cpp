#include "grading/intake/platforms.hpp"

#include <yaml-cpp/yaml.h>

#include <map>

#include "grading/intake/canvas.hpp"

namespace optcheck::grading::detail {

namespace {

bool is_number(std::string_view word) { return number_in<std::uint64_t>(word).has_value(); }

Submission uploaded_by(Person person, Platform platform, const fs::path& entry,
                       const fs::path& name) {
  return {{std::move(person)}, entry, {{entry, name}}, platform};
}

/// NAME_ID_assignsubmission_PLUGIN[_], as a folder or before a file's name. The name and the id are
/// a participant's, or a group's.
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
  Submission submission =
      uploaded_by({whole.substr(0, start), whole.substr(start + 1, end - start - 1)},
                  Platform::moodle, entry, name);
  submission.is_online_text = whole.substr(end + marker.size()).starts_with("onlinetext");
  return submission;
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

/// Puts together the uploads that have one name and id, and orders the people by their entries.
std::vector<Submission> by_person(const std::vector<Submission>& uploads) {
  std::map<std::pair<std::string, std::string>, Submission> merged;
  for (const Submission& upload : uploads) {
    const Person& person = upload.people[0];
    const bool has_unique_id = upload.platform == Platform::canvas && upload.doubt.empty();
    const auto [known, is_new] =
        merged.try_emplace({has_unique_id ? "" : person.name, person.id}, upload);
    if (is_new) continue;
    Submission& own = known->second;
    own.uploads.insert(own.uploads.end(), upload.uploads.begin(), upload.uploads.end());
    own.path = std::min(own.path, upload.path);
    own.is_late = own.is_late || upload.is_late;
    own.is_online_text = own.is_online_text && upload.is_online_text;
  }
  std::vector<Submission> submissions;
  submissions.reserve(merged.size());
  for (auto& [person, submission] : merged) submissions.push_back(std::move(submission));
  std::sort(submissions.begin(), submissions.end(),
            [](const Submission& a, const Submission& b) { return a.path < b.path; });
  return submissions;
}

}  // namespace

std::vector<Submission> platform_submissions(const std::vector<fs::path>& entries,
                                             const std::set<std::string>& canvas_ids) {
  for (const fs::path& entry : entries) {
    if (entry.filename() == "submission_metadata.yml") return from_gradescope(entry, entries);
  }
  std::vector<Submission> uploads;
  std::vector<fs::path> strays;
  for (const fs::path& entry : entries) {
    std::optional<Submission> found = from_moodle(entry);
    if (found) uploads.push_back(std::move(*found));
    if (!found) strays.push_back(entry);
  }
  for (Submission& found : canvas_uploads(strays, canvas_ids)) {
    std::erase(strays, found.uploads[0].path);
    uploads.push_back(std::move(found));
  }
  std::erase_if(strays, [](const fs::path& entry) {
    return !is_worth_unpacking(entry) && !fs::is_directory(entry);
  });
  std::vector<Submission> submissions = by_person(uploads);
  if (strays.size() >= submissions.size()) return {};  // Some name fits the pattern by chance.
  for (const fs::path& stray : strays) {
    submissions.push_back(uploaded_by({stray.stem()}, Platform::none, stray,
                                      fs::is_directory(stray) ? "" : stray.filename()));
  }
  return submissions;
}

}  // namespace optcheck::grading::detail
