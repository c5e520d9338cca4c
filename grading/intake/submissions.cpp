#include "grading/intake/submissions.hpp"

#include "grading/intake/archive.hpp"
#include "grading/intake/platforms.hpp"

namespace optcheck::grading::detail {

namespace {

/// What a file, folder or zip holds, without keeping its code.
struct Survey {
  fs::path path;
  bool has_code = false;
  std::set<std::size_t> tasks{};
  std::set<std::string> imports{};
  std::pair<std::string, Language> main_file{};  ///< Without its extension.

  bool is_loose() const { return is_code(path) && !fs::is_directory(path); }
  bool overlaps(const Survey& other) const {
    return std::any_of(tasks.begin(), tasks.end(),
                       [&](std::size_t task) { return other.tasks.contains(task); });
  }
};

/// A package keeps its name, by which it may import itself.
Upload whole(const fs::path& path) {
  if (!fs::is_directory(path)) return {path, path.filename()};
  return {path, fs::exists(path / "__init__.py") ? fs::canonical(path).filename() : ""};
}

std::string name_of(const fs::path& path) {
  return fs::is_directory(path) ? fs::canonical(path).filename() : path.stem();
}

class Finder {
 public:
  Finder(const Assignment& assignment, const Search& search)
      : assignment_(assignment),
        layout_(search.layout),
        scratch_(search.scratch),
        canvas_ids_(search.canvas_ids) {
    if (!search.excluded.empty()) taken_.insert(fs::weakly_canonical(search.excluded));
  }

  Download find(const std::vector<std::string>& paths) {
    const std::vector<fs::path> given(paths.begin(), paths.end());
    for (const fs::path& path : given) {
      if (!fs::exists(path))
        throw InputError(fmt::format("there is no file or folder '{}'", path.string()));
    }
    if (layout_ != Layout::one_submission) found_ = platform_submissions(given, canvas_ids_);
    if (!found_.empty()) class_entries_ = given;
    for (const fs::path& path : found_.empty() ? given : std::vector<fs::path>()) add_path(path);
    for (const Submission& submission : found_)
      taken_.insert(fs::canonical(submission.uploads[0].path));
    for (Submission& submission : found_) {
      if (submission.platform == Platform::none && submission.uploads.size() == 1)
        add_imported_siblings(submission);
    }
    std::vector<std::string> passed_over = unused_entries();
    return {std::move(found_), std::move(passed_over)};
  }

 private:
  std::vector<std::string> unused_entries() const {
    std::set<fs::path> used;
    for (const Submission& submission : found_) {
      for (const Upload& upload : submission.uploads) used.insert(fs::canonical(upload.path));
    }
    std::vector<std::string> names;
    for (const fs::path& entry : class_entries_) {
      if (!used.contains(fs::canonical(entry)) && entry.filename() != "submission_metadata.yml")
        names.push_back(entry.filename());
    }
    return names;
  }

  Survey survey(const fs::path& path) const {
    Survey seen{path};
    try {
      const Sources sources({whole(path)}, assignment_, scratch_);
      seen.has_code = !sources.files.empty() || !sources.unread.empty();
      for (const SourceFile& file : sources.files) {
        seen.tasks.merge(file.tasks_defined(assignment_));
        seen.imports.merge(file.imports());
      }
      if (!sources.files.empty())
        seen.main_file = {fs::path(sources.files[0].name).stem(), sources.files[0].language};
    } catch (const Fault&) {
      seen.has_code = true;  // Grading will say what is wrong with it.
    }
    return seen;
  }

  void add_one(const fs::path& path, const std::string& shown) {
    found_.push_back({{{name_of(path)}}, shown, {whole(path)}});
  }

  void add_path(const fs::path& path) {
    if (layout_ == Layout::one_submission) return add_one(path, path);
    fs::path folder = path;
    if (is_zip(path) && !fs::is_directory(path)) {
      folder = scratch_ / std::to_string(found_.size());
      try {
        unpack_zip(path, folder, largest_download);
      } catch (const Fault&) {
        return add_one(path, path);
      }
    }
    if (!fs::is_directory(folder)) return add_one(path, path);
    const std::size_t before = found_.size();
    add_class(folder);
    for (Submission& submission : std::span(found_).subspan(before)) {
      submission.path = path / fs::path(submission.path).lexically_relative(folder);
    }
    if (found_.size() > before) return;
    if (folder == path && !survey(path).has_code) {
      throw InputError(fmt::format("'{}' holds no {} file", path.string(),
                                   assignment_.has_code() ? ".py, .ipynb or .cpp" : ".thm"));
    }
    add_one(path, path);
  }

