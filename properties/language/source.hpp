#pragma once

#include <memory>
#include <string>
#include <vector>

namespace optcheck::properties::detail::thm {

struct SourceText {
  std::string name;  ///< A file's path, or the like of "the bound" for a text that was an argument.
  std::string text;  ///< UTF-8, with \n line ends.
  bool is_file = true;
};

struct Place {
  std::shared_ptr<const SourceText> source{};
  std::size_t offset = 0;

  int line() const;
  /// "FILE:LINE".
  std::string file_and_line() const;
  /// The message after the place, and then the line with a caret under that place.
  std::string marked(const std::string& message) const;
};

/// Thrown to give up on one line. Whoever reads the lines notes it, and goes on to the next.
struct Mistake {
  Place place;
  std::string message;
};

/// Gathers mistakes, so that one run reports them all.
class Mistakes {
 public:
  /// One at a place that already has one is dropped, as when two claims are about one method.
  void add(Mistake mistake);
  std::size_t count() const { return count_; }
  /// Throws InputError if there are any, in the order of their places.
  void report() const;

 private:
  std::vector<Mistake> distinct_;
  std::size_t count_ = 0;
};

}  // namespace optcheck::properties::detail::thm
