#pragma once

#include <iostream>
#include <optcheck/testing/catch.hpp>
#include <set>

#include "properties/engine/environment.hpp"
#include "properties/engine/result.hpp"

namespace optcheck::testing::detail {

/// Prints the result, and makes it one assertion of Catch2 at the theorem's own file and line.
/// `evidence` goes to the output, since Catch2 would wrap the lines of a message.
inline void assert_as_expected(const properties::Claim& claim, const properties::Result& result,
                               const properties::Settings& settings, const std::string& evidence) {
  namespace engine = properties::detail;
  const std::string verdict = claim.id + " (" + engine::as_rc_params(settings) +
                              "): " + engine::verdict_sentence(result, settings.only_double);
  std::cout << verdict << ".\n" << engine::long_run_lines(result) << evidence << std::flush;

  static std::set<std::string> files;  // A reporter keeps the pointer until the run ends.
  const auto [file, line] = engine::place_to_blame(claim, result);
  Catch::AssertionHandler assertion(
      "CHECK", {files.insert(file).first->c_str(), static_cast<std::size_t>(line)}, "",
      Catch::ResultDisposition::ContinueOnFailure);
  assertion.handleMessage(
      result.as_expected() ? Catch::ResultWas::Ok : Catch::ResultWas::ExplicitFailure,
      std::string(verdict));
  assertion.complete();
}

}  // namespace optcheck::testing::detail
