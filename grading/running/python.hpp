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

  /// Writes the files and the harness into `folder`.
  Executable prepare(const Sources& sources, const fs::path& folder) const;

 private:
  /// Returns the cause if it will not do.
  std::optional<std::string> adopt(const std::string& candidate);
  std::string explain(const Message& error) const;

  const Assignment& assignment_;
  Command command_;
  std::vector<std::string> absent_packages_;
};

}  // namespace optcheck::grading::detail
