#include "properties/coq/script.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "properties/coq/computed.hpp"
#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::coq {

namespace {

struct Step {
  kernel::Step written;
  std::set<std::string> variables{};  ///< That the proof declares, and that it depends on.
};

/// `intros` has named an assumption or a variable.
struct Block {
  std::optional<Term> introduced{};
  std::string name{};
  std::map<std::size_t, std::string> proofs{};  ///< By step.
  std::string text{};
};

/// p, with a variable wherever it has a and q has b, and another where it is the other way.
Term with_holes(const Term& p, const Term& q, const Term& equation, const std::vector<Term>& holes,
                int depth = 0) {
  if (p == q) return p;
  if (p == equation[0] && q == equation[1]) return holes[0];
  if (p == equation[1] && q == equation[0]) return holes[1];
  std::vector<Term> parts;
  for (std::size_t i = 0; i + (p.is_binder() ? 1 : 0) < p.operands().size(); ++i)
    parts.push_back(with_holes(p[i], q[i], equation, holes, depth));
  if (p.is(kernel::Op::call)) return {p.symbol(), parts};
  if (!p.is_binder()) return {p.op(), parts};
  const Term i = kernel::variable(fmt::format("i#{}", depth), p.symbol().gives);
  parts.push_back(with_holes(p.body_at(i), q.body_at(i), equation, holes, depth + 1));
  return {p.op(), i, parts};
}

class Script {
 public:
  Script(const kernel::Claim& claim, const std::vector<std::string>& lines, Names& names,
         bool has_real_exponents, const Derivation& derivation)
      : claim_(claim),
        derivation_(derivation),
        writer_(names, Writer::Counting::in_reals, has_real_exponents,
                [this](const Term& variable) { return local(variable); }) {
    for (kernel::Step& step : kernel::read_steps(claim, lines)) add(std::move(step));
  }

  std::string proving(const std::vector<Term>& goals) {
    const std::unordered_set<Term> givens(claim_.givens.begin(), claim_.givens.end());
    std::string ending;
    for (const Term& goal : goals) {
      const auto shows_it = [&](const Step& step) {
        const kernel::Fact& fact = step.written.fact;
        return fact.formula() == goal &&
               std::ranges::all_of(fact.assumptions(), [&](auto& p) { return givens.contains(p); });
      };
      const std::size_t step = std::ranges::find_if(steps_, shows_it) - steps_.begin();
      const std::string name = state(goal, fmt::format("exact ({})", proof_of(step)));
      ending += &goal == &goals.back() ? fmt::format("  from_step {}.\n", name)
                                       : fmt::format("  split; [from_step {} |].\n", name);
    }
    return "  begin_steps.\n" + blocks_[0].text + ending;
  }

 private:
  void add(kernel::Step written) {
    Step step{std::move(written)};
    const auto& [rule, premises, term, fact] = step.written;
    kernel::Symbols mentioned;
    if (term) statement::note_symbols(*term, mentioned);
    for (const auto& [name, symbol] : mentioned) {
      if (!claim_.symbols.contains(name) && name.starts_with('?')) step.variables.insert(name);
    }
    for (const std::size_t premise : premises)
      step.variables.insert(steps_[premise].variables.begin(), steps_[premise].variables.end());
    if (rule == "generalise" || rule == "induction")
      step.variables.erase(term.value().symbol().name);
    steps_.push_back(std::move(step));
  }

  const Block* block_of(const Term& introduced) const {
    const auto found = std::find_if(blocks_.rbegin(), blocks_.rend(), [&](const Block& block) {
      return block.introduced == introduced;
    });
    return found == blocks_.rend() ? nullptr : &*found;
  }

  /// A variable that no block introduces may be anything.
  std::optional<std::string> local(const Term& variable) const {
    if (variable.sort() == kernel::Sort::truth) return std::nullopt;
    if (const Block* const block = block_of(variable)) return block->name;
    if (!variable.symbol().name.starts_with('?')) return std::nullopt;
    return variable.sort() == kernel::Sort::point ? "(@origin V)" : "0";
  }

