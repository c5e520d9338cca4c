#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/loading.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/pictures.hpp"
#include "cli/proving.hpp"
#include "properties/bounds/bound.hpp"
#include "properties/bounds/parsed_bound.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/json.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"
#include "properties/single_k/stated.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pd = properties::detail;
using properties::InputError;
using properties::Json;

/// To the digits on which the two ends agree.
std::string worst_case_lines(const pd::Proof& proof) {
  std::string value;
  if (proof.is_exact()) {
    const double width = std::max(std::abs(1 - *proof.attained / *proof.upper), 1e-7);
    value = fmt::format("{:.{}g}", *proof.upper, static_cast<int>(std::lround(-std::log10(width))));
  } else if (proof.upper && proof.is_relaxed) {
    value = fmt::format(
        "at most {:.7g}. That is an upper bound: the data that attains it may "
        "come from no member of the classes",
        *proof.upper);
  } else if (proof.upper) {
    value = fmt::format("unsettled: it lies between {:.7g} and {:.7g}", proof.attained.value_or(0),
                        *proof.upper);
  } else {
    value = fmt::format("unsettled: it is at least {:.7g}, and may be infinite",
                        proof.attained.value_or(0));
  }
  std::string left_out;
  for (const std::string& hypothesis : proof.left_out)
    left_out += "not used    the hypothesis " + hypothesis + '\n';
  return fmt::format(
      "worst case  {}\nproved      {}{}\nattained    {}\n{}", value,
      proof.upper ? proof.inequality : "no bound was found",
      proof.upper && proof.is_rounded ? ", for the method's coefficients rounded to fractions" : "",
      proof.attained
          ? fmt::format("{:.10g}, by a concrete function in high precision", *proof.attained)
          : "no concrete function was found",
      left_out);
}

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

/// The worst case, with the words and the keys that say what it is of.
struct Asked {
  pd::Proof proof;
  std::string heading;
  Json keys;
};

Asked ask_of_claim(const WorstCaseOptions& options) {
  const std::string id = load_for_one(options.load, options.method);
  if (pd::find_method(id) != nullptr || pd::thm::stated_method(id) != nullptr) {
    const auto& claims = properties::Catalogue::registered().claims();
    if (std::none_of(claims.begin(), claims.end(),
                     [&](const auto& claim) { return claim.id == id; }))
      throw InputError(fmt::format("'{}' is a method, so MEASURE is required, such as gap", id));
  }
  const properties::Claim& claim = properties::Catalogue::registered().at(id);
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

ExitCode worst_case(const WorstCaseOptions& options) {
  const Terminal terminal =
      Destinations({options.certificate, options.json, options.svg}).terminal();
  const Asked asked = options.measure.empty() ? ask_of_claim(options) : ask_of_method(options);
  const pd::Proof& proof = asked.proof;
  terminal.print(terminal.styled(
      Style::bold, asked.heading + (options.k ? fmt::format(", k = {}\n", proof.k) : "\n")));
  terminal.print(printable(worst_case_lines(proof)));
  if (proof.upper) Destinations::write(options.certificate, [&] { return proof.certificate; });
  const auto& example = proof.run.counterexample ? proof.run.counterexample : proof.run.tightest;
  if (options.svg) {
    std::optional<properties::Example> at_k = example;
    if (at_k && at_k->statement && at_k->statement->k) at_k->statement->k = proof.k;
    write_picture(*options.svg, example ? claim_behind(*example) : properties::Claim(), at_k,
                  fmt::format("The worst case of {}, at k = {}", asked.heading, proof.k), terminal);
  }
  Destinations::write(options.json, [&] {
    const Json upper = pd::number_or_null(proof.upper);
    Json json{{"format", properties::json_format}};
    json.update(asked.keys);
    json.update({{"value", proof.is_exact() ? upper : Json()},
                 {"settled", proof.is_exact()},
                 {"proved_upper_bound", upper},
                 {"attained", pd::number_or_null(proof.attained)},
                 {"statement", proof.inequality},
                 {"unused_hypotheses", proof.left_out},
                 {"rounded_coefficients", proof.is_rounded},
                 {"instance", example ? to_json(*example) : Json()}});
    return pd::dump(json, 2) + '\n';
  });
  return proof.is_exact() ? ExitCode::as_expected : ExitCode::inconclusive;
}

}  // namespace optcheck::cli::detail
