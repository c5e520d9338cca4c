#include "properties/language/parser.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>
#include <span>
#include <utility>

#include "properties/io/words.hpp"
#include "properties/language/grammar.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/reading.hpp"

namespace optcheck::properties::detail::thm {

namespace {

using grammar::Wanted;

const char* wanted_text(Wanted wanted) {
  switch (wanted) {
    case Wanted::operand: return "a number, a name or '('";
    case Wanted::opening: return "'(' after the function";
    case Wanted::closing: return "')' or an operator (+ - * / ^)";
    case Wanted::end_of_list: return "',', ']' or an operator (+ - * / ^)";
    case Wanted::end_of_index: return "']' or an operator (+ - * / ^)";
    case Wanted::end_of_norm: return "the '‖' that ends the norm, or an operator (+ - * / ^)";
    case Wanted::end_of_product: return "the rest of an inner product ⟨u, v⟩";
    case Wanted::end_of_abs: return "the '|' that ends the absolute value";
    case Wanted::name: return "a name";
    case Wanted::id: return "a word, such as the id course.fejer";
    case Wanted::quoted: return "a text between double quotes, on one line";
    case Wanted::colon: return "':', as in 'function f: convex' and 'step \"name\": a <= b'";
    case Wanted::equals: return "'=', as in 'let x[k+1] = …'";
    case Wanted::interval: return "an interval such as (0, 1/L] or [0, inf)";
    case Wanted::on: return "'on' and a set, as in 'mirror psi on C'";
    case Wanted::induction: return "'induction'";
    default: return "the end or an operator (+ - * / ^)";
  }
}

/// The terms that have been read, and are not yet part of another or of the line.
class TermStack {
 public:
  explicit TermStack(std::function<Place(const char*)> place_of) : place_of(std::move(place_of)) {}

  const std::function<Place(const char* position)> place_of;

  void push(Term::Kind kind, std::string text, const char* position) {
    terms_.push_back({{kind, std::move(text), {}, place_of(position)}, 1});
  }

  Term pop() {
    Term top = std::move(terms_.back().term);
    terms_.pop_back();
    return top;
  }

  /// Makes a term of the last `count`.
  void combine(Term::Kind kind, std::string text, std::size_t count, Place place) {
    Entry whole{{kind, std::move(text), {}, std::move(place)}, 1};
    for (Entry& part : std::span(terms_).last(count)) {
      whole.height = std::max(whole.height, part.height + 1);
      whole.term.operands.push_back(std::move(part.term));
    }
    if (whole.height > tallest_term) {
      throw Mistake{whole.term.place,
                    fmt::format("operations are nested deeper than the limit of {}", tallest_term)};
    }
    terms_.resize(terms_.size() - count);
    terms_.push_back(std::move(whole));
  }

  /// A name and what follows it become a call or an element.
  void apply_name(Term::Kind kind, std::size_t count) {
    const auto name = terms_.end() - static_cast<std::ptrdiff_t>(count) - 1;
    Term head = std::move(name->term);
    terms_.erase(name);
    combine(kind, std::move(head.text), count, std::move(head.place));
  }

  void join(Term::Kind kind) {
    if (kind == Term::Kind::element) return apply_name(kind, 1);
    combine(kind, "", 2, terms_[terms_.size() - 2].term.place);
  }

  struct Group {
    std::size_t first;
    Place place;
    std::string relations{};
  };

  void begin(const char* position) { groups_.push_back({terms_.size(), place_of(position)}); }

  void relate(std::string_view relation) {
    std::string& relations = groups_.back().relations;
    relations += (relations.empty() ? "" : " ") + std::string(relation);
  }

  /// How many terms there are since the last `begin`, and the group that it began.
  std::pair<std::size_t, Group> end() {
    Group group = std::move(groups_.back());
    groups_.pop_back();
    return {terms_.size() - group.first, std::move(group)};
  }

  void gather(Term::Kind kind, std::string text) {
    auto [count, group] = end();
    if (kind == Term::Kind::interval) text = replaced(group.relations, " ", "");
    if (kind != Term::Kind::compare)
      return combine(kind, std::move(text), count, std::move(group.place));
    combine(kind, group.relations, count + 1, terms_[group.first - 1].term.place);
  }

  /// The group is a list, and maybe a region. An item that counts k goes to the line.
  void bind() {
    std::size_t count = end().first;
    std::vector<Term>& items = terms_[terms_.size() - count].term.operands;
    std::erase_if(items, [&](const Term& item) {
      if (count > 1 || is_variable(item)) return false;
      if (line.range) throw Mistake{item.place, "the line has a range of k already"};
      line.range = item;
      return true;
    });
    if (items.empty()) return terms_.pop_back();
    combine(Term::Kind::for_all, "", count + 1, terms_[terms_.size() - count - 1].term.place);
  }

