#include "grading/intake/sources.hpp"

#include <fstream>

#include "grading/intake/archive.hpp"
#include "grading/intake/cpp_text.hpp"
#include "grading/intake/notebook.hpp"
#include "grading/theory/homework.hpp"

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
  if (extension_of(path) == ".thm") return Language::theorems;
  return std::nullopt;
}

/// A stray byte is nearly always in a comment, and no reason to refuse the file.
std::string decode_code(const std::string& bytes) try {
  return decode_text(bytes);
} catch (const InputError&) {
  return decode_text(replaced(bytes, "\x98", "?"));  // The one byte that Windows-1251 lacks.
}

/// As PEP 263 has it: in a comment on one of the first two lines.
bool declares_encoding(std::string_view bytes) {
  const std::string_view top = bytes.substr(0, bytes.find('\n', bytes.find('\n') + 1));
  return top.find('#') < top.find("coding") && top.find("coding") != std::string_view::npos;
}

class Collector {
 public:
  Collector(Sources& sources, const Assignment& assignment, fs::path scratch, fs::path data_folder)
      : sources_(sources),
        assignment_(assignment),
        scratch_(std::move(scratch)),
        data_folder_(std::move(data_folder)) {}

  void add(const fs::path& path, const fs::path& name, int zips_entered) {
    if (fs::is_directory(path)) {
      for (const fs::path& entry : entries_of(path))
        add(entry, name / entry.filename(), zips_entered);
    } else if (is_zip(name) && zips_entered < deepest_zip) {
      add_zip(path, name, zips_entered);
    } else if (const auto language = language_of(name)) {
      add_file(path, name, *language);
    } else if (!data_folder_.empty() && is_data(name)) {
      add_data(path, name);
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

  void add_data(const fs::path& path, const fs::path& name) {
    const std::size_t size = fs::file_size(path);
    if (size > largest_file || !std::ifstream(path) || data_bytes_ + size > largest_submission ||
        sources_.data.size() >= most_files) {
      sources_.data_withheld.push_back(name);
      return;
    }
    std::error_code clash;
    fs::create_directories((data_folder_ / name).parent_path(), clash);
    if (clash || fs::exists(data_folder_ / name)) return;
    const std::string bytes = read_bytes(path, largest_file);
    write_file(data_folder_ / name, bytes);
    sources_.data.emplace(name, stable_hash(bytes));
    data_bytes_ += size;
  }

  bool takes(Language language) const {
    return language == Language::theorems ? assignment_.has_homework()
                                          : contains(assignment_.languages, language);
  }

  /// The statements that came with the starter are no answer, unless they were written in.
  bool is_handout(const SourceFile& file) const {
    return assignment_.theorems.contains(fs::path(file.name).filename()) &&
           std::none_of(assignment_.tasks.begin(), assignment_.tasks.end(),
                        [&](const Task& task) { return file.finishes(task); });
  }

  /// Returns whether the notebook writes a C++ file, which then counts as handed in.
  bool add_cpp_written_by(const Notebook& notebook, const fs::path& folder) {
    const std::size_t before = sources_.files.size();
    for (const auto& [name, text] : notebook.written) {
      if (language_of(name) == Language::cpp && takes(Language::cpp))
        add_source({folder / name, Language::cpp, text});
    }
    return sources_.files.size() > before;
  }

  void add_source(SourceFile file) {
    if (std::any_of(sources_.files.begin(), sources_.files.end(),
                    [&](const SourceFile& other) { return other.name == file.name; }))
      file.name = fmt::format("copy {}/{}", sources_.files.size(), file.name);
    sources_.files.push_back(std::move(file));
  }

  void read_source(const fs::path& path, const fs::path& name, Language language) {
    if (fs::file_size(path) > largest_file)
      throw InputError(
          fmt::format("it is larger than the limit of {} MB", largest_file / megabyte));
    const std::string bytes = read_bytes(path, largest_file);
    SourceFile file{name, language, decode_code(bytes)};
    bytes_ += file.text.size();
    std::optional<Notebook> notebook;
    if (name.extension() == ".ipynb") file.text = notebook.emplace(file.text).code;
    if (file.text.size() > megabyte) throw InputError("it has more than the limit of 1 MB of code");
    file.for_interpreter = notebook                   ? notebook->without_outputs
                           : declares_encoding(bytes) ? bytes
                                                      : "\xEF\xBB\xBF" + file.text;
    const bool writes_cpp = notebook && add_cpp_written_by(*notebook, name.parent_path());
    if (takes(language) && !is_handout(file)) add_source(std::move(file));
    if (!takes(language) && !writes_cpp) refuse_language(name);
  }

  void refuse_language(const fs::path& name) {
    sources_.unread.push_back(name.string() + " is not in a language that this assignment takes.");
  }

  void add_file(const fs::path& path, fs::path name, Language language) {
    if (!takes(language) && language == Language::theorems) return;
    if (!takes(language) && extension_of(name) != ".ipynb") return refuse_language(name);
    name = replaced(replaced(name.replace_extension(extension_of(name)).string(), "\"", "_"), "\n",
                    "_");
    try {
      read_source(path, name, language);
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
  fs::path data_folder_;
  std::size_t bytes_ = 0;
  std::size_t data_bytes_ = 0;
  int zips_ = 0;
};

/// The less the better: finished tasks count first, so a starter that was left in comes last.
auto rank_of(const SourceFile& file, const Assignment& assignment) {
  const auto defined = std::ssize(file.tasks_defined(assignment));
  const auto finished = std::count_if(assignment.tasks.begin(), assignment.tasks.end(),
                                      [&](const Task& task) { return file.finishes(task); });
  const fs::path name = file.name;
  return std::tuple(-finished, -defined, name.stem() != assignment.file,
                    std::distance(name.begin(), name.end()),
                    name.extension() == ".ipynb" || is_header(name), file.name);
}

}  // namespace

bool is_zip(const fs::path& path) { return extension_of(path) == ".zip"; }
bool is_code(const fs::path& path) { return language_of(path).has_value(); }

bool is_worth_unpacking(const fs::path& path) {
  return is_code(path) || is_zip(path) || path.filename() == "submission_metadata.yml";
}

bool is_data(const fs::path& path) {
  return !is_worth_unpacking(path) &&
         !contains(split(".pdf .doc .docx .odt .ppt .pptx .mp4 .mov .avi .exe .o .pyc", ' '),
                   extension_of(path));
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

std::optional<Definition> SourceFile::definition_of(const Task& task) const {
  if (task.homework || language == Language::theorems) {
    const auto answer = task.homework && language == Language::theorems
                            ? answer_in(text, *task.homework)
                            : std::nullopt;
    return answer ? std::optional(Definition{"", answer->is_finished}) : std::nullopt;
  }
  for (const std::string& function : task.names()) {
    if (text.find(function) == std::string::npos) continue;
    if (auto found = language == Language::cpp ? definition_in_cpp(text, function)
                                               : definition_in_python(text, function))
      return found;
  }
  return std::nullopt;
}

bool SourceFile::finishes(const Task& task) const {
  const std::optional<Definition> definition = definition_of(task);
  return definition && definition->is_finished;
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
    if (!line.starts_with("import ") && !line.starts_with("from ") &&
        !line.starts_with("#include") && !line.starts_with("%run "))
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
                 const fs::path& scratch, const fs::path& data_folder) {
  Collector collector(*this, assignment, scratch, data_folder);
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

Sources Sources::take_theorem_files() {
  Sources theorems;
  const auto is_code = [](const SourceFile& file) { return file.language != Language::theorems; };
  const auto end_of_code = std::stable_partition(files.begin(), files.end(), is_code);
  theorems.files.assign(end_of_code, files.end());
  files.erase(end_of_code, files.end());
  return theorems;
}

const SourceFile& Sources::file_for(const Task& task) const {
  for (const SourceFile& file : files) {
    if (file.language != Language::cpp && file.language == files[0].language && file.finishes(task))
      return file;
  }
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
