#pragma once

#include <set>

#include "grading/assignment.hpp"
#include "grading/intake/definition.hpp"

namespace optcheck::grading::detail {

/// A file or folder that a student handed in, and the name that their code knows it by.
struct Upload {
  fs::path path;
  fs::path name;
};

/// A file's code, in UTF-8. That of a notebook has a marker line before each cell.
struct SourceFile {
  std::string name;
  Language language;
  std::string text;

  /// A notebook without its outputs; the bytes of a file that declares its encoding; or else the
  /// text after a byte-order mark.
  std::string for_interpreter{};

  std::optional<Definition> definition_of(const Task& task) const;
  bool defines(const Task& task) const { return definition_of(task).has_value(); }
  bool finishes(const Task& task) const;

  /// By their positions.
  std::set<std::size_t> tasks_defined(const Assignment& assignment) const;

  /// Every word in its imports, includes and %run lines.
  std::set<std::string> imports() const;
};

/// The code and data of one submission.
struct Sources {
  Sources() = default;

  /// Throws a Fault for a submission that is past the limits. Zips are unpacked inside `scratch`.
  /// Data files are copied into `data_folder`, if there is one.
  Sources(const std::vector<Upload>& uploads, const Assignment& assignment, const fs::path& scratch,
          const fs::path& data_folder = {});

  /// The file that is most likely to be the answer comes first, and settles the language.
  std::vector<SourceFile> files;

  /// Why some file could not be read.
  std::vector<std::string> unread;

  /// The hash of each data file, by its name; and those that were past the limits.
  std::map<std::string, std::uint64_t> data;
  std::vector<std::string> data_withheld;

  /// Leaves only the code.
  Sources take_theorem_files();

  const SourceFile& named(std::string_view name) const;
  const SourceFile& file_for(const Task& task) const;

  /// The C++ files to compile together.
  std::vector<std::string> translation_units(const Assignment& assignment) const;
};

bool is_zip(const fs::path& path);
bool is_code(const fs::path& path);
bool is_worth_unpacking(const fs::path& path);

/// Neither code, nor a report or a recording.
bool is_data(const fs::path& path);

/// Hidden files, __MACOSX, caches and virtual environments.
bool is_clutter(const fs::path& name);

/// In order of name, without clutter, links and devices.
std::vector<fs::path> entries_of(const fs::path& folder);

}  // namespace optcheck::grading::detail
