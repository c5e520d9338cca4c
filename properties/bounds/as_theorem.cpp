// `try METHOD 'INEQUALITY'` is short for a claim of a theorem file. This writes it out, and back.

#include <fmt/format.h>

#include <map>

#include "properties/bounds/parsed_bound.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/axioms.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/parser.hpp"
#include "properties/language/print.hpp"
#include "properties/routines/routine.hpp"

namespace optcheck::properties::detail {

namespace {

using thm::Keyword;

std::shared_ptr<const thm::SourceText> own_text(std::string text) {
  return std::make_shared<thm::SourceText>(thm::SourceText{"the bound", std::move(text), false});
}

Expression term_of(std::string text) { return thm::parse_term(own_text(std::move(text))); }

Expression with_names(const Expression& expression,
                      const std::map<std::string, Expression>& meanings) {
  return expression.rewritten([&](const Expression& term) {
    const bool is_known = term.kind == Expression::Kind::name && meanings.contains(term.text);
    return is_known ? std::optional(meanings.at(term.text)) : std::nullopt;
  });
}

/// `first` is the first iterate of the mean, and `mapping` the gradient mapping at x[k].
std::map<std::string, Expression> measure_meanings(int first, const std::string& mapping) {
  return {{"gap", term_of("gap(x[k])")},
          {"gap0", term_of("gap(x0)")},
          {"dist2", term_of("norm(x[k] - xstar)^2")},
          {"best_gap", term_of("min(i < k, gap(x[i]))")},
          {"avg_gap", term_of(first == 0 ? "gap(mean(i < k, x[i]))" : "gap(mean(i < k, x[i+1]))")},
          {"grad_norm", term_of("norm(" + mapping + ')')},
          {"grad_norm2", term_of("norm(" + mapping + ")^2")}};
}

/// What a method in C++ is run on.
std::string class_lines(const Method& method) {
  const std::string smooth = "function f: strongly_convex(mu), smooth(L)\n";
  const bool is_lipschitz = method.problems == Problems::lipschitz;
  if (method.has_mirror_map) {
    return fmt::format(
        "set C\nmirror psi on C\nfunction f: convex, {}\nminimise f over C\npoint x0 in dom psi\n"
        "let V0 = bregman(psi, xstar, x0)\n",
        is_lipschitz ? "lipschitz(G)" : "smooth(L, psi)");
  }
  if (is_lipschitz) return "function f: convex, lipschitz(G)\nminimise f\npoint x0\n";
  if (method.problems == Problems::smooth) return smooth + "minimise f\npoint x0\n";
  if (method.problems == Problems::composite)
    return smooth + "function r: convex\nminimise f + r\npoint x0 in dom r\n";
  return smooth +
         "set C: diameter(D)\nminimise f over C\npoint x0 in C\nstep \"the iterates are in C\": "
         "x[k] in C\n";
}

class BoundWriter {
 public:
  explicit BoundWriter(const ParsedBound& bound)
      : bound_(bound), block_{{Keyword::claim, {own_text(bound_id)}, {.text = bound_id}}} {}

  thm::Theorem write() {
    const bool has_horizon = bound_.step.mentions("k");
    if (has_horizon) names_["k"] = term_of("N");
    bound_.stated == nullptr ? describe_code() : describe_stated_method();
    if (has_horizon && declaration_of("N") == nullptr) add("horizon N");
    add_statement();

    const Method* const code =
        bound_.stated == nullptr ? &method_named(bound_.method.name) : nullptr;
    thm::Theorem theorem = thm::elaborate(block_, nullptr, mistakes_, {code});
    if (bound_.mu && code != nullptr) {
      theorem.symbols[theorem.find("f")].traits.mu_over_L =
          thm::Resolver(theorem, mistakes_).resolve(*bound_.mu, thm::Sort::number);
    }
    mistakes_.report();
    const std::optional<int> own_end = code == nullptr ? theorem.lengths->highest : std::nullopt;
    theorem.lengths = {
        bound_.first_k, bound_.last_k,
        bound_.is_open ? own_end : std::min(bound_.last_k, own_end.value_or(largest_k))};
    if (bound_.first_k > theorem.lengths->highest.value_or(largest_k))
      throw InputError(fmt::format("a run of this method ends at k = {}", *own_end));
    return theorem;
  }

 private:
  void add(const std::string& lines) {
    const std::vector<thm::Block> parsed =
        thm::parse_file(own_text("claim c\n" + lines), mistakes_);
    block_.lines.insert(block_.lines.end(), parsed[0].lines.begin(), parsed[0].lines.end());
  }

  void define(const std::string& name, const Expression& value) {
    const Expression subject = term_of(name);
    std::erase_if(block_.lines, [&](const thm::Line& line) {
      return !line.is_assertion() && line.subject.text == subject.text;
    });
    block_.lines.push_back({Keyword::let, value.place, subject, {with_names(value, names_)}});
  }

  const thm::Line* declaration_of(std::string_view name) const {
    const auto found =
        std::find_if(block_.lines.begin(), block_.lines.end(), [&](const thm::Line& line) {
          return !line.is_assertion() && line.keyword != Keyword::minimise &&
                 line.subject.text == name;
        });
    return found == block_.lines.end() ? nullptr : &*found;
  }

  const thm::Line* line_of(Keyword keyword) const {
    const auto found = std::find_if(block_.lines.begin(), block_.lines.end(),
                                    [&](const thm::Line& line) { return line.keyword == keyword; });
    return found == block_.lines.end() ? nullptr : &*found;
  }

