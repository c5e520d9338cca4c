#include "cli/worst_case_question.hpp"

#include <fmt/format.h>

#include "cli/loading.hpp"
#include "properties/bounds/bound.hpp"
#include "properties/bounds/parsed_bound.hpp"
#include "properties/claims/registry.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/words.hpp"
#include "properties/single_k/stated.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pd = properties::detail;
using properties::InputError;
using properties::Json;

pd::thm::Assignments assignments_in(const std::vector<std::string>& flags) {
  pd::thm::Assignments assignments;
  for (const std::string& flag : flags) {
    const std::size_t sign = flag.find('=');
    if (sign == std::string::npos)
      throw InputError(
          fmt::format("--set is '{:.40}', but it must be NAME=VALUE, as in alpha=1/2", flag));
    assignments[std::string(pd::trimmed(flag.substr(0, sign)))] = flag.substr(sign + 1);
  }
  return assignments;
}

Asked ask_of_claim(const WorstCaseOptions& options) {
  const std::string id = load_for_one(options.load, options.method);
  const std::optional<properties::Claim> stated = pd::thm::stated_claim(id);
  if (!stated && (pd::find_method(id) != nullptr || pd::thm::stated_method(id) != nullptr))
    throw InputError(fmt::format("'{}' is a method, so MEASURE is required, such as gap", id));
  const properties::Claim& claim = stated ? *stated : properties::Catalogue::registered().at(id);
  if (!claim.theorem)
    throw InputError(
        fmt::format("'{}' is written in C++, so its statement cannot be posed as a program", id));
  if (options.step || options.mu)
    throw InputError("the numbers of a claim are given with --set, as in --set alpha=1/2");
  const pd::Proof proof = pd::thm::worst_case_of(claim, options.k, assignments_in(options.set));
  return {proof,
          id + (proof.numbers.empty() ? "" : ", " + proof.numbers),
          {{"claim", id}, {"k", proof.k}, {"numbers", proof.numbers}}};
}

/// The program has constants of 1, which stand for any only if the step scales with them.
std::string units_that_it_needs(const WorstCaseOptions& options) {
  properties::Bound bound = pd::plain_bound(options.method, options.measure);
  bound = {bound.method, bound.inequality, std::nullopt, std::to_string(*options.k), options.mu};
  const pd::ParsedBound usual(bound);
  bound.step = options.step;
  if (pd::scale_alike(usual.step, pd::ParsedBound(bound).step)) return "";
  return usual.method.problems == properties::Problems::lipschitz ? ", at G = R = 1 only"
                                                                  : ", at L = 1 only";
}

Asked ask_of_method(const WorstCaseOptions& options) {
  load_files(options.load);
  if (!options.k) throw InputError("--k is required");
  if (options.k == 0)
    throw InputError(fmt::format("--k is '0', but it must be a whole number from 1 to {}",
                                 pd::largest_proved_k));
  Json keys{{"method", options.method}, {"measure", options.measure}, {"k", *options.k}};
  if (pd::thm::stated_method(options.method) != nullptr) {
    properties::Bound bound = pd::plain_bound(options.method, options.measure);
    bound = {bound.method, bound.inequality, options.step, std::to_string(*options.k), options.mu};
    const pd::Proof proof =
        pd::thm::worst_case_of(properties::claim_of(bound), options.k, assignments_in(options.set));
    keys["numbers"] = proof.numbers;
    return {proof, options.method + (proof.numbers.empty() ? "" : ", " + proof.numbers), keys};
  }
  if (!options.set.empty())
    throw InputError("the numbers of this method are given with --step and --mu");
  const pd::Proof proof =
      pd::worst_case(options.method, options.measure, *options.k, options.step, options.mu);
  const std::string step = options.step.value_or(pd::method_named(options.method).step);
  keys.update({{"step", step}, {"mu", options.mu.value_or("0")}});
  return {proof,
          fmt::format("{}, step {}{}{}", options.method, step, units_that_it_needs(options),
                      options.mu ? ", mu/L = " + *options.mu : ""),
          keys};
}

}  // namespace

Asked ask_worst_case(const WorstCaseOptions& options) {
  return options.measure.empty() ? ask_of_claim(options) : ask_of_method(options);
}

}  // namespace optcheck::cli::detail