  std::size_t home_of(const Step& step) const {
    for (std::size_t i = blocks_.size(); i-- > 1;) {
      const Term& introduced = blocks_[i].introduced.value();
      if (introduced.sort() == kernel::Sort::truth
              ? std::ranges::count(step.written.fact.assumptions(), introduced) > 0
              : step.variables.contains(introduced.symbol().name))
        return i;
    }
    return 0;
  }

  std::string proof_of(std::size_t position) {
    const Step& step = steps_.at(position);
    const std::size_t home = home_of(step);
    if (const auto found = blocks_[home].proofs.find(position); found != blocks_[home].proofs.end())
      return found->second;
    const auto first_inner = blocks_.begin() + static_cast<std::ptrdiff_t>(home) + 1;
    std::vector<Block> inner(std::make_move_iterator(first_inner),
                             std::make_move_iterator(blocks_.end()));
    blocks_.erase(first_inner, blocks_.end());
    std::string proof = derived(step.written);
    blocks_[home].proofs[position] = proof;
    std::ranges::move(inner, back_inserter(blocks_));
    return proof;
  }

  std::string derived(const kernel::Step& step) {
    const std::string& rule = step.rule;
    const Term& p = step.fact.formula();
    const auto formula = [&](int i) { return steps_[step.premises[i]].written.fact.formula(); };
    if (rule == "assume") {
      const Block* const block = block_of(p);
      return block != nullptr ? block->name : state(p, derivation_(p));
    }
    if (rule == "discharge" || rule == "generalise")
      return in_block(p, step.term.value(), step.premises[0]);
    if (rule == "induction") return induction(step, formula(1));

    std::vector<Premise> premises;
    premises.reserve(step.premises.size());
    for (int i = 0; i < std::ssize(step.premises); ++i)
      premises.push_back({formula(i), proof_of(step.premises[i])});
    if (rule == "apply") return fmt::format("({} {})", premises[0].proof, premises[1].proof);
    if (rule == "multiply") return product(p, premises);
    const Term& term = step.term.value();
    if (rule == "specialise")
      return fmt::format(
          "({} {}{})", premises[0].proof, writer_.argument(term),
          formula(0).symbol().gives == kernel::Sort::whole ? ' ' + wholeness(term) : "");
    if (rule == "square")
      return fmt::format("({} {})",
                         term.sort() == kernel::Sort::point ? "dot_pos V" : "rule_square",
                         writer_.argument(term));
    if (rule == "law") return law(p);
    return state(p, fmt::format("exact ({})", rule == "logic"     ? by_logic(writer_, premises, p)
                                              : rule == "algebra" ? by_algebra(writer_, premises, p)
                                              : rule == "replace" ? replacement(p, premises)
                                                                  : unfolding(term)));
  }

  std::string new_name(char letter) { return fmt::format("{}'{}", letter, ++names_); }

  void write(const std::string& line) {
    blocks_.back().text += fmt::format("{:{}}{}\n", "", 2 * blocks_.size(), line);
  }

  std::string state(const Term& p, const std::string& tactic) {
    std::string name = new_name('s');
    write(fmt::format("assert ({} : {})", name, writer_.whole(p)));
    write(fmt::format("  by {}.", tactic));
    return name;
  }

  /// Proves p, which is an implication or is about all values, by that step.
  std::string in_block(const Term& p, const Term& introduced, std::size_t step) {
    const kernel::Sort sort = introduced.sort();
    const std::string local =
        new_name(sort == kernel::Sort::truth ? 'h' : identifier(introduced.symbol().name)[0]);
    blocks_.push_back({introduced, local});
    write(fmt::format("exact {}. }}", proof_of(step)));
    const std::string body = std::move(blocks_.back().text);
    blocks_.pop_back();
    std::string name = new_name('s');
    write(fmt::format("assert ({} : {}).", name, writer_.whole(p)));
    write(fmt::format("{{ intros {}{}.", local,
                      sort == kernel::Sort::whole ? " whole_" + local : ""));
    blocks_.back().text += body;
    return name;
  }

  std::string induction(const kernel::Step& step, const Term& each) {
    const Term& n = step.term.value();
    const Term& first = each[0][0];
    const std::string base = proof_of(step.premises[0]);
    const std::string onward = in_block(for_all(n, each), n, step.premises[1]);
    return state(
        step.fact.formula(),
        fmt::format("exact (rule_induction {} {} {} {} {})", writer_.function({n}, each[1][0]),
                    writer_.argument(first), wholeness(first), base, onward));
  }

