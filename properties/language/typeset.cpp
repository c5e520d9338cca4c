#include "properties/language/typeset.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

#include "properties/io/words.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/memberships.hpp"
#include "properties/language/print.hpp"

namespace optcheck::properties::detail::thm {

namespace {

std::string latex_word(const std::string& word) {
  if (in_greek(word) != word) return word == "phi" ? "\\varphi" : '\\' + word;
  if (word.size() == 1 && word != "_") return word;
  return (characters_in(word) == word.size() ? "\\mathrm{" : "\\text{") +
         replaced(word, "_", "\\_") + '}';
}

/// x0 is x₀, xstar is x*, xplus is x⁺ and xbar is x̄.
std::string latex_name(const std::string& name) {
  if (name == "inf") return "\\infty";
  const auto is_letter = [](const std::string& stem) {
    return stem.size() == 1 || in_greek(stem) != stem;
  };
  for (const std::string_view suffix : {"star", "plus", "bar"}) {
    if (!name.ends_with(suffix)) continue;
    const std::string stem = name.substr(0, name.size() - suffix.size());
    if (!is_letter(stem)) continue;
    return suffix == "bar" ? "\\bar{" + latex_word(stem) + '}'
                           : latex_word(stem) + (suffix == "star" ? "^*" : "^+");
  }
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  if (digits == name.size() || !is_letter(name.substr(0, digits))) return latex_word(name);
  return latex_word(name.substr(0, digits)) + "_{" + name.substr(digits) + '}';
}

/// Braces keep a second script off a name that has one.
std::string scripted(const std::string& base, char mark, const std::string& script) {
  const bool has_mark =
      base.find(mark) != std::string::npos && base.back() != ')' && !base.ends_with("\\|");
  return (has_mark ? '{' + base + '}' : base) + mark +
         (script.size() == 1 ? script : '{' + script + '}');
}

class Typesetter {
 public:
  explicit Typesetter(const Theorem& theorem) : theorem_(theorem) {}

  /// The name of what is minimised: that of the function, or φ for a sum.
  std::string objective() const {
    if (theorem_.objective.size() == 1)
      return latex_name(theorem_.symbols[theorem_.objective[0]].name);
    return theorem_.find("phi") < 0 ? "\\varphi" : "\\mathcal{F}";
  }

  std::string of(const Term& term) const {
    using enum Term::Kind;
    const std::vector<Term>& parts = term.operands;
    switch (term.kind) {
      case number: return numeral(term.text);
      case name: return latex_name(term.text);
      case element: return scripted(latex_name(term.text), '_', tight(parts[0]));
      case call: return term.is_fold() ? fold(term) : applied(term);
      case add:
        return within(parts[0], Binding::sum) + " + " +
               (parts[1].kind == negate ? bracketed(parts[1]) : of(parts[1]));
      case subtract:
        return within(parts[0], Binding::sum) + " - " + factor(parts[1], Binding::product);
      case multiply: return product(parts[0], parts[1]);
      case divide:
        return within(parts[0], Binding::product) + '/' + factor(parts[1], Binding::power);
      case power: return scripted(within(parts[0], Binding::atom), '^', tight(parts[1]));
      case negate: return '-' + factor(parts[0], Binding::product);
      case list: return '(' + listed(parts) + ')';
      case item: return scripted(of(parts[0]), '_', tight(parts[1]));
      case member: return of(parts[0]) + " \\in " + of(parts[1]);
      case iff: return of(parts[0]) + " \\iff " + of(parts[1]);
      default: return chain(term);
    }
  }

 private:
  static std::string numeral(const std::string& digits) {
    const std::size_t mark = digits.find_first_of("eE");
    if (mark == std::string::npos) return digits;
    return fmt::format("{}10^{{{}}}",
                       mark == 1 && digits[0] == '1' ? "" : digits.substr(0, mark) + " \\cdot ",
                       digits.substr(mark + 1));
  }

  /// As it is written here, where a gap is a difference and a mean a quotient.
  static Binding binding(const Term& term) {
    if (term.is_call("gap") || term.is_fold()) return Binding::sum;
    if (term.kind == Term::Kind::number && term.text.find_first_of("eE") != std::string::npos)
      return Binding::product;
    return binding_of(term);
  }

