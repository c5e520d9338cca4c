#pragma once

#include "grading/results/grades.hpp"

namespace optcheck::grading::detail {

/// Where a run keeps its seed, and each submission's marks and feedback as soon as it has them.
class ResultsFolder {
 public:
  /// Creates it, readable by its owner alone.
  ResultsFolder(fs::path path, const std::vector<Submission>& submissions);

  const fs::path& path() const { return path_; }

  /// The one given, or else the one recorded here, or else a new one. It is recorded.
  std::uint64_t settle_seed(std::optional<std::uint64_t> given) const;

  std::optional<Marks> recall(std::size_t position, const std::string& fingerprint) const;
  void keep(std::size_t position, std::string_view stored_marks, const Assignment& assignment,
            const Grade& grade) const;
  /// Removes what an earlier run kept for it.
  void forget(std::size_t position) const;

 private:
  fs::path pictures_of(std::size_t position) const {
    return fs::path("pictures") / file_names_[position];
  }

  fs::path path_;
  std::vector<std::string> file_names_;
};

/// Small enough for every reader of JSON to keep it exactly.
std::uint64_t random_seed();

}  // namespace optcheck::grading::detail
