#include "properties/language/elaborate.hpp"

#include <fmt/format.h>

#include "properties/language/balance.hpp"
#include "properties/language/choices.hpp"
#include "properties/language/logic.hpp"
#include "properties/language/memberships.hpp"
#include "properties/language/print.hpp"
#include "properties/language/randomness.hpp"
#include "properties/language/special_symbols.hpp"
#include "properties/language/subscripts.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr std::size_t deepest_methods = 8;

bool declares_name(const Line& line) {
  return line.keyword >= Keyword::function && line.keyword <= Keyword::let &&
         line.keyword != Keyword::minimise;
}

/// The c of `let x[c] = …`. Empty for any other line.
std::string start_defined_by(const Line& line) {
  if (line.subject.kind != Term::Kind::element) return "";
  const Term& index = line.subject.operands[0];
  return index.kind == Term::Kind::number || index.kind == Term::Kind::negate ? printed(index) : "";
}

/// A new start leaves a sequence its rule, and a new recurrence leaves it its starts.
bool replaces(const Line& newer, const Line& older) {
  if (!declares_name(newer) || !declares_name(older)) {
    return newer.keyword == older.keyword && !newer.is_assertion();
  }
  if (newer.subject.text != older.subject.text) return false;
  const auto is_element = [](const Line& line) {
    return line.keyword == Keyword::let && line.subject.kind == Term::Kind::element;
  };
  if (!is_element(newer) || !is_element(older)) return true;
  const bool is_closed_form = newer.subject.operands[0].kind == Term::Kind::name &&
                              !newer.terms[0].mentions(newer.subject.text);
  return is_closed_form || start_defined_by(newer) == start_defined_by(older);
}

/// What it shows become steps, which are derived again from the hypotheses of the claim that uses
/// them. So nothing is taken on trust.
Block as_lemma(Block claim) {
  std::erase_if(claim.lines, [](const Line& line) { return line.keyword > Keyword::show; });
  for (Line& line : claim.lines) {
    if (line.keyword != Keyword::show) continue;
    if (line.is_witness) throw Mistake{line.place, "an 'exists' cannot be a lemma"};
    line.keyword = Keyword::step;
    line.text = claim.head.text.empty() ? claim.id() : claim.head.text;
  }
  return claim;
}

class Flattener {
 public:
  Flattener(Theorem& theorem, const MethodFinder& find_method, Mistakes& mistakes)
      : theorem_(theorem), find_method_(find_method), mistakes_(mistakes) {}

  std::vector<Line> lines_of(const Block& block, std::size_t depth) {
    theorem_.block.unread.insert(block.unread.begin(), block.unread.end());
    std::vector<Line> inherited;
    std::vector<Line> own;
    for (const Line& line : block.lines) {
      if (line.keyword != Keyword::about) {
        own.push_back(line);
        continue;
      }
      try {
        const bool is_repeated = std::ranges::count(theorem_.methods, line.subject.text) > 0;
        if (is_repeated && has_lemma_) continue;  // Lemmas share their methods.
        if (is_repeated) throw Mistake{line.subject.place, "this method has been taken in already"};
        if (depth == deepest_methods) {
          throw Mistake{line.place, fmt::format("methods are nested deeper than the limit of {}",
                                                deepest_methods)};
        }
        const Block& method = find_method_(line.subject);
        if (method.is_claim() && method.id() == theorem_.block.id())
          throw Mistake{line.subject.place, "a claim cannot be a lemma for itself"};
        theorem_.methods.push_back(line.subject.text);
        has_lemma_ = has_lemma_ || method.is_claim();
        inherited = overlaid(std::move(inherited),
                             lines_of(method.is_claim() ? as_lemma(method) : method, depth + 1));
      } catch (const Mistake& mistake) {
        mistakes_.add(mistake);
        theorem_.block.unread.insert("about");
      }
    }
    read_subscripts(own, inherited);
    return overlaid(std::move(inherited), own);
  }

