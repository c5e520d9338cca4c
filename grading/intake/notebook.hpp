#pragma once

#include <map>

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

/// Enough of a notebook to tell whose answers it holds. nbformat reads it again before it is run.
struct Notebook {
  /// Throws InputError if the text is not one.
  explicit Notebook(std::string_view text);

  static constexpr std::string_view cell_marker = "# optcheck: cell ";

  std::string code;  ///< With a marker line before each cell.
  std::string without_outputs;
  std::map<fs::path, std::string> written;  ///< By %%writefile.
};

}  // namespace optcheck::grading::detail
