#include "properties/single_k/least_constant.hpp"

#include <deque>
#include <span>

#include "properties/files/shelf.hpp"
#include "properties/language/open_constant.hpp"
#include "properties/prover/attempt.hpp"
#include "properties/single_k/stated.hpp"

namespace optcheck::properties::detail {

namespace {

/// Each candidate is the simplest fraction within so many times what is attained. The first is for
/// a bound that is tight at some k, and the next for one that is so only in the limit.
constexpr std::array margins{1 + 1e-5, 1.04, 1.12, 1.4, 2.0, 4.0, 16.0, 256.0};
constexpr int largest_k_tried = 20;
constexpr std::size_t most_refinements = 5;

/// Of the least denominator, from a to b, where 0 ≤ a ≤ b.
mpq_class simplest_between(const mpq_class& a, const mpq_class& b) {
  const mpz_class whole = a.get_num() / a.get_den();
  if (whole == a) return a;
  if (whole + 1 <= b) return mpz_class(whole + 1);
  return whole + 1 / simplest_between(1 / (b - whole), 1 / (a - whole));
}

std::vector<mpq_class> candidates_above(double attained) {
  const bool is_known = attained > 1e-9;
  std::vector<mpq_class> all(is_known ? 0 : 1);
  const double least = is_known ? attained * (1 - 1e-6) : 1;
  double from = least;
  for (const double margin : margins) {
    const mpq_class value = simplest_between(from, least * margin);
    if (std::ranges::count(all, value) == 0) all.push_back(value);
    from = margin < 1.1 ? least : least * margin;
  }
  return all;
}

std::optional<LeastConstant::Attained> most_attained(const thm::Block& open_claim) {
  const Claim claim = thm::claim_on_shelf(with_constant(open_claim, 1));
  const thm::Assertion& show = claim.theorem->last_show();
  const bool is_rate = thm::asks_for_rate(open_claim);
  std::set<int> ks{0};
  if (show.has_k || claim.theorem->horizon >= 0)
    ks = {show.first_k, show.first_k + 1, show.first_k + 2, is_rate ? 5 : largest_k_tried};
  std::optional<LeastConstant::Attained> most;
  for (const int k : ks) {
    if (k > largest_k_tried) break;
    try {
      const Proof worst = thm::worst_case_of(claim, k, {});
      if (!worst.attained || (is_rate && k == 0)) continue;
      const double value = std::pow(*worst.attained / worst.allowed, is_rate ? 1.0 / k : 1);
      if (std::isfinite(value) && (!most || value > most->value * (1 + 1e-6)))
        most = {std::max(value, 0.0), k, worst.numbers};
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it has no program at this k.
    }
  }
  return most;
}

}  // namespace

LeastConstant least_constant(const thm::Block& open_claim, int budget, int jobs,
                             const std::function<void(std::size_t, std::size_t)>& on_try) {
  LeastConstant found{.attained = most_attained(open_claim)};
  std::set<mpq_class> failed;
  std::size_t tries = 0;
  // What comes after the first that is proved is ignored, so the answer is the same for any jobs.
  const auto attempt = [&](std::span<const mpq_class> values) {
    on_try(tries, margins.size() + most_refinements + 1);
    tries += values.size();
    std::deque<Claim> claims;
    std::vector<prover::Request> requests;
    for (const mpq_class& value : values) {
      claims.push_back(thm::claim_on_shelf(with_constant(open_claim, value)));
      requests.push_back({claims.back().theorem.get(), {budget, false, true}});
    }
    const std::vector<prover::Attempt> outcomes = prover::attempt_proofs(requests, jobs);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (outcomes[i].is_complete() || !outcomes[i].axiom.empty()) {
        found.proved = values[i];
        return;
      }
      failed.insert(values[i]);
      found.obstacle = outcomes[i].obstacle;
    }
  };

  const double attained = found.attained ? found.attained->value : 0;
  const std::vector<mpq_class> candidates = candidates_above(attained);
  const auto attempt_in_turn = [&](std::span<const mpq_class> rest) {
    for (const auto before = found.proved; !rest.empty() && found.proved == before;) {
      const std::size_t count = std::min<std::size_t>(jobs, rest.size());
      attempt(rest.first(count));
      rest = rest.subspan(count);
    }
  };
  // If neither the two tight ones nor two loose ones are proved, those between would not be.
  const std::size_t count = candidates.size();
  attempt_in_turn(std::span(candidates).first(2));
  if (!found.proved) attempt_in_turn(std::array{candidates[count - 3], candidates[count - 1]});
  std::vector<mpq_class> between;
  std::ranges::copy_if(candidates, std::back_inserter(between), [&](const mpq_class& value) {
    return found.proved && value < *found.proved && !failed.contains(value);
  });
  attempt_in_turn(between);
  for (std::size_t i = 0; i < most_refinements && found.proved; ++i) {
    const auto above = failed.lower_bound(*found.proved);
    const mpq_class below = above == failed.begin() ? mpq_class(attained) : *std::prev(above);
    if (*found.proved <= 1.05 * below) break;
    const mpq_class third = (*found.proved - below) / 3;
    attempt(std::array{simplest_between(below + third, *found.proved - third)});
  }
  on_try(tries, tries);
  return found;
}

}  // namespace optcheck::properties::detail
