#include "properties/language/subscripts.hpp"

#include <map>

#include "properties/io/words.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// x_k as x[k], if it has that form.
std::optional<Term> as_element(const Term& term) {
  const std::size_t mark = term.text.rfind('_');
  if (mark == 0 || mark == std::string::npos) return std::nullopt;
  Term element{Term::Kind::element, term.text.substr(0, mark), term.operands, term.place};
  const std::string index = term.text.substr(mark + 1);
  if (term.kind == Term::Kind::call && index.empty() && term.operands.size() == 1) return element;
  if (term.kind != Term::Kind::name || index.empty()) return std::nullopt;
  element.operands = {
      {number_in<int>(index) ? Term::Kind::number : Term::Kind::name, index, {}, term.place}};
  return element;
}

/// In "for k >= 1." the number has taken in the full stop.
std::optional<Term> without_full_stop(Term term) {
  if (term.kind != Term::Kind::number || !term.text.ends_with('.')) return std::nullopt;
  term.text.pop_back();
  return term;
}

class Subscripts {
 public:
  Subscripts(std::vector<Line>& lines, const std::vector<Line>& inherited)
      : lines_(lines), inherited_(inherited) {}

  void read() {
    // A formula that gains a k makes a sequence of its name, and other formulas may have that.
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      find_declarations();
      for (Line& line : lines_) {
        const Line before = line;
        has_read_index_ = false;
        if (line.is_assertion()) line.subject = respelt(line.subject);
        for (Term& term : line.terms) term = respelt(term);
        if (line.range) line.range = respelt(*line.range).rewritten(without_full_stop);
        if (has_read_index_ && line.keyword == Keyword::let)
          beside_indices_.push_back(line.terms[0]);
        if ((line.keyword == Keyword::let || line.keyword == Keyword::number) &&
            !line.has_settled_name)
          read_subject(line);
        has_changed = has_changed || !(line == before);
      }
    }
    for (Line& line : lines_) line.has_settled_name = true;
  }

 private:
  void find_declarations() {
    is_sequence_.clear();
    objective_.reset();
    for (const std::vector<Line>* const some : {&inherited_, &std::as_const(lines_)}) {
      for (const Line& line : *some) {
        if (line.keyword == Keyword::minimise) {
          objective_ = line.subject;
          is_sequence_["xstar"] = false;
        } else if (line.keyword >= Keyword::function && line.keyword <= Keyword::let) {
          is_sequence_[line.subject.text] = line.subject.kind == Term::Kind::element;
        }
        const auto note_counter = [&](const Term& part) {
          if (part.is_fold()) counters_.insert(part.operands[0].operands.end()[-2].text);
          return false;
        };
        line.subject.any(note_counter);
        for (const Term& trait : line.terms) {
          trait.any(note_counter);
          if ((line.keyword == Keyword::function || line.keyword == Keyword::set) &&
              trait.kind == Term::Kind::call) {
            for (const Term& constant : trait.operands) {
              if (constant.kind == Term::Kind::name) is_sequence_.emplace(constant.text, false);
            }
          }
        }
      }
    }
  }

  bool is_declared(const std::string& name) const { return is_sequence_.contains(name); }
  bool is_sequence(const std::string& name) const {
    return is_declared(name) && is_sequence_.at(name);
  }

  bool has_start(const Term& element) const {
    const auto gives_it = [&](const Line& line) {
      return line.keyword == Keyword::let && line.subject == element;
    };
    return std::ranges::any_of(lines_, gives_it) || std::ranges::any_of(inherited_, gives_it);
  }

  bool is_recurrence(const std::string& name) const {
    return std::ranges::any_of(lines_, [&](const Line& line) {
      return line.keyword == Keyword::let && line.subject.text == name &&
             line.subject.kind == Term::Kind::element &&
             line.subject.operands[0].kind == Term::Kind::add;
    });
  }

  /// Only where it could not be a plain name.
  void read_subject(Line& line) {
    const std::optional<Term> element = as_element(line.subject);
    if (!element) return;
    const Term& index = element->operands[0];
    const auto has_k = [](const Term& term) {
      return term.mentions("k") && !term.any([](const Term& part) {
        return part.is_fold() && part.operands[0].operands.end()[-2].is_name("k");
      });
    };
    // In x_{k+1} = x_k - alpha_k*g_k, the step varies as the others do.
    const auto has_it = [&](const Term& term) { return term.mentions(line.subject.text); };
    const bool counts =
        index.is_name("k") &&
        (std::ranges::any_of(line.terms, has_k) ||
         (line.keyword == Keyword::number && std::ranges::any_of(beside_indices_, has_it)));
    const bool starts = index.kind == Term::Kind::number && index.text == "0" &&
                        is_recurrence(element->text) && !has_start(*element);
    if (counts || (starts && line.keyword == Keyword::let)) line.subject = *element;
  }

  Term respelt(const Term& whole) {
    return whole.rewritten([&](const Term& term) -> std::optional<Term> {
      const auto name = [&](const std::string& text) {
        return Term{Term::Kind::name, text, {}, term.place};
      };
      const bool is_first =
          term.kind == Term::Kind::element && term.operands[0].kind == Term::Kind::number;
      for (const char* const joint : {"", "_"}) {
        const std::string plain = is_first ? term.text + joint + term.operands[0].text : "";
        if (is_first && !is_declared(term.text) && is_declared(plain)) return name(plain);
      }
      if (is_declared(term.text) || counters_.contains(term.text) ||
          (term.kind != Term::Kind::name && term.kind != Term::Kind::call))
        return std::nullopt;
      if (term.kind == Term::Kind::name) {
        const std::string plain = replaced(term.text, "_", "");
        if (plain != term.text && is_declared(plain) && !is_sequence(plain)) return name(plain);
        if (objective_ && objective_->kind == Term::Kind::name &&
            plain == objective_->text + "star")
          return Term{Term::Kind::call, objective_->text, {name("xstar")}, term.place};
      }
      if (term.kind == Term::Kind::call && !term.text.ends_with('_') && term.operands.size() == 1) {
        const std::optional<Term> function = as_element(name(term.text));
        if (function && is_sequence(function->text))
          return joined_by(Term::Kind::term_value, *function, respelt(term.operands[0]));
      }
      std::optional<Term> element = as_element(term);
      if (!element || !is_sequence(element->text)) return std::nullopt;
      has_read_index_ = true;
      return element;
    });
  }

  std::vector<Line>& lines_;
  const std::vector<Line>& inherited_;
  std::map<std::string, bool> is_sequence_;  ///< Of each name that is declared.
  std::set<std::string> counters_;           ///< Of sums.
  std::optional<Term> objective_;
  bool has_read_index_ = false;       ///< In the line that is being read.
  std::vector<Term> beside_indices_;  ///< The definitions in which one has been.
};

}  // namespace

void read_subscripts(std::vector<Line>& lines, const std::vector<Line>& inherited) {
  Subscripts(lines, inherited).read();
}

}  // namespace optcheck::properties::detail::thm
