#include "properties/claims/claim.hpp"

#include "properties/io/no_case.hpp"

namespace optcheck::properties {

std::string_view name(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds: return "holds";
    case Verdict::refuted: return "refuted";
    case Verdict::inconclusive: return "inconclusive";
  }
  detail::no_case_for(verdict);
}

std::string_view name(Kind kind) {
  switch (kind) {
    case Kind::universal: return "universal";
    case Kind::iff: return "iff";
    case Kind::witness:
    case Kind::witness_for_each: return "witness";
  }
  detail::no_case_for(kind);
}

}  // namespace optcheck::properties
