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

  std::string student() const;
};

/// What a folder or zip that is no platform's download is taken for.
enum class Layout { guess, one_submission, whole_class };

/// The submissions that the paths hold, in a fixed order. Zips are unpacked inside `scratch`, and
/// `excluded` is passed over. Throws InputError for a path that is absent or holds none.
std::vector<Submission> find_submissions(const std::vector<std::string>& paths,
                                         const Assignment& assignment, Layout layout,
                                         const fs::path& scratch, const fs::path& excluded);

}  // namespace optcheck::grading::detail
