#include "properties/coq/computed.hpp"

#include <fmt/format.h>

#include "properties/io/no_case.hpp"
#include "properties/kernel/algebra.hpp"

namespace optcheck::properties::detail::coq {

namespace {

using kernel::Op;
using kernel::Sort;

std::string list_of(const std::vector<std::string>& items, std::string_view type) {
  if (items.empty()) return fmt::format("(@nil {})", type);
  std::string list = "(";
  for (const std::string& item : items) list += item + " :: ";
  return list + "nil)";
}

/// Terms that are named by their places in a list.
class Places {
 public:
  std::size_t of(const Term& term, Writer& writer) {
    const auto [place, is_new] = places_.try_emplace(term, texts_.size());
    if (is_new) texts_.push_back(writer.argument(term));
    return place->second;
  }
  /// A new one, for 1/term.
  std::size_t of_inverse(const Term& term, Writer& writer) {
    texts_.push_back(fmt::format("(/ {})", writer.argument(term)));
    return texts_.size() - 1;
  }
  std::string list(std::string_view type) const { return list_of(texts_, type); }

 private:
  std::unordered_map<Term, std::size_t> places_;
  std::vector<std::string> texts_;
};

struct Table {
  Writer& writer;
  Places numbers{};
  Places others{};

  std::string of(const Term& p) {
    if (p.is(Op::truth)) return "Tables.Truth";
    if (p.is(Op::negation)) return fmt::format("(Tables.Not {})", of(p[0]));
    if (p.is(Op::both)) return joined("And", p);
    if (p.is(Op::either)) return joined("Or", p);
    if (p.is(Op::implies)) return joined("Implies", p);
    if (p.is(Op::at_most)) return compared("AtMost", p);
    if (p.is(Op::below)) return compared("Below", p);
    if (p.is(Op::equal) && p[0].sort() != Sort::point)
      return p[0].sort() == Sort::truth ? joined("Iff", p) : compared("Equal", p);
    return fmt::format("(Tables.Other {})", others.of(p, writer));
  }

  std::string joined(std::string_view how, const Term& p) {
    const std::string first = of(p[0]);
    return fmt::format("(Tables.{} {} {})", how, first, of(p[1]));
  }

  std::string compared(std::string_view how, const Term& p) {
    const std::size_t first = numbers.of(p[0], writer);
    return fmt::format("(Tables.{} {} {})", how, first, numbers.of(p[1], writer));
  }
};

std::string fraction(const mpq_class& value) {
  return fmt::format("(fraction ({}) {})", value.get_num().get_str(), value.get_den().get_str());
}

/// It takes a term apart as far as the kernel does, and lists each premise when it is first needed.
class Identity {
 public:
  Identity(Writer& writer, const std::vector<Premise>& premises) : writer_(writer) {
    for (const Premise& premise : premises) {
      const Term& p = premise.formula;
      if (p.is_inequality()) {
        inequalities_.push_back(premise);
      } else if (p.is(Op::negation)) {
        algebra_.allow_divisor(p[0][0]);
        divisors_.emplace(p[0][0], premise.proof);
      } else if (p[0].is(Op::power) && p[0][1] == 2) {
        algebra_.define_square(p[0][0], p[1]);
        squares_.emplace(p[0][0], premise);
      } else {
        algebra_.define(p[0], p[1]);
        values_.emplace(p[0], premise);
      }
    }
  }

  std::string proof_of(const Term& goal) {
    std::string kind = goal[0].sort() == Sort::point ? "SamePoint" : "SameNumber";
    std::string left_over;
    if (goal.is_inequality()) {
      kernel::Form rest = algebra_.number(room(goal));
      for (const Premise& premise : inequalities_) {
        rest = std::move(rest) - algebra_.number(room(premise.formula));
        know(fmt::format("{} {}", premise.formula.is(Op::below) ? "Below" : "AtMost",
                         sides(premise.formula)),
             premise.proof);
      }
      kind = goal.is(Op::below) ? "IsBelow" : "IsAtMost";
      left_over = ' ' + fraction(rest.coefficient(kernel::one).constant().value());
    }
    const std::string wanted = sides(goal);
    return fmt::format("by_algebra V {} {} {} {}%T (Algebra.{} {}{})%T{}", writer_.other_powers(),
                       numbers_.list("real"), points_.list("V"), list_of(known_, "Algebra.premise"),
                       kind, wanted, left_over, proofs_);
  }

 private:
  void know(const std::string& premise, const std::string& proof) {
    known_.push_back("Algebra." + premise);
    proofs_ += ' ' + proof;
  }

