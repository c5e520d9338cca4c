#pragma once

#include "cli/output/findings.hpp"
#include "properties/engine/examine.hpp"
#include "properties/theorem.hpp"
#include "tests/catch.hpp"

namespace optcheck::tests {

using namespace properties;

/// Examines a generic lambda `[]<class T>(Given<T>& given, Check<T>& check) { … }`.
template <class Law>
Result examine_law(const Law& law, const Settings& settings = {}, const Statement& statement = {}) {
  return examine(make_claim("test.law", statement, law), settings);
}

inline void require_verdict(const Result& result, Verdict verdict) {
  INFO(result.id << ": " << cli::verdict_sentence(result) << '\n' << cli::evidence(result));
  REQUIRE(result.verdict == verdict);
}

inline double datum(const Example& example, const char* name) {
  const Field* const field = example.data.find(name);
  if (field == nullptr) throw std::out_of_range(name);
  return field->values.at(0);
}

}  // namespace optcheck::tests
