#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

constexpr std::size_t longest_definition = 64 * 1024;

std::vector<std::string> Task::names() const {
  std::vector<std::string> all = aliases;
  all.insert(all.begin(), name);
  return all;
}

double Assignment::max_score() const {
  double total = 0;
  for (const Task& task : tasks) total += task.points;
  return total;
}

Assignment load_assignment(const std::string& name_or_folder) {
  const fs::path given = name_or_folder;
  const fs::path folder =
      given.filename() == "assignment.toml" ? fs::absolute(given).parent_path() : given;
  if (std::error_code ignored; fs::exists(folder / "assignment.toml", ignored)) {
    Assignment assignment = read_assignment(
        folder / "assignment.toml", fs::canonical(folder).filename(),
        [&](const std::string& name) { return read_text(folder / name, longest_definition); });
    assignment.folder = folder;
    return assignment;
  }
  std::vector<std::string> shipped;
  for (const auto& [path, contents] : embedded_files()) {
    if (path.starts_with("assignments/") && path.ends_with(".toml"))
      shipped.emplace_back(split(path, '/')[1]);
  }
  if (!contains(shipped, name_or_folder)) {
    throw InputError(fmt::format("'{}' is neither a folder with an assignment.toml nor one of {}{}",
                                 name_or_folder, fmt::join(shipped, ", "),
                                 did_you_mean(name_or_folder, shipped)));
  }
  return read_assignment(name_or_folder, name_or_folder, [&](const std::string& name) {
    return std::string(embedded_file("assignments/" + name_or_folder + '/' + name).value());
  });
}

}  // namespace optcheck::grading::detail