  /// Adds nothing if the folder is one submission.
  void add_class(const fs::path& folder) {
    std::vector<fs::path> entries = entries_of(folder);
    std::erase_if(entries, [&](const fs::path& entry) {
      return taken_.contains(fs::canonical(entry)) ||
             (fs::exists(entry / "run.json") && fs::exists(entry / "marks"));
    });
    if (const std::vector<Submission> download = platform_submissions(entries, canvas_ids_);
        !download.empty()) {
      found_.insert(found_.end(), download.begin(), download.end());
      class_entries_.insert(class_entries_.end(), entries.begin(), entries.end());
      return;
    }
    const std::vector<fs::path> all = entries;
    std::erase_if(entries, [&](const fs::path& entry) {
      return !fs::is_directory(entry) && (!is_worth_unpacking(entry) ||
                                          (entry.extension() == ".thm" && !survey(entry).has_code));
    });
    if (layout_ == Layout::guess && entries.size() == 1 && fs::is_directory(entries[0]))
      return add_class(entries[0]);

    std::vector<Survey> surveys(entries.size());
    std::transform(entries.begin(), entries.end(), surveys.begin(),
                   [&](const fs::path& entry) { return survey(entry); });
    if (layout_ == Layout::guess && !is_class(surveys)) return;
    class_entries_.insert(class_entries_.end(), all.begin(), all.end());
    for (const Survey& entry : surveys) {
      const bool is_helper = entry.tasks.empty() &&
                             std::any_of(surveys.begin(), surveys.end(), [&](const Survey& other) {
                               return other.is_loose() && other.path != entry.path &&
                                      other.imports.contains(entry.path.stem());
                             });
      if (!is_helper) add_one(entry.path, entry.path);
    }
  }

  /// Two entries answer the same task, and are not one file in two forms, or a file and its backup.
  static bool is_class(const std::vector<Survey>& entries) {
    for (auto first = entries.begin(); first != entries.end(); ++first) {
      for (auto second = entries.begin(); second != first; ++second) {
        const bool is_loose = first->is_loose() || second->is_loose();
        if (is_loose ? first->overlaps(*second) && first->main_file != second->main_file
                     : !first->tasks.empty() && !second->tasks.empty()) {
          return true;
        }
      }
    }
    return false;
  }

  /// A file brings those beside it that it imports, unless they could be someone else's answer.
  void add_imported_siblings(Submission& submission) const {
    const fs::path file = submission.uploads[0].path;
    Survey own{file};
    if (!own.is_loose()) return;
    own = survey(file);
    std::vector<fs::path> siblings = entries_of(fs::absolute(file).parent_path());
    const auto is_imported = [&](const fs::path& path) {
      return own.imports.contains(path.stem()) && (is_code(path) || fs::is_directory(path));
    };
    for (auto next = siblings.begin();
         (next = std::find_if(siblings.begin(), siblings.end(), is_imported)) != siblings.end();) {
      Survey sibling = survey(*next);
      const bool is_an_answer =
          !sibling.tasks.empty() && (own.tasks.empty() || own.overlaps(sibling));
      if (!is_an_answer && !taken_.contains(fs::canonical(*next))) {
        submission.uploads.push_back({*next, next->filename()});
        own.imports.merge(sibling.imports);
      }
      siblings.erase(next);
    }
  }

  const Assignment& assignment_;
  Layout layout_;
  fs::path scratch_;
  std::set<std::string> canvas_ids_;
  std::vector<fs::path> class_entries_;
  std::set<fs::path> taken_;
  std::vector<Submission> found_;
};

}  // namespace

std::string Submission::student() const {
  std::string names;
  for (const Person& person : people) names += (names.empty() ? "" : ", ") + person.name;
  return names;
}

Download find_submissions(const std::vector<std::string>& paths, const Assignment& assignment,
                          const Search& search) {
  Download download = Finder(assignment, search).find(paths);
  std::vector<Submission>& submissions = download.submissions;
  if (submissions.empty()) throw InputError("there are no submissions in " + paths.at(0));
  // Files that share a name, such as alice/solution.py and bob/solution.py, go by their paths.
  std::map<std::string, int> uses;
  for (const Submission& submission : submissions) ++uses[submission.student()];
  for (Submission& submission : submissions) {
    if (submission.platform == Platform::none && uses[submission.student()] > 1)
      submission.people[0].name = submission.path;
  }
  return download;
}

}  // namespace optcheck::grading::detail
