#include "properties/prover/potentials/finder.hpp"

#include <fmt/format.h>

#include "properties/data/instance.hpp"
#include "properties/language/print.hpp"
#include "properties/prover/potentials/summands.hpp"
#include "properties/prover/potentials/wording.hpp"

namespace optcheck::properties::detail::prover {

namespace {

constexpr std::size_t most_summands = 200;
constexpr std::size_t most_factors = 12;
constexpr std::array<Reach, 4> reaches{{{1, 0, false}, {2, 0, false}, {2, 0, true}, {2, 2, false}}};

thm::Line inductive_step(std::string name, thm::Term said, int first_k = 0) {
  thm::Line line{.keyword = thm::Keyword::step,
                 .subject = std::move(said),
                 .text = std::move(name),
                 .is_by_induction = true};
  if (first_k > 0) line.range = windows::term_in(fmt::format("k >= {}", first_k));
  return line;
}

void clear_divisors(Potential& potential) {
  std::vector<int> least(potential.at(0).first.exponents.size());
  for (const auto& [summand, coefficient] : potential) {
    for (std::size_t i = 0; i < least.size(); ++i)
      least[i] = std::min(least[i], summand.exponents[i]);
  }
  for (auto& [summand, coefficient] : potential) {
    for (std::size_t i = 0; i < least.size(); ++i) summand.exponents[i] -= least[i];
  }
}

/// An ansatz, with the first k at which all of it has a value.
class Family {
 public:
  Family(const thm::Theorem& theorem, const thm::Assertion& line, const thm::Block& so_far,
         Ansatz ansatz)
      : ansatz_(std::move(ansatz)) {
    if (ansatz_.factors.size() > most_factors) return;
    looks_ahead_ = std::ranges::any_of(
        theorem.needs(line), [&](int id) { return theorem.symbols[id].starts.size() > 1; });
    std::set<int> all;
    while (all.size() < ansatz_.quantities.size()) all.insert(static_cast<int>(all.size()));
    for (const int first_k : std::set{0, 1, std::max(line.first_k, 1)}) {
      try {
        first_k_ = first_k;
        const Probes& probes = probes_.emplace(so_far, line.line, ansatz_, first_k);
        probes.in(probes.induction()[0], {0}, all);
        everything_.emplace(probes.in(probes.conclusion(false).back(), {0, 1}, all));
        return;
      } catch (const InputError&) {          // NOLINT(bugprone-empty-catch): it starts later.
      } catch (const kernel::OutOfReach&) {  // NOLINT(bugprone-empty-catch): likewise.
      }
    }
  }

  bool decays() const {
    return std::ranges::count(ansatz_.factors, Ansatz::Factor::Kind::decay, &Ansatz::Factor::kind) >
           0;
  }

  /// A recurrence of numbers says more one step on, as t² − t is the square before.
  std::vector<Conclusion> conclusions() const {
    const bool is_steered = std::ranges::count(ansatz_.factors, "k", &Ansatz::Factor::formula) == 0;
    if (is_steered || looks_ahead_) return {{true, 0}, {true, 1}};
    return {{}};
  }

  std::optional<thm::Line> potential(const Reach& reach, const Conclusion& conclusion,
                                     bool may_divide, Budget& budget) try {
    if (!probes_ || !everything_) return std::nullopt;
    const std::vector<Summand> summands = summands_of(ansatz_, *everything_, reach);
    if (summands.empty() || summands.size() > most_summands ||
        !tried_.emplace(summands.size(), conclusion.lag).second)
      return std::nullopt;
    const auto pose = [&](std::vector<Summand> some) {
      return conditions_for(ansatz_, *probes_, conclusion, std::move(some), budget);
    };
    std::optional<Potential> found = simplest_potential(ansatz_, summands, pose, budget);
    if (!found) return std::nullopt;
    if (!may_divide) clear_divisors(*found);
    return inductive_step("the potential", inequality_of(ansatz_, *found), first_k_);
  } catch (const kernel::OutOfReach&) {
    return std::nullopt;
  }

