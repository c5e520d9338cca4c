#pragma once

#include "properties/claims/check.hpp"
#include "properties/claims/given.hpp"

namespace optcheck::properties::detail {

/// What a claim that is made from a theorem file needs of Given and Check, and one in C++ does not.
struct EngineAccess {
  /// From now on `given.unit(name)` is this, and is not drawn. `name` must outlive the case.
  template <class T>
  static void fix_unit(Given<T>& given, std::string_view name, Number<T> value) {
    given.fixed_units_.emplace_back(name, std::move(value));
  }

  /// In [0, 1], less the ends that are open. It is often very near those.
  template <class T>
  static Number<T> share(Given<T>& given, std::string_view name, bool lacks_0, bool lacks_1) {
    const bool is_step = lacks_0 && !lacks_1;
    return given.number(name, {.kind = is_step ? Range::Kind::usual : Range::Kind::fraction,
                               .lowest = lacks_0 ? 0x1p-44 : 0,
                               .highest = lacks_1 ? 1 - 0x1p-44 : 1,
                               .simplest = is_step   ? 1
                                           : lacks_0 ? 0.5
                                                     : 0,
                               .stretches = lacks_0});
  }

  /// Any positive number. It is drawn from 2⁻¹⁰ to 2¹⁰.
  template <class T>
  static Number<T> size(Given<T>& given, std::string_view name) {
    return given.number(name, {.kind = Range::Kind::scale,
                               .lowest = 0x1p-10,
                               .highest = 0x1p10,
                               .simplest = 1,
                               .stretches = true});
  }

  /// Draws with `prefix` before the name of each field, or only of those that are taken. What is
  /// described meanwhile as `usual`, the name that a family gives its function or set, is described
  /// as `name`.
  template <class T>
  static auto drawn_as(Given<T>& given, const std::string& prefix, bool only_if_taken,
                       const std::string& usual, const std::string& name, const auto& draw) {
    const std::size_t described =
        given.transcript_ == nullptr ? 0 : given.transcript_->given.size();
    const std::string outer = std::exchange(given.source_.prefix, prefix);
    const bool before = std::exchange(given.source_.prefixes_only_repeats, only_if_taken);
    auto drawn = draw();
    given.source_.prefixes_only_repeats = before;
    given.source_.prefix = outer;
    if (given.transcript_ == nullptr || usual == name) return drawn;
    for (std::string& line : std::span(given.transcript_->given).subspan(described)) {
      if (line.starts_with(usual + '(') || line.starts_with(usual + ':') ||
          line.starts_with(usual + " = "))
        line.replace(0, usual.size(), name);
    }
    return drawn;
  }

  /// Null unless the case is being written out.
  template <class T>
  static Transcript* transcript(const Given<T>& given) {
    return given.transcript_;
  }

  template <class T>
  static Ledger& ledger(Check<T>& check) {
    return static_cast<Line<T>&>(check).ledger_;
  }
};

}  // namespace optcheck::properties::detail
