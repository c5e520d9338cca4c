#include "properties/programs/stated.hpp"

#include <fmt/format.h>

#include "properties/engine/examine.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/programs/certificate.hpp"
#include "properties/programs/realise.hpp"
#include "properties/programs/suspects.hpp"
#include "properties/proofs/rounding.hpp"
#include "properties/proofs/working_set.hpp"
#include "properties/proofs/worst_case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Of a line's range, with the horizon at N.
int whole_value(const Node& node, int N) {
  const auto operand = [&](int i) { return static_cast<long>(whole_value(node.operands[i], N)); };
  const long value = node.op == Node::Op::literal    ? std::atol(node.digits.c_str())
                     : node.op == Node::Op::symbol   ? N
                     : node.op == Node::Op::negate   ? -operand(0)
                     : node.op == Node::Op::add      ? operand(0) + operand(1)
                     : node.op == Node::Op::subtract ? operand(0) - operand(1)
                                                     : operand(0) * operand(1);
  return static_cast<int>(std::clamp<long>(value, -longest_run, longest_run));
}

bool speaks_of(const Theorem& theorem, const Assertion& line, int k) {
  if (theorem.horizon >= 0 && k == 0 && (line.is_at_last_k || !line.has_k)) return false;
  if (!line.has_k) return true;
  const int last = line.last_k ? whole_value(*line.last_k, std::max(k, 1)) : k;
  return line.is_at_last_k ? k == last : k >= line.first_k && k <= last;
}

/// The theorem with its hypotheses, and this one inequality at this one k.
Theorem narrowed(Theorem theorem, const Target& target) {
  Assertion show = theorem.assertions[target.assertion];
  show.facts = {show.facts[target.fact]};
  show.is_at_last_k = show.has_k = true;
  show.last_k = Node{.op = Node::Op::literal, .digits = std::to_string(target.k)};
  std::erase_if(theorem.assertions,
                [](const Assertion& line) { return !line.is(Keyword::assume); });
  theorem.assertions.push_back(std::move(show));
  return theorem;
}

/// No longer a bound on the worst case, but one whose solutions do not drift off to infinity.
Inequalities of_limited_size(Inequalities inequalities) {
  Form size{-30 * inequalities.vectors};
  for (int i = 0; i < inequalities.vectors; ++i) size.products.push_back({1, {{i, 1}}, {{i, 1}}});
  inequalities.at_most_zero["size"] = std::move(size);
  return inequalities;
}

struct Settled {
  Program program;
  Ends ends;
};

