#pragma once

#include "properties/coq/names.hpp"

namespace optcheck::properties::detail::coq {

/// The kernel's terms in Coq's notation.
class Writer {
 public:
  enum class Counting {
    /// For a theorem: an index is a `nat` wherever it only adds and multiplies.
    in_nat,
    /// For a proof: an index is a real that is `whole`, so that writing commutes with substitution.
    in_reals,
  };
  /// The name of a variable that a proof has introduced. Nothing for any other symbol.
  using Locals = std::function<std::optional<std::string>(const Term&)>;

  /// `has_real_exponents` chooses between the prelude's two powers.
  Writer(Names& names, Counting counting, bool has_real_exponents, Locals locals = {})
      : names_(names),
        counting_(counting),
        has_real_exponents_(has_real_exponents),
        locals_(std::move(locals)) {}

  std::string whole(const Term& term) { return text(term, loosest); }
  /// As the argument of a function.
  std::string argument(const Term& term) { return text(term, tightest); }
  /// `(fun a b => body)`.
  std::string function(const std::vector<Term>& variables, const Term& body);

  /// The first argument of the prelude's `power_by`.
  std::string_view other_powers() const {
    return has_real_exponents_ ? "real_exponent" : "no_exponent";
  }

 private:
  /// Coq's levels: a lower one binds more tightly.
  static constexpr int tightest = 0;
  static constexpr int application = 10;
  static constexpr int loosest = 200;

  struct Text {
    std::string text;
    int level;
  };
  struct Bound {
    Term variable;
    std::string name;
    bool is_natural;
  };

  std::string text(const Term& term, int level);
  Text written(const Term& term);
  Text infix(const Term& term, std::string_view sign, int level, int left, int right);
  Text call(const Term& term);
  Text power(const Term& term);
  Text product(const Term& term);
  Text for_all(const Term& term);
  Text fold(const Term& term, std::string_view name);
  std::string index(const Term& term);

  bool is_natural(const Term& term) const;
  std::string natural(const Term& term, int level);
  const Bound* bound(const Term& variable) const;
  /// Binds a new variable, and gives the binder's body at it.
  Term enter(const Term& binder, bool is_natural);
  void bind(const Term& variable, std::string_view wish, bool is_natural);

  Names& names_;
  Counting counting_;
  bool has_real_exponents_;
  Locals locals_;
  std::vector<Bound> bound_;
  bool is_among_points_ = false;  ///< Inside ( … )%V.
  int folds_ = 0;                 ///< That it is inside.
};

/// Some exponent is neither whole nor half of a whole number.
bool has_real_exponent(const Term& term);

}  // namespace optcheck::properties::detail::coq
