#include "properties/single_k/certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "properties/io/json_text.hpp"
#include "properties/io/no_case.hpp"
#include "properties/semidefinite/json_part.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/single_k/question.hpp"

namespace optcheck::properties::detail {

namespace {

// In the order of the enumerations.
constexpr std::array<std::string_view, 4> class_names{"smooth", "composite", "lipschitz",
                                                      "constrained"};
constexpr std::array<std::string_view, 4> oracle_names{"gradient", "prox", "subgradient", "linear"};

Json row_json(const Row& row) {
  Json json = Json::array();
  for (const Rational& coefficient : row) json.push_back(coefficient.get_str());
  return json;
}

using Part = JsonPart;

Row row_in(const Part& part) {
  Row coefficients;
  for (const Part& item : part.items(most_calls + 1)) coefficients.push_back(item.rational());
  return coefficients;
}

/// Sums of fractions with unrelated denominators grow without limit, and so would the time to
/// verify.
void require_modest_denominators(const Certificate& certificate) {
  constexpr std::size_t most_digits = 1000;
  mpz_class common = certificate.guarantee.mu.get_den();
  const auto include = [&](const Rational& value) {
    common = lcm(common, value.get_den());
    if (mpz_sizeinbase(common.get_mpz_t(), 10) > most_digits) {
      throw InputError(
          fmt::format("its common denominator is longer than the limit of {} digits", most_digits));
    }
  };
  for (const Call& call : certificate.guarantee.scheme.calls)
    std::for_each(call.at.begin(), call.at.end(), include);
  for (const Row& row : certificate.guarantee.scheme.iterates)
    std::for_each(row.begin(), row.end(), include);
  for (const auto& [name, multiplier] : certificate.multipliers) include(multiplier);
}

/// The largest difference between two coefficients; nothing if the calls differ.
std::optional<Rational> distance_between(const Scheme& one, const Scheme& other) {
  if (one.calls.size() != other.calls.size() || one.iterates.size() != other.iterates.size())
    return std::nullopt;
  Rational largest;
  const auto compare = [&](Row a, Row b) {
    a.resize(most_calls + 1);
    b.resize(most_calls + 1);
    for (std::size_t i = 0; i < a.size(); ++i)
      largest = std::max<Rational>(largest, abs(a[i] - b[i]));
  };
  for (std::size_t j = 0; j < one.calls.size(); ++j) {
    if (one.calls[j].oracle != other.calls[j].oracle) return std::nullopt;
    compare(one.calls[j].at, other.calls[j].at);
  }
  for (std::size_t i = 0; i < one.iterates.size(); ++i) compare(one.iterates[i], other.iterates[i]);
  return largest;
}

std::string class_text(const Guarantee& guarantee) {
  std::string f = guarantee.mu == 0
                      ? "every convex L-smooth f"
                      : fmt::format("every L-smooth, mu-strongly convex f with mu/L = {}",
                                    rational_text(guarantee.mu));
  switch (guarantee.problems) {
    case Problems::smooth: return f;
    case Problems::composite: return f + ", and every closed convex r";
    case Problems::constrained:
      return f + ", and every convex set of diameter at most D that holds x0";
    case Problems::lipschitz: return "every convex G-Lipschitz f";
  }
  no_case_for(guarantee.problems);
}

}  // namespace

std::string rational_text(const Rational& value) {
  const WorkingPrecision precision(proof_digits);
  std::string decimal = real_value(value).str(12);
  return recognised(Real(decimal)) == value || (value > 0 && rounded_up(value) == value)
             ? decimal
             : value.get_str();
}

std::string write_certificate(const Certificate& certificate) {
  const Guarantee& guarantee = certificate.guarantee;
  Json calls = Json::array();
  for (const Call& call : guarantee.scheme.calls)
    calls.push_back(
        {{"oracle", oracle_names.at(static_cast<int>(call.oracle))}, {"at", row_json(call.at)}});
  Json iterates = Json::array();
  for (const Row& row : guarantee.scheme.iterates) iterates.push_back(row_json(row));
  Json multipliers = Json::object();
  for (const auto& [name, multiplier] : certificate.multipliers)
    multipliers[name] = multiplier.get_str();
  const Json statement{{"method", certificate.method},
                       {"step", certificate.step},
                       {"typed_mu", certificate.mu ? Json(*certificate.mu) : Json()},
                       {"k", iterates.size()},
                       {"problems", class_names.at(static_cast<int>(guarantee.problems))},
                       {"mu", guarantee.mu.get_str()},
                       {"measure", guarantee.measure},
                       {"bound", guarantee.bound.get_str()},
                       {"scale",
                        {{"R2", guarantee.per_R2.get_str()},
                         {"gap0", guarantee.per_gap0.get_str()},
                         {"D2", guarantee.per_D2.get_str()}}},
                       {"calls", calls},
                       {"iterates", iterates}};
  return dump({{"format", certificate_format},
               {"statement", statement},
               {"multipliers", multipliers}},
              1) +
         '\n';
}

bool is_within_limits(const Certificate& certificate) try {
  require_modest_denominators(certificate);
  const auto is_short = [](const Rational& value) {
    return value.get_str().size() <= longest_number;
  };
  return is_short(certificate.guarantee.bound) &&
         std::all_of(certificate.multipliers.begin(), certificate.multipliers.end(),
                     [&](const auto& entry) { return is_short(entry.second); });
} catch (const InputError&) {
  return false;
}

Certificate read_certificate(std::string_view text) {
  constexpr int deepest_of_any_format = 64;  // So that one of another format is told that.
  const Json json = parse_json(text, deepest_of_any_format);
  const Part whole{json, ""};
  if (whole["format"].json != certificate_format) {
    throw InputError(
        fmt::format("it has format {:.20}, and this version of optcheck reads formats {}, 2 and 3",
                    dump(whole["format"].json), certificate_format));
  }
  const Part statement = whole["statement"];
  Certificate certificate{statement["method"].text(),
                          statement["step"].text(),
                          std::nullopt,
                          {statement["problems"].one_of<Problems>(class_names),
                           statement["mu"].rational(),
                           {},
                           statement["measure"].text(),
                           statement["scale"]["R2"].rational(),
                           statement["scale"]["gap0"].rational(),
                           statement["scale"]["D2"].rational(),
                           statement["bound"].rational()},
                          {}};
  if (!statement["typed_mu"].json.is_null()) certificate.mu = statement["typed_mu"].text();
  Scheme& scheme = certificate.guarantee.scheme;
  for (const Part& call : statement["calls"].items(most_calls))
    scheme.calls.push_back({call["oracle"].one_of<Call::Oracle>(oracle_names), row_in(call["at"])});
  for (const Part& iterate : statement["iterates"].items(largest_proved_k))
    scheme.iterates.push_back(row_in(iterate));
  if (statement["k"].json != scheme.iterates.size())
    statement["k"].reject("the number of iterates");
  const Part multipliers = whole["multipliers"];
  if (!multipliers.json.is_object()) multipliers.reject("an object");
  for (const auto& [name, value] : multipliers.json.items())
    certificate.multipliers[name] = Part{value, name}.rational();
  require_modest_denominators(certificate);
  return certificate;
}

Verification verify(const Certificate& certificate) {
  const Guarantee& guarantee = certificate.guarantee;
  if (auto flaw = flaw_in(guarantee, certificate.multipliers)) return {std::move(flaw), ""};
  const int k = static_cast<int>(guarantee.scheme.iterates.size());
  std::string steps =
      "Whose they are was not checked: this program lacks the method that the file names";
  if (find_method(certificate.method) != nullptr) {
    Bound named = plain_bound(certificate.method, guarantee.measure);
    named.step = certificate.step;
    named.mu = certificate.mu;
    const Question own = question_at(named, k, Units::all_one);
    const auto distance = distance_between(own.guarantee.scheme, guarantee.scheme);
    const std::string whose =
        fmt::format("{} with the step {}{}", certificate.method, certificate.step,
                    own.reads_mu ? " when it is told mu = 0" : "");
    if (!distance || distance->get_d() > (own.is_rounded ? 1e-18 : 0) ||
        own.guarantee.mu != guarantee.mu) {
      return {"the steps or mu are not those of " + whose, ""};
    }
    steps =
        own.is_rounded
            ? fmt::format(
                  "They are those of {}, rounded to {} decimals: the proof covers the rounded ones",
                  whose, rounded_decimals)
            : "They are exactly those of " + whose;
  }
  return {std::nullopt,
          fmt::format(
              "For {}, in every dimension,\nafter k = {} steps: {}.\nThe steps are the rational "
              "coefficients in the file, for constants of 1, scaled to the problem.\n{}.",
              class_text(guarantee), k, inequality_text(guarantee), steps)};
}

std::string inequality_text(const Guarantee& guarantee) {
  std::array names{"L*D^2", "gap0", guarantee.problems == Problems::lipschitz ? "G*R" : "L*R^2"};
  if (guarantee.measure == "dist2") names = {"D^2", "gap0/L", "R^2"};
  if (guarantee.measure == "grad_norm2") names = {"L^2*D^2", "L*gap0", "L^2*R^2"};
  std::vector<std::string> terms;
  for (const auto& [weight, name] :
       {std::pair(guarantee.per_D2, names[0]), std::pair(guarantee.per_gap0, names[1]),
        std::pair(guarantee.per_R2, names[2])}) {
    if (weight != 0)
      terms.push_back(weight == 1 ? name : fmt::format("{}*{}", rational_text(weight), name));
  }
  const std::string scale =
      terms.size() == 1
          ? terms[0]
          : fmt::format("({})", terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + ")));
  return fmt::format("{} <= {}*{}", guarantee.measure, rational_text(guarantee.bound), scale);
}

}  // namespace optcheck::properties::detail
