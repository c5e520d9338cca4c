#include "properties/claims/claim.hpp"

namespace optcheck::properties {

std::string_view name(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds: return "holds";
    case Verdict::refuted: return "refuted";
    default: return "inconclusive";
  }
}

std::string_view name(Kind kind) {
  switch (kind) {
    case Kind::universal: return "universal";
    case Kind::iff: return "iff";
    default: return "witness";
  }
}

}  // namespace optcheck::properties
