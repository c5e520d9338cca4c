#pragma once

#include <array>
#include <map>
#include <string_view>

#include "properties/kernel/term.hpp"

// The one way in which a term is written. What is printed reads back as the same term.
//
//   all whole k: 1 <= k -> in.C(x(k)) and sum(0 <= i < k, f(x(i))) <= R^2/(2*alpha)

namespace optcheck::properties::detail::kernel {

/// By the names that they are read under.
using Symbols = std::map<std::string, Symbol, std::less<>>;

/// An operator binds more tightly than those of a lower rank. Its operands need these ranks.
struct Operator {
  std::string_view text;
  Op op;
  int rank;
  int left;  ///< −1 for one that stands before its only operand.
  int right;
};

// clang-format off
inline constexpr std::array<Operator, 13> operators{{
    {" -> ", Op::implies, 1, 2, 1},  {" or ", Op::either, 2, 2, 3},  {" and ", Op::both, 3, 3, 4},
    {"not ", Op::negation, 4, -1, 10},
    {" <= ", Op::at_most, 5, 6, 6},  {" < ", Op::below, 5, 6, 6},    {" = ", Op::equal, 5, 6, 6},
    {" + ", Op::add, 6, 6, 7},       {" - ", Op::subtract, 6, 6, 7},
    {"*", Op::multiply, 7, 7, 9},    {"/", Op::divide, 7, 7, 9},
    {"-", Op::negate, 8, -1, 9},     {"^", Op::power, 9, 10, 10},
}};

inline constexpr std::array<std::pair<std::string_view, Op>, 10> keywords{{
    {"origin", Op::origin}, {"true", Op::truth}, {"dot", Op::dot}, {"all", Op::for_all},
    {"sum", Op::sum}, {"mean", Op::mean}, {"least", Op::least}, {"greatest", Op::greatest},
    {"every", Op::every}, {"some", Op::some},
}};
// clang-format on

inline constexpr std::array<std::string_view, 4> sort_names{"truth", "whole", "number", "point"};

/// sqrt, ln, exp, abs, min and max, which every text may use. laws.cpp says what they are.
const Symbols& functions_of_numbers();

/// It is read as a name, and is not taken.
bool is_free_name(std::string_view name);

std::string printed(const Term& term);
/// f(point): number
std::string printed(const Symbol& symbol);

/// Reads one line. Its members throw OutOfReach for anything that they do not expect.
class Reader {
 public:
  Reader(std::string_view line, const Symbols& symbols) : rest_(line), symbols_(symbols) {}

  Term term() { return term(0); }
  Symbol declaration();
  std::string_view word();
  /// Passes over the sign or the word, if it is next.
  bool takes(std::string_view token);
  void expect(std::string_view token);
  bool is_at_end() { return next().empty(); }

 private:
  std::string_view next();
  Sort sort();
  Term term(int least_rank);
  Term operand();
  std::vector<Term> arguments();
  Term binder(Op op);

  std::string_view rest_;
  const Symbols& symbols_;
  std::vector<Term> variables_;  ///< Of the binders that it is inside.
  int depth_ = 0;
};

/// Of a whole line.
Term read(std::string_view line, const Symbols& symbols = {});

}  // namespace optcheck::properties::detail::kernel
