#include "properties/prover/search.hpp"

#include <fmt/format.h>

#include <numeric>

#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/asides.hpp"
#include "properties/prover/lifting.hpp"
#include "properties/prover/line_search.hpp"
#include "properties/prover/potentials/finder.hpp"
#include "properties/windows/names.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using thm::Keyword;

/// A line about x[N] is one about x[k], at k = N.
thm::Theorem with_k_for_horizon(const thm::Theorem& theorem, int line) try {
  if (theorem.horizon < 0 || theorem.assertions[line].has_k) return theorem;
  const std::string& N = theorem.symbols[theorem.horizon].name;
  thm::Block block = theorem.block;
  thm::Line& said = *std::ranges::find(block.lines, theorem.assertions[line].line);
  said.range = windows::term_in("k = " + N);
  said.subject = said.subject.rewritten([&](const thm::Term& part) {
    if (part.kind != thm::Term::Kind::element && !part.is_fold()) return std::optional<thm::Term>();
    return std::optional(part.rewritten([&](const thm::Term& name) {
      return name.is_name(N) ? std::optional(windows::term_in("k")) : std::nullopt;
    }));
  });
  return thm::theorem_in_certificate(printed(block));
} catch (const InputError&) {
  return theorem;  // The name k may be taken, as the index of a sum.
}

/// A proof whose lines do not follow in the order in which they are written. It grows by any line
/// that follows from those that it has.
class Draft {
 public:
  /// The search has derived the lines before the one that it is stuck at. It is kept told of the
  /// first line that is still not derived.
  Draft(Search& search, Budget& budget)
      : failed_(search),
        asked_(search.theorem),
        budget_(budget),
        block_(asked_.block),
        proof_(search.proof) {
    // After those that are written come the conditions of classes, which every draft will have.
    const std::size_t written =
        std::erase_if(block_.lines, [](const thm::Line& line) { return line.is_assertion(); });
    for (int i = 0; std::cmp_less(i, written); ++i) {
      if (i >= search.stuck_at && !asked_.assertions[i].is(Keyword::assume)) {
        waiting_.emplace(i, i == search.stuck_at ? proof_.size() : never);
      } else {
        block_.lines.push_back(asked_.assertions[i].line);
        origins_.push_back(i);
      }
    }
  }

  std::optional<Search> completed(const Allowance& allowance) {
    const auto is_wanted = [&](const auto& entry) {
      return !allowance.may_leave_out || asked_.assertions[entry.first].is(Keyword::show);
    };
    const auto is_done = [&] { return std::ranges::none_of(waiting_, is_wanted); };
    add_with_asides(waiting_.begin()->first);
    while (!is_done()) {
      if (!add_what_follows() && !(allowance.may_find_lines && add_found_lines(is_wanted)))
        return std::nullopt;
    }
    std::for_each(asides_.rbegin(), asides_.rend(), [&](std::size_t i) { drop_if_unused(i); });
    Search search{thm::theorem_in_certificate(printed(block_)), proof_, origins_};
    for (std::size_t i = 0; i < origins_.size(); ++i) {
      const thm::Line& line = search.theorem.assertions[i].line;
      if (line.subject != asked_.assertions[origins_[i]].line.subject)
        search.put_in.push_back(printed(line));
    }
    for (const auto& [line, lines_then] : waiting_) {
      if (!has_values(asked_, line)) return std::nullopt;  // Then it is no true line.
      search.left_out.push_back(line);
    }
    return search;
  }

 private:
  static constexpr std::size_t never = SIZE_MAX;

  /// The shows that are still to come stay below it, since a claim must have one.
  bool add(const thm::Line& line, int origin) try {
    thm::Block block = block_;
    block.lines.push_back(line);
    for (const auto& [later, lines_then] : waiting_) {
      const thm::Line& show = asked_.assertions[later].line;
      if (show.keyword == Keyword::show && &show != &line) block.lines.push_back(show);
    }
    thm::Theorem theorem = thm::theorem_in_certificate(printed(block));
    budget_.spend(1e-4 * static_cast<double>(block.lines.size()));
    const auto position = static_cast<int>(origins_.size());
    std::string reason;
    std::optional<windows::LineProof> derived = derive_line(theorem, position, budget_, reason);
    if (!derived && &line == &asked_.assertions[origin].line) reasons_[origin] = reason;
    if (!derived) return false;
    block_.lines.push_back(theorem.assertions[position].line);
    proof_.push_back(*std::move(derived));
    origins_.push_back(origin);
    return true;
  } catch (const InputError&) {
    return false;  // An aside may have no value at its first k, or be one line too many.
  }

  /// The assertion at this position, if the others' derivations stand without it.
  void drop_if_unused(std::size_t position) {
    const auto from_end = static_cast<std::ptrdiff_t>(origins_.size() - position);
    thm::Block block = block_;
    windows::Proof proof = proof_;
    block.lines.erase(block.lines.end() - from_end);
    proof.erase(proof.end() - from_end);
    if (windows::flaw_in(thm::theorem_in_certificate(printed(block)), proof)) return;
    block_ = std::move(block);
    proof_ = std::move(proof);
    origins_.erase(origins_.end() - from_end);
  }

