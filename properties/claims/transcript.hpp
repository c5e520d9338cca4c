#pragma once

#include <functional>
#include <string>
#include <vector>

namespace optcheck::properties::detail {

struct Scenery;

/// A case written out for a person. It is kept only for the few cases that are reported.
struct Transcript {
  std::vector<std::string> given;    ///< The problem: "L = 1".
  std::vector<std::string> working;  ///< What the claim evaluated, in order: "f([1]) = 1/2".

  /// Lines of `given`, by position, that can be written only when the claim has run.
  std::vector<std::pair<std::size_t, std::function<std::string()>>> pending;
  Scenery* scenery = nullptr;  ///< If the case is being drawn too.
};

/// Thrown by Given::assume.
struct HypothesisNotMet {
  const std::string* which = nullptr;  ///< Its place in a theorem file, marked. The claim owns it.
};

}  // namespace optcheck::properties::detail