 private:
  Ansatz ansatz_;
  int first_k_ = 0;
  bool looks_ahead_ = false;  ///< Its state at k has a term at k + 1.
  std::optional<Probes> probes_;
  std::optional<Probed> everything_;
  std::set<std::pair<std::size_t, int>> tried_;
};

}  // namespace

std::vector<std::vector<thm::Line>> invariants_for(const thm::Theorem& theorem,
                                                   const thm::Assertion& line) {
  std::vector<std::vector<thm::Line>> all;
  for (const int id : theorem.needs(line)) {
    const thm::Symbol& sequence = theorem.symbols[id];
    if (!sequence.is_recurrence()) continue;
    const std::string& name = sequence.name;
    if (sequence.sort == thm::Sort::point) {
      for (const int set : theorem.all(thm::Symbol::Kind::set)) {
        const std::string& region = theorem.symbols[set].name;
        all.push_back({inductive_step(fmt::format("{} stays in {}", name, region),
                                      windows::term_in(fmt::format("{}[k] in {}", name, region)))});
      }
      continue;
    }
    const std::string start = windows::text_of(theorem, sequence.starts[0], {}, "k");
    all.emplace_back();
    for (const std::string_view growth : {"k + ", "k/2 + ", "k/4 + ", ""}) {
      const std::string bound = start == "0" && !growth.empty()
                                    ? std::string(growth.substr(0, growth.size() - 3))
                                    : fmt::format("{}({})", growth, start);
      all.back().push_back(
          inductive_step(name + (growth.empty() ? " stays above its start" : " grows"),
                         windows::term_in(fmt::format("{}[k] >= {}", name, bound))));
    }
  }
  if (line.sense != thm::Sense::in_mean) return all;
  line.line.subject.any([&](const thm::Term& part) {
    if (std::optional<thm::Term> mean = over_the_terms(part, "mean"); mean && !part.is_fold()) {
      all.push_back({{.keyword = thm::Keyword::step,
                      .subject = {thm::Term::Kind::compare, "<=", {part, *std::move(mean)}},
                      .text = "Jensen",
                      .range = windows::term_in(fmt::format("k >= {}", line.first_k))}});
    }
    return false;
  });
  return all;
}

std::vector<Degeneracy> degeneracies_for(const thm::Theorem& theorem, const thm::Assertion& line) {
  std::vector<Degeneracy> all;
  const std::set<int> needed = theorem.needs(line);
  const std::string reference = reference_point(theorem, needed);
  for (const int set : theorem.all(thm::Symbol::Kind::set)) {
    const std::optional<thm::Node>& D = theorem.symbols[set].traits.D;
    if (!D || D->op != thm::Node::Op::symbol || !needed.contains(D->target) || reference.empty())
      continue;
    Degeneracy& found = all.emplace_back(Degeneracy{theorem.symbols[D->target].name, {}});
    for (const int id : needed) {
      const thm::Symbol& x = theorem.symbols[id];
      if (x.sort != thm::Sort::point || !x.is_recurrence()) continue;
      found.distances.push_back({.keyword = thm::Keyword::step,
                                 .subject = windows::term_in(fmt::format(
                                     "norm({}[k] - {}) <= {}", x.name, reference, found.diameter)),
                                 .text = "the diameter"});
    }
  }
  return all;
}

bool find_potential(const thm::Theorem& theorem, const thm::Assertion& line, thm::Block so_far,
                    const std::optional<Side>& side, Budget& budget,
                    const std::function<bool(const thm::Line&)>& is_taken) try {
  if (!line.has_k || line.is_iff || line.facts.size() != 1 ||
      line.facts[0].kind > thm::Fact::Kind::below ||
      line.line.subject.kind != thm::Term::Kind::compare)
    return false;
  const bool is_inside = side && !side->is_zero;
  if (is_inside)
    so_far.lines.push_back(
        {.keyword = thm::Keyword::assume, .subject = windows::term_in(side->number + " > 0")});
  std::set<std::string> offered;
  for (Ansatz& ansatz : ansatzes_for(theorem, line)) {
    Family family(theorem, line, so_far, std::move(ansatz));
    for (const Reach& reach : family.decays() ? std::span(reaches).last(1) : std::span(reaches)) {
      for (Conclusion& conclusion : family.conclusions()) {
        if (side && side->is_zero)
          conclusion.restrictions = {{.variable = side->number, .is_at_end = true}};
        std::optional<thm::Line> potential =
            family.potential(reach, conclusion, !is_inside, budget);
        if (potential && line.sense == thm::Sense::in_mean) {
          for (thm::Term& side : potential->subject.operands)
            side = thm::call_of("expected", {side});
        }
        if (potential && offered.insert(printed(*potential)).second && is_taken(*potential))
          return true;
      }
    }
  }
  return false;
} catch (const kernel::OutOfReach&) {
  return false;
}

}  // namespace optcheck::properties::detail::prover
