#include "grading/results/folder.hpp"

#include <nlohmann/json.hpp>
#include <random>

#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

namespace {

/// One that Windows allows too.
std::string file_name_for(const Submission& submission) {
  std::string name = shortened(submission.student(), 150);
  if (!submission.people[0].id.empty()) name += '_' + shortened(submission.people[0].id, 40);
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char c) { return c < ' ' || std::strchr("/\\:*?\"<>|", c) != nullptr; }, '_');
  name = valid_utf8(name);
  return name.empty() || name[0] == '.' ? '_' + name : name;
}

}  // namespace

ResultsFolder::ResultsFolder(fs::path path, const std::vector<Submission>& submissions)
    : path_(std::move(path)) {
  std::error_code error;
  if (fs::create_directories(path_, error)) fs::permissions(path_, fs::perms::owner_all, error);
  if (error)
    throw InputError(
        fmt::format("cannot make the folder '{}': {}", path_.string(), error.message()));
  require_writable(path_ / "grades.json");
  std::set<std::string> taken;
  for (const Submission& submission : submissions) {
    std::string name = file_name_for(submission);
    for (int copy = 2; !taken.insert(lower_case(name)).second; ++copy)
      name = fmt::format("{} ({})", file_name_for(submission), copy);
    file_names_.push_back(name);
  }
}

std::uint64_t ResultsFolder::settle_seed(std::optional<std::uint64_t> given) const {
  const fs::path record = path_ / "run.json";
  if (!given && fs::exists(record)) {
    const Json json = parse_message(read_text(record, 4096));
    if (!json.contains("seed") || !json["seed"].is_number_unsigned()) {
      throw InputError(
          fmt::format("'{}' has lost its seed: give --seed, or another --out", record.string()));
    }
    return json["seed"];
  }
  const std::uint64_t seed = given.value_or(random_seed());
  write_file(record, dump({{"format", grading_format}, {"seed", seed}}, 2) + '\n');
  return seed;
}

std::optional<Marks> ResultsFolder::recall(std::size_t position,
                                           const std::string& fingerprint) const {
  const fs::path file = path_ / "marks" / (file_names_[position] + ".json");
  return fs::exists(file) ? restored_marks(read_bytes(file, 16 * megabyte), fingerprint)
                          : std::nullopt;
}

void ResultsFolder::keep(std::size_t position, std::string_view stored_marks,
                         const Assignment& assignment, const Grade& grade) const {
  fs::remove_all(path_ / "feedback" / pictures_of(position));
  std::map<std::size_t, std::string> pictures;
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    const std::string& picture = grade.marks.tasks[i].picture;
    if (picture.empty() || assignment.tasks[i].visibility == "hidden") continue;
    pictures[i] = pictures_of(position) / fmt::format("task-{}.svg", i + 1);
    write_new_file(path_ / "feedback" / pictures[i], picture);
  }
  write_new_file(path_ / "marks" / (file_names_[position] + ".json"), stored_marks);
  write_new_file(path_ / "feedback" / (file_names_[position] + ".txt"),
                 feedback_text(assignment, grade, pictures));
}

void ResultsFolder::forget(std::size_t position) const {
  fs::remove(path_ / "marks" / (file_names_[position] + ".json"));
  fs::remove(path_ / "feedback" / (file_names_[position] + ".txt"));
  fs::remove_all(path_ / "feedback" / pictures_of(position));
}

std::uint64_t random_seed() {
  std::random_device device;
  return std::uniform_int_distribution<std::uint64_t>(1, 1ULL << 53)(device);
}

}  // namespace optcheck::grading::detail