  Line line;
  std::vector<Term> subjects;
  int depth = 0;  ///< Of brackets.

 private:
  /// u, or i < k; but not k, N > k or 1 <= k.
  static bool is_variable(const Term& item) {
    const bool is_range = item.kind == Term::Kind::compare && item.text.starts_with('<');
    const Term& name = is_range ? item.operands.end()[-2] : item;
    return name.kind == Term::Kind::name && name.text != "k";
  }

  struct Entry {
    Term term;
    int height = 0;
  };

  std::vector<Entry> terms_;
  std::vector<Group> groups_;
};

struct Unexpected : Mistake {};

template <class Rule>
struct Build {};

template <Wanted wanted>
struct Build<grammar::Fault<wanted>> {
  static void apply(const auto& input, TermStack& stack) {
    throw Unexpected{
        {stack.place_of(input.begin()), fmt::format("expected {}", wanted_text(wanted))}};
  }
};

template <Term::Kind kind>
struct Build<grammar::Join<kind>> {
  static void apply0(TermStack& stack) { stack.join(kind); }
};

template <>
struct Build<grammar::Begin> {
  static void apply(const auto& input, TermStack& stack) { stack.begin(input.begin()); }
};

template <Term::Kind kind, char... letters>
struct Build<grammar::Gather<kind, tao::pegtl::string<letters...>>> {
  static void apply0(TermStack& stack) { stack.gather(kind, std::string{letters...}); }
};

template <>
struct Build<grammar::Arguments> {
  static void apply0(TermStack& stack) { stack.apply_name(Term::Kind::call, stack.end().first); }
};

template <>
struct Build<grammar::Relation> {
  static void apply(const auto& input, TermStack& stack) {
    static const std::map<std::string_view, std::string_view> spellings{
        {"≤", "<="}, {"⩽", "<="}, {"≥", ">="}, {"⩾", ">="}, {"==", "="}};
    const std::string_view typed = input.string_view();
    stack.relate(spellings.contains(typed) ? spellings.at(typed) : typed);
  }
};

template <>
struct Build<grammar::Literal> {
  static void apply(const auto& input, TermStack& stack) {
    const std::string digits = replaced(input.string_view(), "−", "-");
    const long double value = std::strtold(digits.c_str(), nullptr);
    const bool is_zero = digits.find_first_of("123456789") >= digits.find_first_of("eE");
    if (!is_zero && !(value >= 1e-900L && value <= 1e300L))
      throw Mistake{stack.place_of(input.begin()), "a number must be 0, or from 1e-900 to 1e300"};
    stack.push(Term::Kind::number, is_zero ? "0" : digits, input.begin());
  }
};

template <>
struct Build<grammar::OpenConstant> {
  static void apply(const auto& input, TermStack& stack) {
    stack.push(Term::Kind::number, "?", input.begin());
  }
};

template <>
struct Build<grammar::Name> {
  static void apply(const auto& input, TermStack& stack) {
    stack.push(Term::Kind::name, in_ascii(input.string()), input.begin());
  }
};

template <>
struct Build<grammar::Id> {
  static void apply(const auto& input, TermStack& stack) {
    stack.push(Term::Kind::name, input.string(), input.begin());
  }
};

template <>
struct Build<grammar::Infinity> {
  static void apply(const auto& input, TermStack& stack) {
    stack.push(Term::Kind::name, "inf", input.begin());
  }
};

template <>
struct Build<grammar::Superscript> {
  static void apply(const auto& input, TermStack& stack) {
    const std::string_view mark = input.string_view();
    if (mark == "ᵏ") return stack.push(Term::Kind::name, "k", input.begin());
    stack.push(Term::Kind::number, mark == "²" ? "2" : mark == "³" ? "3" : "4", input.begin());
  }
};

template <>
struct Build<grammar::Subscript> {
  static void apply(const auto& input, TermStack& stack) {
    const std::string index = in_ascii(input.string());
    stack.push(Term::Kind::name, index.starts_with("ₖ") ? "k" : "i", input.begin());
    if (characters_in(index) == 1) return;
    stack.push(Term::Kind::number, {index.back()}, input.begin());
    stack.join(index.find("₊") == std::string::npos ? Term::Kind::subtract : Term::Kind::add);
  }
};

template <>
struct Build<grammar::Quoted> {
  static void apply(const auto& input, TermStack& stack) {
    const std::string_view whole = input.string_view();
    const std::size_t mark = whole.front() == '"' ? 1 : whole.starts_with("«") ? 2 : 3;
    const std::string_view text = whole.substr(mark, whole.size() - 2 * mark);
    for (std::size_t i = 0; i < text.size(); ++i) {
      const std::string_view pair = text.substr(i, 2);
      stack.line.text += text[pair == "\\\"" || pair == "\\\\" ? ++i : i];
    }
  }
};

template <char... brackets>
struct Build<grammar::Bracket<brackets...>> {
  static void apply(const auto& input, TermStack& stack) { stack.line.brackets += input.string(); }
};

template <char... brackets>
struct Build<grammar::RangeBracket<brackets...>> {
  static void apply(const auto& input, TermStack& stack) { stack.relate(input.string_view()); }
};

template <>
struct Build<grammar::Transposed> {
  static void apply(const auto& input, TermStack& stack) {
    stack.combine(Term::Kind::transpose, "", 1, stack.place_of(input.begin()));
  }
};

template <>
struct Build<grammar::Bind> {
  static void apply0(TermStack& stack) { stack.bind(); }
};

template <>
struct Build<grammar::Induction> {
  static void apply0(TermStack& stack) { stack.line.is_by_induction = true; }
};

template <>
struct Build<grammar::ToSubject> {
  static void apply0(TermStack& stack) { stack.subjects.push_back(stack.pop()); }
};

template <>
struct Build<grammar::ToTerms> {
  static void apply0(TermStack& stack) { stack.line.terms.push_back(stack.pop()); }
};

template <>
struct Build<grammar::ToRange> {
  static void apply0(TermStack& stack) { stack.line.range = stack.pop(); }
};

/// Counts the brackets that are open.
template <class Rule>
struct Shallow : tao::pegtl::normal<Rule> {};

template <>
struct Shallow<grammar::Atom> : tao::pegtl::normal<grammar::Atom> {
  static void start(const auto& input, TermStack& stack) {
    if (stack.depth++ <= deepest_brackets) return;
    throw Mistake{stack.place_of(input.current()),
                  fmt::format("brackets are nested deeper than the limit of {}", deepest_brackets)};
  }
  static void success(const auto& /*input*/, TermStack& stack) { --stack.depth; }
  static void failure(const auto& /*input*/, TermStack& stack) { --stack.depth; }
};

template <class Rule>
void read_into(TermStack& stack, std::string_view text) {
  tao::pegtl::memory_input input(text.data(), text.size(), "");
  tao::pegtl::parse<Rule, Build, Shallow>(input, stack);
}

template <std::size_t... keyword>
constexpr auto line_readers(std::index_sequence<keyword...> /*all*/) {
  return std::array{read_into<grammar::RestOfLine<static_cast<Keyword>(keyword)>>...};
}

using Reader = void (*)(TermStack&, std::string_view);

TermStack read_formulas(Reader read, const Place& from, std::size_t end,
                        std::optional<Keyword> keyword) {
  const auto reading = std::make_shared<const Reading>(from, end, keyword);
  TermStack stack(
      [reading](const char* at) { return reading->place_of(at - reading->text().data()); });
  try {
    read(stack, reading->text());
  } catch (const Unexpected& fault) {
    const std::string advice = reading->advice_at(fault.place);
    throw Mistake{fault.place, advice.empty() ? fault.message : fault.message + "; " + advice};
  }
  return stack;
}

/// Ids and titles are taken as they are typed.
TermStack read_words(Reader read, const Place& from, std::size_t end) {
  const std::string_view whole = from.source->text;
  TermStack stack([source = from.source](const char* at) {
    return Place{source, static_cast<std::size_t>(at - source->text.data())};
  });
  read(stack, whole.substr(from.offset, end - from.offset));
  return stack;
}

}  // namespace

Term parse_term(const std::shared_ptr<const SourceText>& source) {
  return parse_term({source, 0}, source->text.size());
}

Term parse_term(const Place& start, std::size_t end) {
  return read_formulas(read_into<grammar::WholeTerm>, start, end, std::nullopt).pop();
}

std::vector<Line> parse_line(Keyword keyword, const Place& start, std::size_t rest,
                             std::size_t end) {
  static constexpr auto readers = line_readers(std::make_index_sequence<keywords.size()>());
  const Reader read = readers.at(static_cast<std::size_t>(keyword));
  const bool has_formulas = keyword == Keyword::class_of || keyword == Keyword::exists ||
                            keyword == Keyword::means ||
                            (keyword >= Keyword::function && keyword <= Keyword::show);
  TermStack stack = has_formulas ? read_formulas(read, {start.source, rest}, end, keyword)
                                 : read_words(read, {start.source, rest}, end);
  std::tie(stack.line.keyword, stack.line.place) = std::tie(keyword, start);
  stack.line.is_witness = keyword == Keyword::exists;
  if (stack.line.is_witness) stack.line.keyword = Keyword::show;
  if (stack.line.range && stack.line.range->is_name("k")) stack.line.range.reset();  // "for all k".
  std::vector<Line> lines(std::max<std::size_t>(stack.subjects.size(), 1), stack.line);
  for (std::size_t i = 0; i < stack.subjects.size(); ++i)
    lines[i].subject = std::move(stack.subjects[i]);
  return lines;
}

}  // namespace optcheck::properties::detail::thm