  std::string bracketed(const Term& term) const { return '(' + of(term) + ')'; }

  /// A sum over i reaches as far to the right as it can, so nothing may follow it unbracketed.
  std::string within(const Term& term, Binding least) const {
    const bool is_open = term.is_fold() && term.text != "sum";
    return binding(term) < least || is_open ? bracketed(term) : of(term);
  }

  std::string factor(const Term& term, Binding least) const {
    return term.kind == Term::Kind::negate ? bracketed(term) : within(term, least);
  }

  std::string product(const Term& left, const Term& right) const {
    const std::string first =
        left.kind == Term::Kind::divide ? bracketed(left) : within(left, Binding::product);
    const std::string second = factor(right, Binding::power);
    const bool needs_dot =
        std::isdigit(static_cast<unsigned char>(second[0])) != 0 || second[0] == '.';
    return first +
           (needs_dot                        ? " \\cdot "
            : second.starts_with("\\mathrm") ? " \\, "
                                             : " ") +
           second;
  }

  std::string tight(const Term& term) const {
    return replaced(replaced(of(term), " + ", "+"), " - ", "-");
  }

  std::string listed(const std::vector<Term>& terms) const {
    std::string list;
    for (const Term& term : terms) list += (list.empty() ? "" : ", ") + of(term);
    return list;
  }

  std::string chain(const Term& term) const {
    std::string text = of(term.operands[0]);
    std::size_t next = 1;
    for (const std::string_view relation : split(term.text, ' ')) {
      text += fmt::format(" {} {}",
                          relation == "<="   ? "\\le"
                          : relation == ">=" ? "\\ge"
                                             : relation,
                          of(term.operands[next++]));
    }
    return text;
  }

  std::string fold(const Term& term) const {
    const Term& body = term.operands[1];
    return fmt::format("{}_{{{}}} {}",
                       term.text == "mean" ? "\\operatorname{mean}" : '\\' + term.text,
                       of(term.operands[0]), factor(body, Binding::product));
  }

  std::string applied(const Term& term) const {
    const std::string& name = term.text;
    const std::vector<Term>& parts = term.operands;
    const auto part = [&](std::size_t i) { return of(parts.at(i)); };
    if (name == "sqrt") return "\\sqrt{" + part(0) + '}';
    if (name == "abs") return '|' + part(0) + '|';
    if (name == "dot") return "\\langle " + listed(parts) + " \\rangle";
    if (name == "norm")
      return "\\|" + part(0) + "\\|" + (parts.size() == 1 ? "" : "_{" + part(1) + '}');
    if (name == "gap")
      return fmt::format("{}({}) - {}", objective(), part(0), scripted(objective(), '^', "*"));
    if (name == "grad") return fmt::format("\\nabla {}({})", part(0), part(1));
    if (name == "subgrad")
      return fmt::format("{}'({})",
                         part(0).find('^') == std::string::npos ? part(0) : '{' + part(0) + '}',
                         part(1));
    if (name == "bregman") return fmt::format("D_{{{}}}({}, {})", part(0), part(1), part(2));
    if (name == "dom") return "\\operatorname{dom} " + part(0);
    if (name == "prox") {
      const bool is_unit = parts[1].kind == Term::Kind::number && parts[1].text == "1";
      return fmt::format("\\operatorname{{prox}}_{{{}}}({})",
                         is_unit ? part(0) : product(parts[1], parts[0]), part(2));
    }
    if (name == "project") return fmt::format("\\Pi_{{{}}}({})", part(0), part(1));
    if (name == "lmo") return fmt::format("\\operatorname{{lmo}}_{{{}}}({})", part(0), part(1));
    if (name == "mirror_step") {
      const char* const u = theorem_.find("u") < 0 ? "u" : "\\xi";
      return fmt::format(
          "\\operatorname{{argmin}}_{{{0} \\in {1}}} ({2} \\langle {3}, {0} \\rangle + "
          "D_{{{4}}}({0}, {5}))",
          u,
          latex_name(theorem_.symbols[theorem_.symbols[theorem_.find(parts[0].text)].within].name),
          within(parts[1], Binding::power), part(3), part(0), part(2));
    }
    const bool is_operator =
        name == "ln" || name == "log" || name == "exp" || name == "min" || name == "max";
    return (is_operator ? '\\' + name : latex_name(name)) + '(' + listed(parts) + ')';
  }

