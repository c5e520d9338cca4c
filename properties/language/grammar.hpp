#pragma once

#include <tao/pegtl.hpp>

#include "properties/language/syntax.hpp"

// The grammar of one line, as Reading spells it. Actions build terms on a stack, so no rule that
// has one is backtracked over: where there is a choice, a lookahead or the first token makes it.

namespace optcheck::properties::detail::thm::grammar {

using namespace tao::pegtl;
using Kind = Term::Kind;

/// What the parser says when it cannot go on.
enum class Wanted {
  operand,
  opening,
  closing,
  end_of_list,
  end_of_index,
  end_of_norm,
  end_of_product,
  end_of_abs,
  name,
  id,
  quoted,
  colon,
  equals,
  interval,
  on,
  induction,
  end
};

// These match nothing, and are there for their actions.
template <Wanted>
struct Fault : success {};
/// Joins the last two terms.
template <Kind>
struct Join : success {};
/// Starts a term that has any number of operands, and gathers them.
struct Begin : success {};
template <Kind, class Text = string<>>
struct Gather : success {};
struct ToSubject : success {};
struct ToTerms : success {};
struct ToRange : success {};
/// What follows a `for` is the range of k, or else binds variables in the assertion before it.
struct Bind : success {};

template <class Rule, Wanted wanted>
struct Required : sor<Rule, Fault<wanted>> {};

struct Space
    : sor<space, utf8::one<U'\u00A0', U'\u202F', U'\uFEFF'>, utf8::range<U'\u2000', U'\u200B'>> {};
struct Comment : seq<one<'#'>, until<eolf>> {};
struct Blanks : star<sor<Space, Comment>> {};
template <class... Spellings>
struct Token : seq<sor<Spellings...>, Blanks> {};
template <char symbol>
struct Sign : Token<one<symbol>> {};

struct Letter : sor<identifier_other, utf8::range<U'Α', U'ϵ'>, utf8::range<U'Ё', U'ё'>,
                    utf8::range<U'₀', U'₉'>, utf8::one<U'µ'>> {};
template <class... Spellings>
struct Word : Token<seq<Spellings, not_at<Letter>>...> {};
struct In : sor<Word<TAO_PEGTL_STRING("in")>, Token<utf8::one<U'∈'>>> {};
struct For : Word<TAO_PEGTL_STRING("for")> {};
struct At : Word<TAO_PEGTL_STRING("at")> {};
struct By : Word<TAO_PEGTL_STRING("by")> {};
struct Iff : sor<Word<TAO_PEGTL_STRING("iff")>, Token<utf8::one<U'⇔', U'⟺'>>> {};

struct Minus : Sign<'-'> {};
struct Raised : Token<one<'^'>, two<'*'>> {};
struct Bars : Token<utf8::one<U'‖'>, two<'|'>> {};
struct Close : Required<Sign<')'>, Wanted::closing> {};

struct Digits : plus<digit> {};
struct Literal : seq<sor<seq<Digits, opt<one<'.'>, star<digit>>>, seq<one<'.'>, Digits>>,
                     opt<one<'e', 'E'>, opt<utf8::one<U'+', U'-', U'−'>>, Digits>> {};
struct OpenConstant : one<'?'> {};
struct Name : seq<not_at<digit>, plus<Letter>> {};
struct Infinity : utf8::one<U'∞'> {};
/// ², and ᵏ.
struct Superscript : utf8::one<U'²', U'³', U'⁴', U'ᵏ'> {};
/// xₖ₊₁.
struct Subscript : seq<utf8::one<U'ₖ', U'ᵢ'>, opt<utf8::one<U'₊', U'₋'>, utf8::range<U'₀', U'₉'>>> {
};

struct Sum;
struct Signed;
struct Atom;
struct Comparison;

struct Arguments : seq<Sign<'('>, Begin, list<Comparison, Sign<','>>, Close> {};
struct Index : seq<Sign<'['>, Sum, Required<Sign<']'>, Wanted::end_of_index>> {};
struct Indexed : seq<sor<Index, Token<Subscript>>, Join<Kind::element>> {};
struct WithoutBrackets : seq<at<Word<TAO_PEGTL_STRING("sqrt"), TAO_PEGTL_STRING("ln"),
                                     TAO_PEGTL_STRING("log"), TAO_PEGTL_STRING("exp")>,
                                Letter>,
                             disable<Token<Name>>, Fault<Wanted::opening>> {};
struct Named : seq<Token<Name>, opt<sor<Arguments, Indexed>>> {};
/// f[k](x).
struct TermValue : seq<at<Token<Name>, sor<one<'['>, Subscript>>, Token<Name>, Indexed,
                       opt<Sign<'('>, Sum, Close, Join<Kind::term_value>>> {};
struct List : seq<at<one<'['>>, Begin, Sign<'['>, list<Sum, Sign<','>>,
                  Required<Sign<']'>, Wanted::end_of_list>, Gather<Kind::list>,
                  opt<Index, Join<Kind::item>>> {};

template <class Opening, class Function, class... Rest>
struct Pasted : seq<at<Opening>, Begin, Opening, Rest..., Gather<Kind::call, Function>> {};
struct Argument
    : seq<Required<Token<Name>, Wanted::name>, Required<Sign<'('>, Wanted::opening>, Sum, Close> {};
struct Notation
    : sor<Pasted<Bars, TAO_PEGTL_STRING("norm"), Sum, Required<Bars, Wanted::end_of_norm>>,
          Pasted<Sign<'|'>, TAO_PEGTL_STRING("abs"), Sum, Required<Sign<'|'>, Wanted::end_of_abs>>,
          Pasted<Token<utf8::one<U'⟨'>>, TAO_PEGTL_STRING("dot"), Sum,
                 Required<seq<Sign<','>, Sum, Token<utf8::one<U'⟩'>>>, Wanted::end_of_product>>,
          Pasted<Token<utf8::one<U'∇'>>, TAO_PEGTL_STRING("grad"), Argument>,
          Pasted<Token<utf8::one<U'∂'>>, TAO_PEGTL_STRING("subgrad"), Argument>,
          Pasted<Token<utf8::one<U'√'>>, TAO_PEGTL_STRING("sqrt"), Atom>> {};

struct Atom : Required<sor<Token<Literal>, Token<OpenConstant>, Token<Infinity>, WithoutBrackets,
                           TermValue, Named, seq<Sign<'('>, Sum, Close>, List, Notation>,
                       Wanted::operand> {};
// −x^2 is −(x²), and 2^−k and 2^3^2 read from the right.
struct Transposed : seq<Token<utf8::one<U'\'', U'ᵀ'>>, not_at<one<'('>>> {};
struct Power : seq<Atom, opt<Transposed>, opt<Token<Superscript>, Join<Kind::power>>,
                   opt<Raised, Signed, Join<Kind::power>>> {};
struct Signed : sor<seq<at<Minus>, Begin, Minus, Signed, Gather<Kind::negate>>,
                    seq<Sign<'+'>, Signed>, Power> {};
struct Product : seq<Signed, star<sor<seq<Sign<'*'>, Signed, Join<Kind::multiply>>,
                                      seq<Sign<'/'>, Signed, Join<Kind::divide>>>>> {};
struct Sum : seq<Product, star<sor<seq<Sign<'+'>, Product, Join<Kind::add>>,
                                   seq<Minus, Product, Join<Kind::subtract>>>>> {};

struct Relation : sor<seq<one<'<', '>', '='>, opt<one<'='>>>, utf8::one<U'≤', U'⩽', U'≥', U'⩾'>> {};
struct Comparison
    : seq<Sum, opt<at<Relation>, Begin, plus<Token<Relation>, Sum>, Gather<Kind::compare>>> {};
/// "dom r" is dom(r).
struct Region
    : sor<seq<at<Word<TAO_PEGTL_STRING("dom")>, Letter>,
              Pasted<Word<TAO_PEGTL_STRING("dom")>, TAO_PEGTL_STRING("dom"), Token<Name>>>,
          Pasted<Token<utf8::one<U'∂'>>, TAO_PEGTL_STRING("subgrad"), Argument>,
          Required<Named, Wanted::name>> {};
struct Fact : seq<Comparison, opt<In, Region, Join<Kind::member>>> {};
struct Assertion : seq<Fact, opt<Iff, Fact, Join<Kind::iff>>> {};
struct End : Required<eof, Wanted::end> {};
struct WholeTerm : seq<Blanks, Assertion, End> {};

template <char32_t opening, char32_t closing>
struct Between
    : seq<utf8::one<opening>,
          until<utf8::one<closing>, sor<seq<one<'\\'>, one<'"', '\\'>>, not_one<'\n'>>>> {};
struct Quoted : sor<Between<U'"', U'"'>, Between<U'“', U'”'>, Between<U'«', U'»'>> {};
struct Text : Required<Token<Quoted>, Wanted::quoted> {};
struct Id : plus<not_at<Space>, utf8::not_one<U'"', U'#'>> {};
struct Identified : seq<Required<Token<Id>, Wanted::id>, ToSubject> {};
struct Declared : seq<Required<seq<Token<Name>, opt<Indexed>>, Wanted::name>, ToSubject> {};
struct Several : list<Declared, Sign<','>> {};
struct Colon : Required<Sign<':'>, Wanted::colon> {};
struct Classes : list<seq<Required<Named, Wanted::name>, ToTerms>, Sign<','>> {};

template <char... brackets>
struct Bracket : one<brackets...> {};
struct Interval : Required<seq<Token<Bracket<'(', '['>>, Sum, ToTerms, Sign<','>, Sum, ToTerms,
                               Token<Bracket<')', ']'>>>,
                           Wanted::interval> {};
struct Induction : Required<Word<TAO_PEGTL_STRING("induction")>, Wanted::induction> {};
template <char... brackets>
struct RangeBracket : one<brackets...> {};
struct Numbers : seq<at<one<'(', '['>>, Begin, Token<RangeBracket<'(', '['>>, Sum,
                     Required<seq<Sign<','>, Sum, Token<RangeBracket<')', ']'>>>, Wanted::interval>,
                     Gather<Kind::interval>> {};
struct Quantifier
    : seq<For, opt<Word<TAO_PEGTL_STRING("all"), TAO_PEGTL_STRING("every")>>, Begin, Begin,
          list<Comparison, Sign<','>>, Gather<Kind::list>, opt<In, sor<Numbers, Region>>, Bind> {};
struct OfClass : seq<Sign<':'>, Begin, list<Required<Named, Wanted::name>, Sign<','>>,
                     Gather<Kind::list>, Join<Kind::of_class>> {};
struct Side : seq<Fact, opt<OfClass>, star<Quantifier>> {};
struct Asserted : seq<Side, opt<Iff, Side, Join<Kind::iff>>, ToSubject,
                      opt<At, Comparison, ToRange>, opt<By, Induction>> {};

/// What follows each keyword.
template <Keyword>
struct After;
template <>
struct After<Keyword::format> : Identified {};
template <>
struct After<Keyword::claim> : seq<Identified, opt<not_at<eof>, Text>> {};
template <>
struct After<Keyword::method> : After<Keyword::claim> {};
template <>
struct After<Keyword::class_of>
    : seq<Required<Named, Wanted::name>, ToSubject, opt<not_at<eof>, Text>> {};
template <>
struct After<Keyword::about> : Identified {};
template <>
struct After<Keyword::function> : seq<Several, opt<not_at<eof>, Colon, Classes>> {};
template <>
struct After<Keyword::set> : seq<Several, opt<Sign<':'>, Classes>> {};
template <>
struct After<Keyword::matrix> : After<Keyword::set> {};
template <>
struct After<Keyword::noise> : After<Keyword::set> {};
template <>
struct After<Keyword::mirror>
    : seq<Declared, Required<Word<TAO_PEGTL_STRING("on")>, Wanted::on>, Region, ToTerms> {};
template <>
struct After<Keyword::minimise>
    : seq<Sum, ToSubject, opt<Word<TAO_PEGTL_STRING("over")>, Region, ToTerms>> {};
template <>
struct After<Keyword::point> : seq<Several, opt<In, Region, ToTerms>> {};
template <>
struct After<Keyword::number>
    : seq<Several, opt<In, Interval>,
          opt<Word<TAO_PEGTL_STRING("stored")>, Word<TAO_PEGTL_STRING("as")>, Text>> {};
template <>
struct After<Keyword::horizon> : Declared {};
template <>
struct After<Keyword::let> : seq<Required<Named, Wanted::name>, ToSubject,
                                 Required<Sign<'='>, Wanted::equals>, Sum, ToTerms> {};
template <>
struct After<Keyword::library> : After<Keyword::let> {};
template <>
struct After<Keyword::assume> : Asserted {};
template <>
struct After<Keyword::axiom>
    : seq<Text, Colon, Asserted, opt<Word<TAO_PEGTL_STRING("unless")>, Classes>> {};
template <>
struct After<Keyword::means> : seq<Asserted, opt<Word<TAO_PEGTL_STRING("unless")>, Classes>> {};
template <>
struct After<Keyword::exists> : Asserted {};
template <>
struct After<Keyword::step> : seq<Text, Colon, Asserted> {};
template <>
struct After<Keyword::show> : Asserted {};
template <>
struct After<Keyword::expect> : Identified {};
template <>
struct After<Keyword::related> : Identified {};
template <>
struct After<Keyword::lecture> : Text {};
template <>
struct After<Keyword::origin> : Text {};
template <>
struct After<Keyword::interpolates> : success {};
template <>
struct After<Keyword::implied> : success {};

template <Keyword keyword>
struct RestOfLine : seq<Blanks, After<keyword>, End> {};

}  // namespace optcheck::properties::detail::thm::grammar
