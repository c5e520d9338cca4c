#include "grading/intake/sources.hpp"

#include <nlohmann/json.hpp>

#include "grading/intake/archive.hpp"
#include "grading/intake/cpp_text.hpp"
#include "properties/io/json.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr std::size_t most_files = 1000;
constexpr int deepest_zip = 3;

std::string extension_of(const fs::path& path) { return lower_case(path.extension().string()); }

bool is_header(const fs::path& path) {
  return contains(std::array{".h", ".hh", ".hpp"}, extension_of(path));
}

std::optional<Language> language_of(const fs::path& path) {
  if (contains(std::array{".py", ".ipynb"}, extension_of(path))) return Language::python;
  if (is_header(path) || contains(std::array{".cpp", ".cc", ".cxx"}, extension_of(path)))
    return Language::cpp;
  return std::nullopt;
}

/// A stray byte is nearly always in a comment, and no reason to refuse the file.
std::string decode_code(const std::string& bytes) try {
  return decode_text(bytes);
} catch (const InputError&) {
  return decode_text(replaced(bytes, "\x98", "?"));  // The one byte that Windows-1251 lacks.
}

std::string code_cells(std::string_view notebook) {
  using Plain = nlohmann::json;
  const auto without_outputs = [](int depth, Plain::parse_event_t event, const Plain& parsed) {
    if (depth > 200) throw InputError("it is nested over 200 deep");
    return event != Plain::parse_event_t::key || parsed != "outputs";
  };
  std::string code;
  try {
    const Plain json = Plain::parse(notebook, without_outputs);
    int number = 0;
    for (const Plain& cell : json.at("cells")) {
      ++number;
      if (cell.at("cell_type") != "code") continue;
      code += fmt::format("# optcheck: cell {}\n", number);
      for (const Plain& part : cell.value("source", Plain()))
        code += replaced(part.get<std::string>(), "\r", "");
      code += '\n';
    }
  } catch (const Plain::exception& error) {
    throw InputError("it is not a Jupyter notebook: " + shortened(error.what(), 200));
  }
  return code;
}

class Collector {
 public:
  Collector(Sources& sources, const Assignment& assignment, fs::path scratch)
      : sources_(sources), assignment_(assignment), scratch_(std::move(scratch)) {}

  void add(const fs::path& path, const fs::path& name, int zips_entered) {
    if (fs::is_directory(path)) {
      for (const fs::path& entry : entries_of(path))
        add(entry, name / entry.filename(), zips_entered);
    } else if (is_zip(name) && zips_entered < deepest_zip) {
      add_zip(path, name, zips_entered);
    } else if (const auto language = language_of(name)) {
      add_file(path, name, *language);
    }
  }

 private:
  void add_zip(const fs::path& path, const fs::path& name, int zips_entered) {
    if (++zips_ > 20) throw Fault(Status::error, "It holds more than the limit of 20 zips.");
    const ScratchFolder unpacked(scratch_);
    try {
      unpack_zip(path, unpacked.path(), largest_submission);
    } catch (const Fault& fault) {
      sources_.unread.emplace_back(fault.what());
      return;
    }
    add(unpacked.path(), name.parent_path(), zips_entered + 1);
  }

  void add_file(const fs::path& path, fs::path name, Language language) {
    if (!contains(assignment_.languages, language)) {
      sources_.unread.push_back(name.string() +
                                " is not in a language that this assignment takes.");
      return;
    }
    name = replaced(replaced(name.replace_extension(extension_of(name)).string(), "\"", "_"), "\n",
                    "_");
    if (std::any_of(sources_.files.begin(), sources_.files.end(),
                    [&](const SourceFile& file) { return file.name == name; })) {
      name = fmt::format("copy {}", sources_.files.size()) / name;
    }
    std::string text;
    try {
      if (fs::file_size(path) > largest_file)
        throw InputError(
            fmt::format("it is larger than the limit of {} MB", largest_file / megabyte));
      text = decode_code(read_bytes(path, largest_file));
      bytes_ += text.size();
      if (name.extension() == ".ipynb") text = code_cells(text);
      if (text.size() > megabyte) throw InputError("it has more than the limit of 1 MB of code");
      sources_.files.push_back({name, language, std::move(text)});
    } catch (const InputError& error) {
      sources_.unread.push_back(fmt::format("{} cannot be read: {}.", name.string(), error.what()));
    }
    if (bytes_ > largest_submission || sources_.files.size() > most_files) {
      throw Fault(Status::error, fmt::format("It is past the limit of {} MB in {} files of code.",
                                             largest_submission / megabyte, most_files));
    }
  }

  Sources& sources_;
  const Assignment& assignment_;
  fs::path scratch_;
  std::size_t bytes_ = 0;
  int zips_ = 0;
};

