#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr std::size_t longest_definition = 64 * 1024;

Assignment assignment_in(const fs::path& path) {
  AssignmentFolder folder{
      fs::canonical(path).filename(), path / "", {}, [&](const std::string& name) {
        return read_text(path / name, name == "assignment.toml" || name == "adapter.py"
                                          ? longest_definition
                                          : megabyte);
      }};
  std::error_code unlisted;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, unlisted))
    folder.file_names.push_back(entry.path().filename());
  std::sort(folder.file_names.begin(), folder.file_names.end());
  Assignment assignment = read_assignment(folder);
  assignment.folder = path;
  return assignment;
}

}  // namespace

std::vector<std::string> Task::names() const {
  std::vector<std::string> all = aliases;
  all.insert(all.begin(), uses[0]);
  return all;
}

double Assignment::max_score() const {
  double total = 0;
  for (const Task& task : tasks) total += task.points;
  return total;
}

bool Assignment::has_homework() const {
  return std::any_of(tasks.begin(), tasks.end(), [](const Task& task) { return !task.kind; });
}

bool Assignment::has_code() const {
  return std::any_of(tasks.begin(), tasks.end(), [](const Task& task) { return !task.homework; });
}

Assignment load_assignment(const std::string& name_or_folder) {
  const fs::path given = name_or_folder;
  const fs::path path =
      given.filename() == "assignment.toml" ? fs::absolute(given).parent_path() : given;
  if (std::error_code ignored; fs::exists(path / "assignment.toml", ignored))
    return assignment_in(path);

  const std::string prefix = "assignments/" + name_or_folder + '/';
  AssignmentFolder folder{name_or_folder, name_or_folder + '/', {}, [&](const std::string& name) {
                            return std::string(embedded_file(prefix + name).value());
                          }};
  std::vector<std::string> shipped;
  for (const auto& [file, contents] : embedded_files()) {
    if (file.starts_with("assignments/") && file.ends_with(".toml"))
      shipped.emplace_back(split(file, '/')[1]);
    if (file.starts_with(prefix)) folder.file_names.emplace_back(file.substr(prefix.size()));
  }
  if (!contains(shipped, name_or_folder)) {
    throw InputError(fmt::format("'{}' is neither a folder with an assignment.toml nor one of {}{}",
                                 name_or_folder, fmt::join(shipped, ", "),
                                 did_you_mean(name_or_folder, shipped)));
  }
  return read_assignment(folder);
}

}  // namespace optcheck::grading::detail