  std::string sides(const Term& p) {
    const std::string first = of(p[0]);
    return first + ' ' + of(p[1]);
  }

  bool is_atom(const Term& term) {
    if (term.sort() == Sort::point) {
      algebra_.point(term);
      return std::ranges::count(algebra_.point_atoms(), term) > 0;
    }
    algebra_.number(term);
    return std::ranges::count(algebra_.number_atoms(), term) > 0;
  }

  std::string of(const Term& term) {
    if (const auto found = written_.find(term); found != written_.end()) return found->second;
    const bool is_point = term.sort() == Sort::point;
    const bool is_defined = values_.contains(term);
    if (!is_defined && !is_atom(term)) return written_[term] = taken_apart(term);

    const std::size_t i = (is_point ? points_ : numbers_).of(term, writer_);
    std::string atom = written_[term] = fmt::format("(#{})", i);
    if (is_defined || squares_.contains(term)) {
      const Premise& premise = (is_defined ? values_ : squares_).at(term);
      know(fmt::format("{}Is {} {}",
                       !is_defined ? "Square"
                       : is_point  ? "Point"
                                   : "Number",
                       i, of(premise.formula[1])),
           premise.proof);
    }
    return atom;
  }

  std::string taken_apart(const Term& term) {
    if (term.is(Op::literal)) return fmt::format("(${})", term.value().get_str());
    if (term.is(Op::origin)) return "Algebra.Origin";
    if (term.is(Op::dot)) return fmt::format("(Algebra.Dot {})", sides(term));
    if (term.is(Op::power) && term[1].is(Op::negate)) return negative_power(term);
    const std::string first = of(term[0]);
    if (term.is(Op::negate)) return fmt::format("(- {})", first);
    if (term.is(Op::add)) return fmt::format("({} + {})", first, of(term[1]));
    if (term.is(Op::subtract)) return fmt::format("({} - {})", first, of(term[1]));
    if (term.is(Op::multiply)) return fmt::format("({} * {})", first, of(term[1]));
    if (term.is(Op::divide)) return fmt::format("({} / {})", first, inverse(term[1]));
    if (term.is(Op::power)) return fmt::format("({} ^ {})", first, term[1].value().get_str());
    no_case_for(term.op());
  }

  std::string negative_power(const Term& term) {
    const std::string n = term[1][0].value().get_str();
    const std::size_t base = inverse(term[0]);
    const std::size_t i = numbers_.of(term, writer_);
    know(fmt::format("NumberIs {} (#{} ^ {})", i, base, n),
         fmt::format("(power_opposite {} {} {})", writer_.other_powers(), writer_.argument(term[0]),
                     n));
    return fmt::format("(#{})", i);
  }

  std::size_t inverse(const Term& divisor) {
    if (const auto found = inverses_.find(divisor); found != inverses_.end()) return found->second;
    const std::string d = of(divisor);
    const std::size_t i = inverses_[divisor] = numbers_.of_inverse(divisor, writer_);
    if (const auto c = algebra_.number(divisor).coefficient(kernel::one).constant()) {
      know(fmt::format("InverseOfConstant {} {} {}", i, d, fraction(*c)), "eq_refl");
    } else {
      know(fmt::format("InverseOf {} {}", i, d),
           fmt::format("(conj eq_refl {})", divisors_.at(divisor)));
    }
    return i;
  }

  Writer& writer_;
  kernel::Ring ring_;
  kernel::Algebra algebra_{ring_};
  std::vector<Premise> inequalities_;
  std::unordered_map<Term, Premise> values_;
  std::unordered_map<Term, Premise> squares_;
  std::unordered_map<Term, std::string> divisors_;

  std::unordered_map<Term, std::string> written_;
  std::unordered_map<Term, std::size_t> inverses_;
  Places numbers_;
  Places points_;
  std::vector<std::string> known_;
  std::string proofs_;
};

}  // namespace

std::string by_logic(Writer& writer, const std::vector<Premise>& premises, const Term& goal) {
  Table table{writer};
  std::string formula;
  std::string proofs;
  for (const Premise& premise : premises) {
    formula += fmt::format("(Tables.Implies {} ", table.of(premise.formula));
    proofs += ' ' + premise.proof;
  }
  formula += table.of(goal) + std::string(premises.size(), ')');
  return fmt::format("by_logic {} {} {}{}", table.numbers.list("real"), table.others.list("Prop"),
                     formula, proofs);
}

std::string by_algebra(Writer& writer, const std::vector<Premise>& premises, const Term& goal) {
  return Identity(writer, premises).proof_of(goal);
}

}  // namespace optcheck::properties::detail::coq