/// The less the better: finished tasks count first, so a starter that was left in comes last.
auto rank_of(const SourceFile& file, const Assignment& assignment) {
  const auto defined = std::ssize(file.tasks_defined(assignment));
  std::ptrdiff_t stubs = 0;
  for (const std::string_view line : split(file.text, '\n')) {
    stubs += trimmed(line).starts_with("raise NotImplementedError") ||
                     line.find("\"not implemented\"") != std::string_view::npos
                 ? 1
                 : 0;
  }
  const fs::path name = file.name;
  return std::tuple(std::min(stubs, defined) - defined, -defined, name.stem() != assignment.file,
                    std::distance(name.begin(), name.end()),
                    name.extension() == ".ipynb" || is_header(name), file.name);
}

}  // namespace

bool is_zip(const fs::path& path) { return extension_of(path) == ".zip"; }
bool is_code(const fs::path& path) { return language_of(path).has_value(); }

bool is_worth_unpacking(const fs::path& path) {
  return is_code(path) || is_zip(path) || path.filename() == "submission_metadata.yml";
}

bool is_clutter(const fs::path& name) {
  const std::string text = name.filename();
  return text.starts_with('.') || text.starts_with("cmake-build-") ||
         contains(std::array{"__MACOSX", "__pycache__", "site-packages", "CMakeFiles", "venv",
                             "node_modules"},
                  text);
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::file_status kind = entry.symlink_status();
    if (!is_clutter(entry.path()) && (fs::is_regular_file(kind) || fs::is_directory(kind)))
      entries.push_back(entry.path());
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

bool SourceFile::defines(const Task& task) const {
  for (const std::string& function : task.names()) {
    if (text.find(function) == std::string::npos) continue;
    if (language == Language::cpp) {
      if (defines_in_cpp(text, function)) return true;
      continue;
    }
    for (const std::string_view line : split(text, '\n')) {
      const bool is_def = trimmed(line).starts_with("def ");
      const std::string_view rest = is_def ? trimmed(trimmed(line).substr(4)) : line;
      if (rest.starts_with(function) &&
          trimmed(rest.substr(function.size())).starts_with(is_def ? '(' : '='))
        return true;
    }
  }
  return false;
}

std::set<std::size_t> SourceFile::tasks_defined(const Assignment& assignment) const {
  std::set<std::size_t> positions;
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    if (defines(assignment.tasks[i])) positions.insert(i);
  }
  return positions;
}

std::set<std::string> SourceFile::imports() const {
  std::set<std::string> words;
  for (const std::string_view whole : split(text, '\n')) {
    std::string line(trimmed(whole));
    if (!line.starts_with("import ") && !line.starts_with("from ") && !line.starts_with("#include"))
      continue;
    std::replace_if(
        line.begin(), line.end(),
        [](char c) { return std::string_view(".,;()\"/\t").find(c) != std::string_view::npos; },
        ' ');
    for (const std::string_view word : split(line, ' ')) words.emplace(word);
  }
  return words;
}

Sources::Sources(const std::vector<Upload>& uploads, const Assignment& assignment,
                 const fs::path& scratch) {
  Collector collector(*this, assignment, scratch);
  for (const auto& [path, name] : uploads) collector.add(path, name, 0);
  std::map<decltype(rank_of(files[0], assignment)), SourceFile> ranked;
  for (SourceFile& file : files) {
    const auto rank = rank_of(file, assignment);
    ranked.emplace(rank, std::move(file));
  }
  files.clear();
  for (auto& [rank, file] : ranked) files.push_back(std::move(file));
}

const SourceFile& Sources::named(std::string_view name) const {
  return *std::find_if(files.begin(), files.end(),
                       [&](const SourceFile& file) { return file.name == name; });
}

const SourceFile& Sources::file_for(const Task& task) const {
  for (const SourceFile& file : files) {
    if (file.language == files[0].language && file.defines(task)) return file;
  }
  return files[0];
}

std::vector<std::string> Sources::translation_units(const Assignment& assignment) const {
  std::vector<std::string> units;
  std::set<std::size_t> covered;
  const auto is_included = [&](const std::string& name) {
    return std::any_of(units.begin(), units.end(), [&](const std::string& unit) {
      return named(unit).text.find(name + '"') != std::string::npos;
    });
  };
  for (const SourceFile& file : files) {
    if (file.language != Language::cpp || is_included(fs::path(file.name).filename())) continue;
    const std::set<std::size_t> defined = file.tasks_defined(assignment);
    const bool is_new = std::none_of(defined.begin(), defined.end(),
                                     [&](std::size_t task) { return covered.contains(task); });
    const std::string stem = fs::path(file.name).stem();
    const bool implements_header =
        !is_header(file.name) && (is_included(stem + ".h") || is_included(stem + ".hpp"));
    if (!units.empty() && !(is_new && (!defined.empty() || implements_header))) continue;
    units.push_back(file.name);
    covered.insert(defined.begin(), defined.end());
  }
  return units;
}

}  // namespace optcheck::grading::detail