  const Theorem& theorem_;
};

/// "a, b and c".
std::string enumerated(std::vector<std::string> items) {
  if (items.size() < 2) return items.empty() ? "" : items[0];
  const std::string last = std::move(items.back());
  items.pop_back();
  return fmt::format("{} and {}", fmt::join(items, ", "), last);
}

class HypothesesInWords {
 public:
  explicit HypothesesInWords(const Theorem& theorem) : theorem_(theorem), latex_(theorem) {}

  std::string text() const {
    std::vector<std::string> clauses;
    for (const Line& line : theorem_.block.lines) {
      if (std::string clause = clause_for(line); !clause.empty())
        clauses.push_back(std::move(clause));
    }
    for (const Assertion& assertion : theorem_.assertions) {
      if (assertion.is(Keyword::assume)) clauses.push_back(typeset(theorem_, assertion));
    }
    for (const int id : theorem_.all(Symbol::Kind::function)) {
      const std::string& name = theorem_.symbols[id].name;
      if (theorem_.symbols[id].traits.needs_subgradients)
        clauses.push_back(
            fmt::format("${0}'(x)$ is any element of $\\partial {0}(x)$", latex_name(name)));
    }
    return clauses.empty() ? "" : fmt::format("{}.", fmt::join(clauses, "; "));
  }

 private:
  std::string formula(const Term& term) const { return '$' + latex_.of(term) + '$'; }

  std::string clause_for(const Line& line) const {
    switch (line.keyword) {
      case Keyword::function:
      case Keyword::set: return classes_in_words(line);
      case Keyword::mirror:
        return fmt::format(R"({} is 1-strongly convex on {} in a norm $\|\cdot\|_{{{}}}$)",
                           formula(line.subject), formula(line.terms[0]), latex_.of(line.subject));
      case Keyword::minimise:
        return fmt::format("$x^*$ minimises ${}{}${}",
                           theorem_.objective.size() > 1 ? latex_.objective() + " = " : "",
                           latex_.of(line.subject),
                           line.terms.empty() ? "" : " over " + formula(line.terms[0]));
      case Keyword::point:
        return line.terms.empty()
                   ? formula(line.subject) + " is any point"
                   : formula({Term::Kind::member, "", {line.subject, line.terms[0]}});
      case Keyword::number: return interval(line);
      case Keyword::horizon: return '$' + latex_.of(line.subject) + " \\ge 1$ is whole";
      case Keyword::let: {
        const std::string name = latex_.of(line.subject);
        const std::string value = latex_.of(line.terms[0]);
        const bool says_nothing = replaced(replaced(value, "{", ""), "}", "") == name;
        return says_nothing ? "" : fmt::format("${} = {}$", name, value);
      }
      default: return "";
    }
  }

  /// "f is convex and L-smooth", and then a clause for each class that is not built in.
  std::string classes_in_words(const Line& line) const {
    const bool is_set = line.keyword == Keyword::set;
    std::vector<std::string> words;
    if (theorem_.symbols[theorem_.find(line.subject.text)].may_be_infinite())
      words = {"closed", "proper"};
    std::vector<std::string> clauses(1);
    for (const Term& trait : line.terms) describe(line, trait, words, clauses);
    const std::string name = formula(line.subject);
    if (is_set)
      clauses[0] = name + " is closed and convex" + (words.empty() ? "" : ", " + words[0]);
    if (!is_set && !words.empty()) clauses[0] = name + " is " + enumerated(words);
    std::erase(clauses, "");
    return fmt::format("{}", fmt::join(clauses, "; "));
  }