  /// A line is tried again only if another has been derived since.
  bool add_what_follows() {
    const std::size_t before = proof_.size();
    for (const auto& [line, lines_then] : std::map(waiting_)) {
      if (lines_then != proof_.size() && !add_asked(line)) add_with_asides(line);
    }
    return proof_.size() > before;
  }

  bool add_asked(int line) {
    const bool is_derived = add(asked_.assertions[line].line, line);
    if (is_derived) waiting_.erase(line);
    if (!waiting_.empty()) {
      failed_.stuck_at = waiting_.begin()->first;
      failed_.reason = reasons_[waiting_.begin()->first];
    }
    return is_derived;
  }

  /// For a line that is wanted; or else for a step that may lead to it.
  bool add_found_lines(const auto& is_wanted) {
    std::vector<std::pair<int, std::size_t>> lines(waiting_.begin(), waiting_.end());
    const auto others = std::stable_partition(lines.begin(), lines.end(), is_wanted);
    lines.erase(lines.begin() + 1, others);
    return std::ranges::any_of(lines,
                               [&](auto& entry) { return add_with_found_lines(entry.first); });
  }

  /// After the invariants of its recurrences, and if need be a potential.
  bool add_with_found_lines(int line) {
    const thm::Assertion& asked = asked_.assertions[line];
    const std::size_t before = proof_.size();
    for (const std::vector<thm::Line>& strongest_first : invariants_for(asked_, asked)) {
      for (const thm::Line& invariant : strongest_first) {
        if (is_said(invariant) ||
            (tried_.insert(printed(invariant)).second && add(invariant, line)))
          break;
      }
    }
    if (proof_.size() > before && add_asked(line)) return true;
    const thm::Theorem with_k = with_k_for_horizon(asked_, line);
    const auto add_potential = [&](const std::optional<Side>& side, bool must_suffice) {
      return find_potential(with_k, with_k.assertions[line], block_, side, budget_,
                            [&](const thm::Line& potential) {
                              if (!add(potential, line)) return false;
                              if (!must_suffice || add_asked(line)) return true;
                              keep_first(proof_.size() - 1);
                              return false;
                            });
    };
    if (add_potential(std::nullopt, true)) return true;
    for (const auto& [diameter, distances] : degeneracies_for(asked_, asked)) {
      const std::size_t kept = proof_.size();
      if (add_potential(Side{diameter, false}, false)) {
        for (const thm::Line& distance : distances) add(distance, line);
        if (add_potential(Side{diameter, true}, true)) return true;
      }
      keep_first(kept);
    }
    return false;
  }

  void keep_first(std::size_t derived) {
    while (proof_.size() > derived) {
      block_.lines.pop_back();
      proof_.pop_back();
      origins_.pop_back();
    }
  }

  bool is_said(const thm::Line& line) const {
    return std::ranges::count(block_.lines, line.subject, &thm::Line::subject) > 0;
  }

  /// For a line that does not follow as things stand.
  void add_with_asides(int line) {
    const std::size_t before = proof_.size();
    const auto try_aside = [&](const thm::Line& aside) {
      if (tried_.insert(printed(aside)).second && add(aside, line))
        asides_.push_back(origins_.size() - 1);
    };
    for (const int origin : std::set(origins_.begin(), origins_.end())) {
      if (waiting_.contains(origin)) continue;
      for (const auto consequence : {telescoped, compared_with_last}) {
        if (const auto aside = consequence(asked_, asked_.assertions[origin])) try_aside(*aside);
      }
    }
    std::ranges::for_each(asides_for(asked_.assertions[line], block_), try_aside);
    waiting_[line] = proof_.size();
    if (proof_.size() > before) add_asked(line);
  }

  Search& failed_;
  const thm::Theorem& asked_;
  Budget& budget_;
  thm::Block block_;
  windows::Proof proof_;
  std::vector<int> origins_;
  std::vector<std::size_t> asides_;     ///< Their positions among the assertions.
  std::map<int, std::size_t> waiting_;  ///< With the length of the proof when each was last tried.
  std::map<int, std::string> reasons_{{failed_.stuck_at.value_or(0), failed_.reason}};
  std::set<std::string> tried_;
};

}  // namespace

Search search_for_proof(const thm::Theorem& theorem, const Allowance& allowance) {
  Search search{theorem};
  search.origins.resize(theorem.assertions.size());
  std::iota(search.origins.begin(), search.origins.end(), 0);
  Budget budget(allowance.budget, [&] {
    if (allowance.on_delay) allowance.on_delay(search.stuck_at.value_or(0), search.reason);
  });
  try {
    for (const int line : search.origins) {
      if (theorem.assertions[line].is(Keyword::assume)) continue;
      search.stuck_at = line;
      search.reason.clear();
      std::optional<windows::LineProof> proof =
          derive_line(search.theorem, line, budget, search.reason);
      if (!proof) return Draft(search, budget).completed(allowance).value_or(search);
      search.proof.push_back(*std::move(proof));
    }
    search.stuck_at.reset();
  } catch (const OutOfWork&) {
    search.reason += fmt::format("{}the search has used up its budget of {}",
                                 search.reason.empty() ? "" : ". Then ", allowance.budget);
  }
  return search;
}

}  // namespace optcheck::properties::detail::prover
