#pragma once

#include "properties/io/json_text.hpp"
#include "properties/programs/program.hpp"
#include "properties/single_k/certificate.hpp"

namespace optcheck::properties::detail::thm {

/// Bounds on left/right at one k, for some inequalities of a theorem.
struct StatedCertificate {
  struct Part {
    Target target;
    std::map<std::string, Rational> numbers;
    Rational bound;
    Multipliers multipliers;
  };

  std::shared_ptr<const Theorem> theorem;
  int k = 0;
  std::vector<Part> parts{};
};

/// Whether they are short enough to be read back.
bool fit_a_file(const Multipliers& multipliers);
/// They give left ≤ λ·right with λ > 0. With λ = 0 nothing would be known of the right side's sign.
bool weigh_right_side(const Multipliers& multipliers);
std::string write_certificate(const StatedCertificate& certificate);

/// "gap(x[k]) <= 0.025*(L*R^2)".
std::string part_text(const Theorem& theorem, const StatedCertificate::Part& part,
                      const Program& program);

/// Poses each program again from the claim in the file. Throws InputError if it is no certificate.
Verification verify_stated(const Json& certificate);

}  // namespace optcheck::properties::detail::thm