  static std::string product(const Term& p, const std::vector<Premise>& factors) {
    const bool is_strict = p.is(kernel::Op::below);
    std::string proof = is_strict ? "(Rmult_lt_0_compat _ _" : "(Rmult_le_pos _ _";
    for (const auto& [formula, own] : factors) {
      const bool is_below = formula.is(kernel::Op::below);
      const std::string room =
          formula[0] == 0 ? own : fmt::format("(room_{} {})", is_below ? "lt" : "le", own);
      proof += ' ' + (is_below && !is_strict ? fmt::format("(Rlt_le _ _ {})", room) : room);
    }
    return proof + ')';
  }

  std::string law(const Term& p) const {
    // In the order of the kernel's. The blank is for the kind of power.
    constexpr std::array<std::string_view, 14> lemmas{
        "law_whole",       "(@definite V)", "(@cauchy_schwarz V)",
        "(law_sqrt {})",   "ln_1",          "law_ln",
        "exp_0",           "law_exp",       "law_min",
        "law_max",         "law_abs",       "(law_exponents {})",
        "(law_halves {})", "(law_signs {})"};
    const std::vector<Term>& laws = kernel::laws();
    return fmt::format(fmt::runtime(lemmas.at(std::ranges::find(laws, p) - laws.begin())),
                       writer_.other_powers());
  }

  std::string replacement(const Term& p, const std::vector<Premise>& premises) {
    const Term& equation = premises[1].formula;
    kernel::require(equation[0].sort() != kernel::Sort::truth, "it replaces a formula");
    const kernel::Sort sort =
        fits(equation[0].sort(), equation[1].sort()) ? equation[1].sort() : equation[0].sort();
    const std::vector<Term> holes{kernel::variable("a#", sort), kernel::variable("b#", sort)};
    return fmt::format("rule_replace {} {} {}",
                       writer_.function(holes, with_holes(premises[0].formula, p, equation, holes)),
                       premises[1].proof, premises[0].proof);
  }

  std::string unfolding(const Term& fold) {
    const Term i = kernel::variable("i#", kernel::Sort::whole);
    return fmt::format(
        "unfold_{}{} {} {} {}", fold.sort() == kernel::Sort::point ? "point_" : "",
        std::ranges::find(kernel::keywords, fold.op(), [](auto& word) { return word.second; })
            ->first,
        wholeness(fold[0]), wholeness(fold[1]), writer_.function({i}, fold.body_at(i)));
  }

  /// A proof that the term is `whole`.
  std::string wholeness(const Term& term) {
    using kernel::Op;
    if (term.is(Op::literal)) return fmt::format("(whole_literal {})", writer_.argument(term));
    if (const Block* const block = block_of(term)) return "whole_" + block->name;
    if (term.is_variable())
      return local(term) ? "(whole_literal 0)" : "(whole_" + writer_.whole(term) + ')';
    const std::string first = wholeness(term[0]);
    if (term.is(Op::negate)) return fmt::format("(whole_negate {})", first);
    if (term.is(Op::power))
      return fmt::format("(whole_power {} {} {})", writer_.other_powers(),
                         writer_.argument(term[1]), first);
    if (term.is(Op::add)) return fmt::format("(whole_add {} {})", first, wholeness(term[1]));
    if (term.is(Op::subtract))
      return fmt::format("(whole_subtract {} {})", first, wholeness(term[1]));
    if (term.is(Op::multiply))
      return fmt::format("(whole_multiply {} {})", first, wholeness(term[1]));
    throw kernel::OutOfReach{"an index is no polynomial"};
  }

  const kernel::Claim& claim_;
  const Derivation& derivation_;
  Writer writer_;
  std::vector<Step> steps_;
  std::vector<Block> blocks_{1};
  int names_ = 0;
};

}  // namespace

std::string script_of(const kernel::Claim& claim, const std::vector<std::string>& steps,
                      const std::vector<Term>& goals, Names& names, bool has_real_exponents,
                      const Derivation& derivation) {
  return Script(claim, steps, names, has_real_exponents, derivation).proving(goals);
}

}  // namespace optcheck::properties::detail::coq
