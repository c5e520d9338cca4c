#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "cli/output/terminal.hpp"

namespace optcheck::cli {

/// The files that a command was asked to write. They are vetted before the work starts.
class Destinations {
 public:
  /// Throws InputError if one cannot be written, if two are the same, or if one would replace an
  /// input, a file within one, a file that is no text, or any of a kind that people write by
  /// hand. A shared folder is an input in which earlier results may be kept.
  explicit Destinations(const std::vector<std::optional<std::string>>& paths,
                        const std::vector<std::string>& inputs = {},
                        const std::vector<std::string>& shared_folders = {});

  /// Writes what `contents` returns, if there is a path.
  static void write(const std::optional<std::string>& path,
                    const std::function<std::string()>& contents);

  /// Standard output, or standard error if a file has taken that.
  Terminal terminal() const { return Terminal(takes_standard_output_); }

 private:
  bool takes_standard_output_ = false;
};

}  // namespace optcheck::cli