  void describe_code() {
    const Method& method = bound_.method;
    add(class_lines(method) + "let R = norm(x0 - xstar)\nlet alpha = step[0]");
    define("step[i]", bound_.step);
    if (!bound_.mu && (method.needs_strong_convexity || bound_.mentions("mu")))
      add("assume mu > 0");
    if (!bound_.mu && method.needs_strong_convexity) add("assume alpha*mu <= 1");
    if (!method.steps_are_fractions()) return;
    // The hardest set is built against the steps at L = R = D = 1, before those have values.
    const Expression one = term_of("1");
    define("gamma[i]",
           with_names(bound_.step, {{"L", one}, {"R", one}, {"D", one}, {"mu", term_of("mu/L")}}));
  }

  /// --step and --mu take the place of its `alpha` and `mu`.
  void describe_stated_method() {
    thm::Theorem flat;
    thm::take_in_methods(flat, *bound_.stated, thm::method_on_shelf, mistakes_);
    block_.lines = flat.block.lines;
    std::erase_if(block_.lines,
                  [](const thm::Line& line) { return line.keyword >= Keyword::step; });
    if (!bound_.step_text.empty()) {
      const thm::Line* const alpha = declaration_of("alpha");
      if (alpha == nullptr) throw InputError("--step sets the method's 'alpha', and it has none");
      define(alpha->subject.kind == Expression::Kind::element ? "alpha[i]" : "alpha", bound_.step);
      std::erase_if(block_.lines,
                    [](const thm::Line& line) { return line.keyword == Keyword::library; });
    }
    if (!bound_.mu) return;
    const auto has_mu = [](const thm::Line& line) {
      return line.keyword == Keyword::function &&
             std::any_of(line.terms.begin(), line.terms.end(),
                         [](const Expression& trait) { return trait.mentions("mu"); });
    };
    if (std::none_of(block_.lines.begin(), block_.lines.end(), has_mu))
      throw InputError("--mu sets the mu of strongly_convex(mu), and the method has none");
    define("mu", {Expression::Kind::multiply, "", {*bound_.mu, term_of("L")}, bound_.mu->place});
  }

  /// At the step 1/L. Without r it is the gradient.
  std::string gradient_mapping() const {
    const thm::Line* const objective = line_of(Keyword::minimise);
    if (objective == nullptr) return "grad(f, x[k])";
    const Expression& sum = objective->subject;
    if (sum.kind != Expression::Kind::add) return fmt::format("grad({}, x[k])", sum.text);
    return fmt::format("L*(x[k] - prox({}, 1/L, x[k] - grad({}, x[k])/L))", sum.operands[1].text,
                       thm::printed(sum.operands[0]));
  }

  void add_statement() {
    const auto is_lipschitz = [](const thm::Line& line) {
      return std::any_of(line.terms.begin(), line.terms.end(),
                         [](const Expression& trait) { return trait.is_call("lipschitz"); });
    };
    std::map<std::string, Expression> meanings = measure_meanings(
        std::any_of(block_.lines.begin(), block_.lines.end(), is_lipschitz) ? 0 : 1,
        gradient_mapping());
    if (bound_.stated != nullptr) meanings["gap0"] = term_of("gap(x[0])");
    const auto& [smaller, larger] = bound_.inequality;
    const thm::Line* const horizon = line_of(Keyword::horizon);
    block_.lines.push_back(
        {.keyword = Keyword::show,
         .place = smaller.place,
         .subject = {Expression::Kind::compare,
                     "<=",
                     {with_names(smaller, meanings), with_names(larger, meanings)},
                     smaller.place},
         .range = term_of(horizon != nullptr ? "k = " + horizon->subject.text
                                             : fmt::format("k >= {}", bound_.first_k))});
  }

  const ParsedBound& bound_;
  thm::Block block_;
  thm::Mistakes mistakes_;
  std::map<std::string, Expression> names_;
};

/// That of its step rule, if it has one.
std::optional<Bound> spelling_of_method(const thm::Theorem& theorem) {
  if (!theorem.library || theorem.library->routine == nullptr) return std::nullopt;
  for (const thm::CallArgument& argument : theorem.library->arguments) {
    if (argument.step_rule != nullptr) return argument.step_rule->spelling;
  }
  return theorem.library->routine->spelling;
}

}  // namespace

thm::Theorem theorem_of(const ParsedBound& bound) { return BoundWriter(bound).write(); }

std::optional<Bound> bound_of(const thm::Theorem& theorem) try {
  const std::optional<Bound> spelling = spelling_of_method(theorem);
  const Expression& show = theorem.last_show().line.subject;
  if (!spelling || show.text != "<=" || thm::has_own_classes(theorem)) return std::nullopt;

  Bound bound = *spelling;
  const auto meanings = measure_meanings(method_named(bound.method).first_in_mean(), "0");
  const Expression spelt = show.rewritten([&](const Expression& term) -> std::optional<Expression> {
    for (const auto& [name, meaning] : meanings) {
      if (term == meaning) return Expression{.text = name};
    }
    return term.is_name("N") ? std::optional(Expression{.text = "k"}) : std::nullopt;
  });
  bound.inequality = thm::printed(spelt);
  if (spelt.mentions("mu")) bound.mu = "0.1";
  parse_inequality(bound.inequality, {"",
                                      {"gap", "gap0", "dist2", "best_gap", "avg_gap", "k", "L",
                                       "mu", "R", "G", "D", "alpha"}});
  return bound;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace optcheck::properties::detail
