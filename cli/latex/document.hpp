#pragma once

#include <span>
#include <string>
#include <vector>

namespace optcheck::cli::detail::latex {

/// A paragraph of an article, or a slide. Both are LaTeX.
struct Part {
  std::string heading;
  std::string body;
};

/// A statement, and the argument for it or against it. All is LaTeX.
struct Entry {
  enum class Kind {
    theorem,  ///< It is proved for every k, and the parts are its proof.
    refuted,  ///< The parts are a counterexample.
    claim,    ///< The parts say how it stands.
    section,  ///< Of a handout.
  };

  Kind kind;
  std::string title;
  std::string statement;
  std::vector<Part> parts{};
};

/// A whole file. The body of an article needs only amsmath, amssymb and amsthm.
std::string document(std::span<const Entry> entries, bool as_slides);

}  // namespace optcheck::cli::detail::latex