 private:
  /// A line that replaces others takes the place of the first of them.
  static std::vector<Line> overlaid(std::vector<Line> older, const std::vector<Line>& newer) {
    drop_outdated_code(older, newer);
    std::vector<Line> all;
    std::vector<bool> is_placed(newer.size());
    for (Line& line : older) {
      bool is_replaced = false;
      for (std::size_t i = 0; i < newer.size(); ++i) {
        if (!replaces(newer[i], line)) continue;
        is_replaced = true;
        if (!is_placed[i]) all.push_back(newer[i]);
        is_placed[i] = true;
      }
      if (!is_replaced) all.push_back(std::move(line));
    }
    for (std::size_t i = 0; i < newer.size(); ++i) {
      if (!is_placed[i]) all.push_back(newer[i]);
    }
    return all;
  }

  /// The library's code stands for the recurrence that it was written beside. It stays only while
  /// all that is replaced reaches it through its arguments.
  static void drop_outdated_code(std::vector<Line>& older, const std::vector<Line>& newer) {
    const auto code = std::find_if(older.begin(), older.end(), [](const Line& line) {
      return line.keyword == Keyword::library;
    });
    if (code == older.end()) return;
    const auto changes_method = [&](const Line& line) {
      if (!declares_name(line)) return false;
      const auto old = std::find_if(older.begin(), older.end(), [&](const Line& other) {
        return declares_name(other) && other.subject.text == line.subject.text;
      });
      return old != older.end() && (!code->terms[0].mentions(line.subject.text) ||
                                    old->subject.kind != line.subject.kind);
    };
    if (std::any_of(newer.begin(), newer.end(), changes_method)) older.erase(code);
  }

  Theorem& theorem_;
  const MethodFinder& find_method_;
  Mistakes& mistakes_;
  bool has_lemma_ = false;
};

}  // namespace

void take_in_methods(Theorem& theorem, const Block& block, const MethodFinder& find_method,
                     Mistakes& mistakes) {
  theorem.block.head = block.head;
  theorem.block.has_every_slope = block.has_every_slope;
  theorem.block.lines = Flattener(theorem, find_method, mistakes).lines_of(block, 0);
  declare_assumed_classes(theorem.block);
  if (theorem.block.lines.size() <= most_lines_in_a_claim) return;
  mistakes.add(
      {block.head.place, fmt::format("with its methods it has more than the limit of {} lines",
                                     most_lines_in_a_claim)});
  theorem.block.lines.clear();
}

Theorem elaborate(const Block& block, const MethodFinder& find_method, Mistakes& mistakes,
                  OwnCode code) {
  Theorem theorem;
  const std::size_t earlier_mistakes = mistakes.count();
  take_in_methods(theorem, block, find_method, mistakes);
  if (code.method != nullptr) theorem.library = LibraryCall{.registered = code.method};
  Resolver resolver(theorem, mistakes);
  const std::vector<Trait> traits = declare_names(theorem, resolver);
  define_names(theorem, traits, resolver);
  for (const Line& line : theorem.block.lines) {
    if (line.keyword == Keyword::library)
      resolver.attempt([&] { read_library_call(theorem, line, resolver, code.routine); });
  }
  read_assertions(theorem, traits, resolver);
  assign_choices(theorem);
  assign_presumptions(theorem);
  resolver.attempt([&] { require_special_symbols_fit(theorem); });
  resolver.attempt([&] { assign_senses(theorem); });
  rehearse(theorem, mistakes);
  for (Assertion& line : theorem.assertions) {
    for (Fact& fact : line.facts) fact.balance = balance_of(theorem, fact);
  }
  if (mistakes.count() > earlier_mistakes) return theorem;
  for (const auto& [part, supposed] : parts_of(theorem))
    theorem.parts.emplace_back(elaborate(part, find_method, mistakes, code)).supposed = supposed;
  return theorem;
}

}  // namespace optcheck::properties::detail::thm
