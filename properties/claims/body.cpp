#include "properties/claims/body.hpp"

namespace optcheck::properties::detail {

bool register_claim(const char* id, Statement statement,
                    void (*in_double)(Given<double>&, Check<double>&),
                    void (*in_high_precision)(Given<Real>&, Check<Real>&), Location location) {
  registered_claims().push_back({std::move(statement), id,
                                 std::make_shared<Body>(Body{in_double, in_high_precision}),
                                 location});
  return true;
}

}  // namespace optcheck::properties::detail