Settled settle_target(const Theorem& theorem, const Target& target,
                      const Assignments& assignments) {
  Settled settled{program_of(theorem, target, assignments), {}};
  const Program& program = settled.program;
  const Claim alone = claim_of(narrowed(theorem, target));
  const Settings settings;
  const Runner runner(alone, settings);
  const auto narrow_by = [&](const Inequalities& inequalities, bool bounds_it) {
    if (settled.ends.is_within(settled_within)) return;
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
  const bool has_twins =
      theorem.objective.empty() && program.among_twins.size() < all.at_most_zero.size();
  if (has_twins) {
    Inequalities some = all;
    std::erase_if(some.at_most_zero,
                  [&](const auto& entry) { return !program.among_twins.contains(entry.first); });
    narrow_by(some, true);
  }
  if (settled.ends.upper) narrow_by(of_limited_size(all), false);
  narrow_by(all, true);
  if (!has_twins) narrow_by(of_limited_size(all), false);
  return settled;
}

/// Takes the larger ends of the two, since a claim is as good as its worst line.
Proof proof_of(const Claim& claim, const std::vector<Target>& targets,
               const Assignments& assignments) {
  const Theorem& theorem = *claim.theorem;
  Proof proof{.k = targets.at(0).k, .status = ProofStatus::proved, .allowed = 1};
  StatedCertificate certificate{claim.theorem, proof.k};
  std::optional<Judgement> worst_run;
  int digits = 0;
  for (const Target& target : targets) {
    auto [program, ends] = settle_target(theorem, target, assignments);
    const auto ratio = [&, is_squared = program.is_squared](double value) {
      return is_squared ? std::sqrt(value) : value;
    };
    proof.is_rounded = proof.is_rounded || program.is_rounded;
    proof.numbers = numbers_text(program.numbers);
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

std::vector<Target> targets_at(const Theorem& theorem, int k) {
  std::vector<Target> targets;
  for (int i = 0; i < std::ssize(theorem.assertions); ++i) {
    const Assertion& line = theorem.assertions[i];
    if (!line.is(Keyword::show) || !speaks_of(theorem, line, k)) continue;
    for (int fact = 0; fact < std::ssize(line.facts); ++fact) targets.push_back({i, fact, k});
  }
  return targets;
}

std::vector<int> ks_to_prove(const Theorem& theorem, std::pair<int, int> range) {
  const auto has_k = [](const Assertion& line) { return line.is(Keyword::show) && line.has_k; };
  if (theorem.horizon < 0 &&
      std::none_of(theorem.assertions.begin(), theorem.assertions.end(), has_k))
    range = {0, 0};
  const int last = theorem.lengths && theorem.lengths->highest
                       ? *theorem.lengths->highest - theorem.last_show().ahead
                       : range.second;
  std::vector<int> ks;
  for (int k = range.first; k <= std::min(range.second, last); ++k) {
    if (!targets_at(theorem, k).empty()) ks.push_back(k);
  }
  if (ks.empty())
    throw InputError(fmt::format("{} speaks of no k from {} to {}", theorem.block.id(), range.first,
                                 range.second));
  for (const Target& target : targets_at(theorem, ks.back())) program_of(theorem, target, {});
  return ks;
}

Proof worst_case_of(const Claim& claim, std::optional<int> k, const Assignments& assignments) {
  const Theorem& theorem = *claim.theorem;
  const Assertion& show = theorem.last_show();
  if (!k && (show.has_k || theorem.horizon >= 0)) throw InputError("--k is required");
  if (!speaks_of(theorem, show, k.value_or(0)))
    throw InputError(
        show.line.subject.place.marked(fmt::format("this says nothing of k = {}", *k)));
  const Target target{static_cast<int>(&show - theorem.assertions.data()),
                      static_cast<int>(show.facts.size()) - 1, k.value_or(0)};
  return proof_of(claim, {target}, assignments);
}

Proof proof_at(const Claim& claim, int k) {
  return proof_of(claim, targets_at(*claim.theorem, k), {});
}

std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      bool only_if_false) try {
  const WorkingPrecision precision(proof_digits);
  const Program program = program_of(theorem, target, {});
  const Inequalities limited = of_limited_size(program.inequalities);
  std::set<std::string> names;
  for (const auto& [name, form] : limited.at_most_zero) names.insert(name);
  std::vector<Instance> found;
  if (names.size() > 400) return found;
  for (const Estimate& estimate :
       Estimation(limited, names, Estimation::Basis::answers).solve(Precision::plain)) {
    // Larger sides may be 0 or negative, so it is the sides that are compared, and not their ratio.
    const double smaller = estimate.worst.value(limited.measure);
    const double larger = estimate.worst.value(limited.at_most_zero.at("scale")) + 1;
    if ((!only_if_false || smaller > larger + 1e-8) && estimate.worst.vectors.allFinite())
      found.push_back(instance_of(theorem, target, program, estimate.worst));
  }
  return found;
} catch (const InputError&) {
  return {};
}

std::vector<Instance> suspects_for(const Theorem& theorem) {
  std::vector<Instance> suspects;
  if (theorem.library && theorem.library->registered != nullptr) return suspects;
  for (const int k : {0, 1, 2, 3, 5}) {
    for (const Target& target : targets_at(theorem, k)) {
      if (k > 0 && theorem.horizon < 0 && !theorem.assertions[target.assertion].has_k) continue;
      for (Instance& instance : worst_instances(theorem, target, true))
        suspects.push_back(std::move(instance));
    }
  }
  return suspects;
}

}  // namespace optcheck::properties::detail::thm
