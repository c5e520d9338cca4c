#pragma once

#include "grading/intake/sources.hpp"

namespace optcheck::grading::detail {

enum class Platform { none, canvas, moodle, gradescope };

struct Person {
  std::string name;
  std::string id{};  ///< Canvas's user id, Moodle's participant id, or Gradescope's student id.
  std::string email{};
};

struct Submission {
  std::vector<Person> people;  ///< Several, for a group's work on Gradescope.
  std::string path;            ///< As the user would name it.
  std::vector<Upload> uploads;
  Platform platform = Platform::none;
  bool is_late = false;
  bool is_online_text = false;  ///< Or a link. There is no file.
  std::string doubt{};          ///< Why the download does not tell whose it is.

  std::string student() const;
};

/// What a folder or zip that is no platform's download is taken for.
enum class Layout { guess, one_submission, whole_class };

struct Download {
  std::vector<Submission> submissions{};   ///< In a fixed order.
  std::vector<std::string> passed_over{};  ///< The entries that are part of none.
};

struct Search {
  Layout layout;
  fs::path scratch;                    ///< Where zips are unpacked.
  fs::path excluded{};                 ///< The folder of the results.
  std::set<std::string> canvas_ids{};  ///< Those of the roster.
};

/// Throws InputError for a path that is absent or holds no submission.
Download find_submissions(const std::vector<std::string>& paths, const Assignment& assignment,
                          const Search& search);

}  // namespace optcheck::grading::detail
