#include "properties/single_k/stated.hpp"

#include <fmt/format.h>

#include "properties/engine/examine.hpp"
#include "properties/engine/fitted_settings.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/language/axioms.hpp"
#include "properties/programs/realise.hpp"
#include "properties/programs/targets.hpp"
#include "properties/semidefinite/faces.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/single_k/stated_certificate.hpp"
#include "properties/single_k/worst_case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

struct Settled {
  Program program;
  Ends ends;
};

Settled settle_target(const Theorem& theorem, const Target& target,
                      const Assignments& assignments) {
  Settled settled{program_meeting_hypotheses(theorem, target, assignments), {}};
  const Program& program = settled.program;
  const Claim alone = claim_of(at_numbers_of(narrowed(theorem, target), program));
  const Settings settings = reading_literals(alone, {});
  const Runner runner(alone, settings);
  // If no function can attain it, a bound is all that there is to find.
  const auto is_settled = [&, is_relaxed = !has_members_for_any_data(theorem)] {
    return is_relaxed ? settled.ends.upper.has_value() : settled.ends.is_within(settled_within);
  };
  const auto narrow_by = [&](const Inequalities& inequalities, bool bounds_it) {
    if (is_settled()) return;
    narrow_ends({.inequalities = inequalities,
                 .realise =
                     [&](const Configuration& worst) {
                       return instance_of(theorem, target, program, worst);
                     },
                 .reached = [&](const Ledger& ledger) -> std::optional<double> {
                   if (ledger.peaks.empty() || !ledger.peaks[0].is_true_ratio ||
                       !(ledger.peaks[0].ratio > 0))
                     return std::nullopt;
                   return std::pow(ledger.peaks[0].ratio, program.is_squared ? 2 : 1);
                 },
                 .may_keep =
                     [=](const Rational& /*bound*/, const Multipliers& multipliers) {
                       return bounds_it && fit_a_file(multipliers) && weigh_right_side(multipliers);
                     },
                 .work = bounds_it ? usual_work : usual_work / 6},
                runner, settled.ends);
  };

  const Inequalities& all = program.inequalities;
  const bool has_twins = theorem.objective.empty() && !has_own_classes(theorem) &&
                         program.among_twins.size() < all.at_most_zero.size();
  if (has_twins) {
    Inequalities some = all;
    std::erase_if(some.at_most_zero,
                  [&](const auto& entry) { return !program.among_twins.contains(entry.first); });
    narrow_by(some, true);
  }
  if (settled.ends.upper) narrow_by(of_limited_size(all), false);
  narrow_by(all, true);
  if (!has_twins) narrow_by(of_limited_size(all), false);
  // Where points can drift off at no cost, no multipliers are strictly feasible.
  for (std::optional<Face> face = Face{all}; !is_settled() && (face = smaller_face(*face));) {
    narrow_ends({.inequalities = face->inequalities,
                 .may_keep =
                     [&](const Rational& bound, const Multipliers& multipliers) {
                       return fit_a_file(multipliers) && weigh_right_side(multipliers) &&
                              !flaw_in(all, bound, multipliers, Singular::allowed);
                     },
                 .work = usual_work / 6,
                 .idle = face->idle},
                runner, settled.ends);
  }
  return settled;
}