  void describe(const Line& line, const Term& trait, std::vector<std::string>& words,
                std::vector<std::string>& clauses) const {
    const ClassDefinition& definition = *class_among(line.classes, trait);
    const auto add = [](std::vector<std::string>& list, std::string text) {
      if (std::ranges::count(list, text) == 0) list.push_back(std::move(text));
    };
    if (definition.is_built_in) return add(words, built_in_words(definition, trait));
    Line parents = definition.subject;
    parents.subject = line.subject;
    for (const Term& parent : parents_of(definition, line.subject, trait))
      describe(parents, parent, words, clauses);

    std::vector<std::string> axioms;
    for (const Term& statement : definition.statements)
      axioms.push_back(formula(for_member(statement, definition, line.subject, trait)));
    std::vector<std::string> points;
    for (const Line& point : definition.block.lines) {
      if (point.keyword != Keyword::point) continue;
      points.push_back(
          formula(point.terms.empty()
                      ? point.subject
                      : for_member({Term::Kind::member, "", {point.subject, point.terms[0]}},
                                   definition, line.subject, trait)));
    }
    // A dollar in the wording would open a formula.
    add(clauses,
        fmt::format("{} {}{}{}{}{}", formula(line.subject),
                    definition.in_words().empty() ? "is of the class " + definition.name()
                                                  : replaced(definition.in_words(), "$", "＄"),
                    axioms.empty() ? "" : ": ", enumerated(axioms),
                    axioms.empty() || points.empty() ? "" : " for all ",
                    axioms.empty() ? "" : enumerated(points)));
  }

  std::string built_in_words(const ClassDefinition& definition, const Term& trait) const {
    if (trait.operands.empty()) return definition.in_words();
    const Term& constant = trait.operands[0];
    if (definition.subject.keyword == Keyword::set)
      return definition.in_words() + ' ' + formula(constant);
    const std::string value = latex_.of(constant);
    return fmt::format(
        "${}$-{}{}", binding_of(constant) == Binding::atom ? value : '(' + value + ')',
        definition.in_words(),
        trait.operands.size() == 1 ? ""
                                   : R"( in $\|\cdot\|_{)" + latex_.of(trait.operands[1]) + "}$");
  }

  std::string interval(const Line& line) const {
    const std::string name = latex_.of(line.subject);
    const bool has_lower = !line.terms.empty() && !line.terms[0].mentions("inf");
    const bool has_upper = !line.terms.empty() && !line.terms[1].mentions("inf");
    if (!has_lower && !has_upper) return '$' + name + "$ is any number";
    if (!has_upper)
      return fmt::format("${} {} {}$", name, line.brackets[0] == '(' ? ">" : "\\ge",
                         latex_.of(line.terms[0]));
    const std::string from =
        has_lower ? latex_.of(line.terms[0]) + (line.brackets[0] == '(' ? " < " : " \\le ") : "";
    return fmt::format("${}{} {} {}$", from, name, line.brackets[1] == ')' ? "<" : "\\le",
                       latex_.of(line.terms[1]));
  }

  const Theorem& theorem_;
  Typesetter latex_;
};

}  // namespace

std::string typeset(const Theorem& theorem, const Term& term) {
  return Typesetter(theorem).of(term);
}

std::string typeset(const Theorem& theorem, const Assertion& assertion) {
  const Line& line = assertion.line;
  const auto formula = [&](const Term& term) { return '$' + typeset(theorem, term) + '$'; };
  const std::string text = assertion.is_iff
                               ? formula(line.subject.operands[0]) + " if and only if " +
                                     formula(line.subject.operands[1])
                               : formula(line.subject);
  if (!line.range) return assertion.has_k ? text + " for $k \\ge 0$" : text;
  return text + (assertion.is_at_last_k ? " at " : " for ") + formula(*line.range);
}

std::string typeset_statement(const Theorem& theorem) {
  std::vector<std::string> shown;
  for (const Assertion& assertion : theorem.assertions) {
    if (assertion.is(Keyword::show)) shown.push_back(typeset(theorem, assertion));
  }
  return fmt::format("{}.", fmt::join(shown, "; "));
}

std::string typeset_hypotheses(const Theorem& theorem) { return HypothesesInWords(theorem).text(); }

}  // namespace optcheck::properties::detail::thm
