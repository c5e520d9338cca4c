#include "properties/single_k/stated_certificate.hpp"

#include <fmt/format.h>

#include "properties/io/words.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/programs/targets.hpp"
#include "properties/semidefinite/json_part.hpp"
#include "properties/single_k/stated.hpp"
#include "properties/windows/names.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr std::size_t longest_fraction = 4000;

Json fractions_json(const std::map<std::string, Rational>& fractions) {
  Json json = Json::object();
  for (const auto& [name, value] : fractions) json[name] = value.get_str();
  return json;
}

std::map<std::string, Rational> fractions_in(const JsonPart& part) {
  if (!part.json.is_object()) part.reject("an object");
  std::map<std::string, Rational> fractions;
  for (const auto& [name, value] : part.json.items())
    fractions[name] = JsonPart{value, name}.rational(longest_fraction);
  return fractions;
}

}  // namespace

bool fit_a_file(const Multipliers& multipliers) {
  mpz_class common = 1;
  for (const auto& [name, multiplier] : multipliers) {
    common = lcm(common, multiplier.get_den());
    if (mpz_sizeinbase(common.get_mpz_t(), 10) > longest_fraction ||
        multiplier.get_str().size() > longest_fraction)
      return false;
  }
  return true;
}

bool weigh_right_side(const Multipliers& multipliers) {
  return multipliers.contains("scale") && multipliers.at("scale") > 0;
}

std::string write_certificate(const StatedCertificate& certificate) {
  Json parts = Json::array();
  for (const auto& [target, numbers, bound, multipliers] : certificate.parts) {
    parts.push_back({{"assertion", target.assertion},
                     {"inequality", target.fact},
                     {"numbers", fractions_json(numbers)},
                     {"bound", bound.get_str()},
                     {"multipliers", fractions_json(multipliers)}});
    if (target.is_balanced) parts.back()["rearranged"] = true;
  }
  return dump({{"format", stated_certificate_format},
               {"claim", printed(certificate.theorem->block)},
               {"k", certificate.k},
               {"parts", parts}},
              1) +
         '\n';
}

std::string part_text(const Theorem& theorem, const StatedCertificate::Part& part,
                      const Program& program) {
  const Assertion& line = theorem.assertions[part.target.assertion];
  const Fact& fact = line.facts[part.target.fact];
  const auto text_of = [&](const Node& side) {
    return windows::text_of(theorem, side, {windows::Index{1, 0}}, "k");
  };
  std::string smaller = text_of(part.target.is_balanced ? fact.balance->left : fact.left);
  std::string larger = text_of(part.target.is_balanced ? fact.balance->right : fact.right);
  if (const Term& said = line.line.subject;
      said.kind == Term::Kind::compare && !part.target.is_balanced) {
    smaller = printed(said.operands[part.target.fact + (fact.is_reversed ? 1 : 0)]);
    larger = printed(said.operands[part.target.fact + (fact.is_reversed ? 0 : 1)]);
  }
  const std::string bound = rational_text(part.bound);
  return fmt::format("{} <= {}*({}){}", smaller, program.is_squared ? "sqrt(" + bound + ')' : bound,
                     larger, program.has_sign ? "" : ", wherever the right side is not negative");
}

Verification verify_stated(const Json& certificate) {
  const JsonPart whole{certificate, ""};
  const Theorem theorem = theorem_in_certificate(whole["claim"].text());
  const int k = whole["k"].whole(largest_proved_k);
  const std::vector<Target> targets = targets_at(theorem, k);
  std::string statement = fmt::format("For {}", printed(theorem.block));
  const std::vector<JsonPart> parts = whole["parts"].items(most_lines_in_a_claim);
  if (parts.empty()) return {"it proves nothing", ""};
  std::vector<std::shared_ptr<const Theorem>> proved;

  for (const JsonPart& json : parts) {
    const StatedCertificate::Part part{
        {json["assertion"].whole(most_lines_in_a_claim), json["inequality"].whole(longest_line), k,
         json.json.contains("rearranged") && json["rearranged"].truth()},
        fractions_in(json["numbers"]),
        json["bound"].rational(longest_fraction),
        fractions_in(json["multipliers"])};
    const auto is_it = [&](const Target& target) {
      return target.assertion == part.target.assertion && target.fact == part.target.fact &&
             (target.is_balanced || !part.target.is_balanced);
    };
    if (std::none_of(targets.begin(), targets.end(), is_it))
      return {fmt::format("the claim shows no such inequality at k = {}", k), ""};
    if (!fit_a_file(part.multipliers))
      json["multipliers"].reject(
          fmt::format("over a common denominator of at most {} digits", longest_fraction));
    if (!weigh_right_side(part.multipliers))
      return {"the multiplier of 'scale' is not positive", ""};

    Assignments assignments;
    for (const auto& [name, value] : part.numbers) assignments[name] = value.get_str();
    const Program program = program_of(theorem, part.target, assignments);
    if (auto flaw = flaw_in(program.inequalities, part.bound, part.multipliers, Singular::allowed))
      return {std::move(flaw), ""};
    if (!program.is_rounded)
      proved.push_back(
          std::make_shared<Theorem>(bound_as_theorem(theorem, part.target, program, part.bound)));
    const std::string fixed =
        with_horizon(theorem, numbers_text(program.numbers), std::to_string(std::max(k, 1)));
    statement += fmt::format(
        "in every dimension, at k = {}{}:\n  {}\n{}", k,
        fixed.empty() ? "" : " and " + fixed + " only", part_text(theorem, part, program),
        program.is_rounded
            ? "Its irrational numbers are rounded to 70 bits: the proof covers the rounded ones.\n"
            : "");
  }
  return {std::nullopt, std::string(trimmed(statement)), proved};
}

}  // namespace optcheck::properties::detail::thm
