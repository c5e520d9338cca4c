// The claims of a program: those in C++, and those of the files that it ships or has loaded.

#include "properties/bounds/parsed_bound.hpp"
#include "properties/claims/registry.hpp"
#include "properties/files/shelf.hpp"

namespace optcheck::properties {

const Catalogue& Catalogue::registered() {
  static const Catalogue catalogue = [] {
    std::vector<Claim> claims = detail::thm::with_claims_of_files(detail::registered_claims());
    for (Claim& claim : claims) {
      if (claim.theorem && !claim.bound) claim.bound = detail::bound_of(*claim.theorem);
    }
    return Catalogue(std::move(claims));
  }();
  return catalogue;
}

}  // namespace optcheck::properties