/// Takes the larger ends of the two, since a claim is as good as its worst line.
Proof proof_of(const Claim& claim, const std::vector<Target>& targets,
               const Assignments& assignments) {
  const Theorem& theorem = *claim.theorem;
  Proof proof{.k = targets.at(0).k, .status = ProofStatus::proved, .allowed = 1};
  proof.is_relaxed = !has_members_for_any_data(theorem);
  StatedCertificate certificate{claim.theorem, proof.k};
  std::optional<Judgement> worst_run;
  int digits = 0;
  for (const Target& target : targets) {
    auto [program, ends] = settle_target(theorem, target, assignments);
    const auto ratio = [&, is_squared = program.is_squared](double value) {
      return is_squared ? std::sqrt(value) : value;
    };
    proof.is_rounded = proof.is_rounded || program.is_rounded;
    proof.factor = program.factor.get_d();
    proof.numbers = numbers_text(program.numbers);
    proof.left_out.insert(proof.left_out.end(), program.left_out.begin(), program.left_out.end());
    if (ends.attained && ratio(*ends.attained) > proof.attained.value_or(0)) {
      proof.attained = ratio(*ends.attained);
      worst_run = std::move(ends.run);
      digits = ends.digits;
    }
    const bool is_strict =
        theorem.assertions[target.assertion].facts[target.fact].kind == Fact::Kind::below;
    const bool says_enough = ends.upper && program.has_sign && !is_strict;
    proof.status = std::max(proof.status, !says_enough       ? ProofStatus::undecided
                                          : *ends.upper <= 1 ? ProofStatus::proved
                                          : ratio(ends.upper->get_d()) <= 1 + proof_tolerance
                                              ? ProofStatus::tight
                                              : ProofStatus::undecided);
    if (!ends.upper) continue;
    proof.upper = std::max(proof.upper.value_or(0), ratio(ends.upper->get_d()));
    certificate.parts.push_back({target, program.numbers, *ends.upper, ends.multipliers});
    proof.inequality = part_text(theorem, certificate.parts.back(), program);
  }
  if (certificate.parts.size() == targets.size()) {
    proof.certificate = write_certificate(certificate);
  } else {
    proof.upper.reset();
  }

  if (!worst_run) return proof;
  // The claim's own lines, on the same data.
  const int ahead = theorem.horizon < 0 ? theorem.assertions[targets[0].assertion].ahead : 0;
  const Settings settings{.digits = digits, .search_at = {proof.k + ahead}};
  const Runner runner(claim, settings);
  const Judgement judgement = judge(runner, worst_run->trial.instance, true);
  if (judgement.finding != Finding::not_a_case) proof.run = result_of(runner, judgement);
  if (worst_run->finding == Finding::statement_broken && proof.run.counterexample)
    proof.status = ProofStatus::refuted;
  return proof;
}

}  // namespace

bool is_stated(const Claim& claim) {
  return claim.theorem &&
         (!claim.theorem->library || claim.theorem->library->registered == nullptr);
}

std::string with_horizon(const Theorem& theorem, const std::string& numbers,
                         const std::string& value) {
  if (theorem.horizon < 0) return numbers;
  return fmt::format("{} = {}{}{}", theorem.symbols[theorem.horizon].name, value,
                     numbers.empty() ? "" : ", ", numbers);
}

std::vector<int> ks_to_prove(const Theorem& theorem, std::pair<int, int> range) {
  const auto has_k = [](const Assertion& line) { return line.is(Keyword::show) && line.has_k; };
  if (theorem.horizon < 0 &&
      std::none_of(theorem.assertions.begin(), theorem.assertions.end(), has_k))
    range = {0, 0};
  const bool is_at_one_k = theorem.horizon < 0 && theorem.last_show().is_at_last_k;
  const int last = theorem.lengths && theorem.lengths->highest && !is_at_one_k
                       ? *theorem.lengths->highest - theorem.last_show().ahead
                       : range.second;
  const bool may_exclude_k =
      std::any_of(theorem.assertions.begin(), theorem.assertions.end(), [&](const Assertion& line) {
        return line.is(Keyword::assume) &&
               (line.has_k || theorem.needs(line).contains(theorem.horizon));
      });
  std::vector<int> ks;
  for (int k = range.first; k <= std::min(range.second, last); ++k) {
    const std::vector<Target> targets = targets_at(theorem, k);
    if (!targets.empty() && (!may_exclude_k || can_meet_hypotheses(theorem, targets[0])))
      ks.push_back(k);
  }
  if (ks.empty())
    throw InputError(fmt::format("{} speaks of no k from {} to {}", theorem.block.id(), range.first,
                                 range.second));
  for (const Target& target : targets_at(theorem, ks.back()))
    program_meeting_hypotheses(theorem, target, {});
  return ks;
}

Proof worst_case_of(const Claim& claim, std::optional<int> k, const Assignments& assignments) {
  const Theorem& theorem = *claim.theorem;
  const Assertion& show = theorem.last_show();
  if (!k && (show.has_k || theorem.horizon >= 0)) throw InputError("--k is required");
  if (!speaks_of(theorem, show, k.value_or(0)))
    throw InputError(
        show.line.subject.place.marked(fmt::format("this says nothing of k = {}", *k)));
  const Target target = target_of(theorem, static_cast<int>(&show - theorem.assertions.data()),
                                  static_cast<int>(show.facts.size()) - 1, k.value_or(0));
  return proof_of(claim, {target}, assignments);
}

Proof proof_at(const Claim& claim, int k) try {
  return proof_of(claim, targets_at(*claim.theorem, k), {});
} catch (const InputError&) {
  return {.k = k, .allowed = 1};  // It has a program at other k only.
}

}  // namespace optcheck::properties::detail::thm
