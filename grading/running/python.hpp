#pragma once

#include "grading/assignment.hpp"
#include "grading/intake/sources.hpp"
#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

/// The interpreter that runs Python submissions.
class Python {
 public:
  /// The one given, or else the first on PATH that imports NumPy. Throws InputError if there is
  /// none, or if it or the assignment's adapter does not work in the sandbox.
  Python(const std::optional<std::string>& given, const Assignment& assignment,
         const Sandbox& sandbox);

  /// Writes the code and the harness into `folder`, where the data files are already. With no
  /// sources, a stand-in takes the place of the student's code.
  Executable prepare(const Sources& sources, const fs::path& folder) const;

  /// What harness/outline.py makes of a file, which it does not run. Throws InputError.
  std::string outline_of(const SourceFile& file, const fs::path& folder) const;

 private:
  /// Returns the cause if it will not do.
  std::optional<std::string> adopt(const std::string& candidate);
  void require_importable(const std::string& module) const;
  std::string explain(const Message& error) const;

  /// Has each notebook turned into Python. Returns where that is, from `folder`, by its name.
  std::map<std::string, std::string> translate_notebooks(const Sources& sources,
                                                         const fs::path& folder) const;

  const Assignment& assignment_;
  const Sandbox& sandbox_;
  Command command_;
  std::string harness_;
  std::vector<std::string> absent_packages_;

  /// A Python that has nbformat and IPython: the same one, or else the system's.
  std::optional<Command> notebook_reader_;
};

}  // namespace optcheck::grading::detail
