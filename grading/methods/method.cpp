#include "grading/methods/method.hpp"

#include "grading/definition/spellings.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/parser.hpp"

namespace optcheck::grading::detail {

namespace {

using SymbolKind = thm::Symbol::Kind;

constexpr const char* gradable_shapes =
    "must minimise one function, the sum of two, or one over a set, by a sequence x from one "
    "starting point";

/// A restarted method is no one recurrence. It is held to a rate that this one meets too.
constexpr const char* stand_in_for_restarts = "fista-strong";

thm::Block lines_of_method(const Statements& statements, const Brief& brief) {
  if (statements.method(brief.method) == nullptr) {
    throw BadKey{"method", fmt::format("is '{}', which no theorem file defines{}", brief.method,
                                       did_you_mean(brief.method, statements.method_names()))};
  }
  thm::Block block = *statements.method(brief.restarts ? stand_in_for_restarts : brief.method);
  const thm::Line about{
      thm::Keyword::about, block.head.place, {.text = block.id(), .place = block.head.place}};
  block.lines = lines_in("the key 'with'", brief.lines);
  block.lines.insert(block.lines.begin(), about);
  block = statements.flattened(block);
  std::erase_if(block.lines, [](const thm::Line& line) {
    return line.keyword == thm::Keyword::library || line.keyword >= thm::Keyword::step;
  });
  return block;
}

bool uses(const thm::Block& block, std::string_view oracle, const std::string& symbol) {
  return std::any_of(block.lines.begin(), block.lines.end(), [&](const thm::Line& line) {
    return any_term_of(line, [&](const thm::Term& term) {
      return term.is_call(oracle) && term.operands[0].is_name(symbol);
    });
  });
}

bool defines_with(const thm::Block& block, const std::string& name) {
  return std::any_of(block.lines.begin(), block.lines.end(), [&](const thm::Line& line) {
    return line.keyword == thm::Keyword::let && line.terms[0].mentions(name);
  });
}

}  // namespace

thm::Term term_in(const std::string& name, const std::string& text) try {
  return thm::parse_term(std::make_shared<thm::SourceText>(thm::SourceText{name, text, false}));
} catch (const thm::Mistake& mistake) {
  throw InputError(mistake.place.marked(mistake.message));
}

Method::Method(const Statements& statements, Brief asked)
    : brief(std::move(asked)), block(lines_of_method(statements, brief)), recipe{} {
  const auto defines_x = [](const thm::Line& line) {
    return line.subject.kind == thm::Term::Kind::element && line.subject.text == "x";
  };
  if (std::none_of(block.lines.begin(), block.lines.end(), defines_x))
    throw BadKey{"method", gradable_shapes};
  read_answer();
  drop_unused_definitions(block, {answer, "x"});
  recipe = recipe_of(block);
  find_roles();
  offer_inputs();
}

void Method::read_answer() {
  const auto definition_of = [&](const std::string& name) {
    return std::find_if(block.lines.begin(), block.lines.end(), [&](const thm::Line& line) {
      return line.keyword == thm::Keyword::let && line.subject.text == name;
    });
  };
  const std::map<std::string, std::string> words{
      {"", definition_of("answer") == block.lines.end() ? "x[k]" : "answer[k]"},
      {"last", "x[k]"},
      {"best", "x[k]"},
      {"mean", "mean(i < k, x[i+1])"}};
  const thm::Term returned = term_in(
      "the key 'returns'", words.contains(brief.returns) ? words.at(brief.returns) : brief.returns);
  returns_best = brief.returns == "best";

  const auto definition = definition_of(returned.text);
  if (!returns_best && returned.kind == thm::Term::Kind::element &&
      returned.operands[0].is_name("k") && definition != block.lines.end()) {
    answer = returned.text;
    if (definition->subject == returned) answer_in_claims = definition->terms[0];
    return;
  }
  answer = "returned";
  answer_in_claims = returns_best ? term_in("", "min(i < k, gap(x[i]))") : returned;
  block.lines.push_back(
      {thm::Keyword::let, returned.place, term_in("", "returned[k]"), {returned}});
}

Recipe Method::recipe_of(const thm::Block& lines) const {
  Recipe made{thm::with_memory(theorem_of(lines)), 0, 0, returns_best};
  made.answer = made.theorem.find(answer);
  if (made.theorem.symbols[made.answer].sort != thm::Sort::point)
    throw BadKey{"returns", "must be a point for each k, such as x[k], or last, best or mean"};
  return made;
}

const thm::Class& Method::class_of(const std::string& name) const {
  return recipe.theorem.symbols[recipe.theorem.find(name)].traits;
}

void Method::find_roles() {
  const thm::Theorem& theorem = recipe.theorem;
  const std::vector<int> points = theorem.all(SymbolKind::point);
  const int x = theorem.find("x");
  if (theorem.objective.empty() || theorem.objective.size() > 2 ||
      theorem.all(SymbolKind::function).size() != theorem.objective.size() ||
      std::ssize(theorem.all(SymbolKind::set)) != (theorem.constraint < 0 ? 0 : 1) ||
      theorem.objective.size() + theorem.all(SymbolKind::set).size() > 2 || points.size() != 1 ||
      theorem.symbols[x].sort != thm::Sort::point) {
    throw BadKey{"method", gradable_shapes};
  }
  x0 = theorem.symbols[points[0]].name;
  if (theorem.constraint >= 0) C = theorem.symbols[theorem.constraint].name;
  has_mirror = !theorem.all(SymbolKind::mirror).empty();
  for (auto id = theorem.objective.rbegin(); id != theorem.objective.rend(); ++id) {
    const thm::Symbol& function = theorem.symbols[*id];
    const bool is_regulariser =
        r.empty() && C.empty() && !function.traits.is_differentiable &&
        (uses(block, "prox", function.name) || theorem.objective.size() > 1);
    if (!is_regulariser && !f.empty())
      throw BadKey{"method", "minimises two differentiable functions; make them one"};
    (is_regulariser ? r : f) = function.name;
  }
}

void Method::offer_inputs() {
  using enum Input::Kind;
  const auto offer = [&](const std::string& name, Input::Kind kind,
                         const std::string& symbol = "") {
    if (std::none_of(inputs.begin(), inputs.end(),
                     [&](const Input& in) { return in.name == name; }))
      inputs.push_back({name, kind, symbol});
  };
  offer("k", iterations);
  offer("x0", start);
  if (!f.empty()) {
    offer("f", value, f);
    offer(class_of(f).is_differentiable ? "grad" : "subgrad", slope, f);
    if (uses(block, "prox", f)) offer(r.empty() ? "prox" : "prox_f", prox, f);
    for (const char* const name : {"A", "b", "m"}) offer(name, data);
    offer("duality_gap", duality_gap);
  }
  if (!r.empty()) {
    offer("r", value, r);
    offer(uses(block, "subgrad", r) ? "subgrad_r" : "prox",
          uses(block, "subgrad", r) ? slope : prox, r);
  }
  offer("phi", objective);
  if (!C.empty()) {
    offer("project", project, C);
    offer("lmo", lmo, C);
    for (const char* const name : {"radius", "lo", "hi"}) offer(name, data);
  }
  if (brief.loss.has_ridge) offer("ridge", data);
  const bool may_be_lasso = !f.empty() && !class_of(f).is_differentiable;
  if (!brief.regulariser.empty() || (!brief.loss.has_ridge && (!r.empty() || may_be_lasso)))
    offer("lam", data);
  offer("n", data);
  offer("tolerance", tolerance);
  if (brief.restarts) offer("period", data);
  if (brief.backtracks) {
    offer("L0", data);
    offer("mu", data);
    return;
  }
  for (const thm::Symbol& symbol : recipe.theorem.symbols) {
    if (symbol.sort == thm::Sort::number && !symbol.name.empty())
      offer(symbol.name, symbol.is_sequence ? sequence : number, symbol.name);
  }
  if (f.empty() || !class_of(f).is_differentiable) return;
  for (const char* const name : {"L", "mu"}) offer(name, data);
  const auto is_step = [](const Input& input) {
    return contains(split("alpha gamma eta", ' '), input.name);
  };
  if (std::none_of(inputs.begin(), inputs.end(), is_step)) offer("step", data);
}

std::vector<std::string> Method::usual_inputs() const {
  std::vector<std::string> names;
  for (const Input& input : inputs) {
    using enum Input::Kind;
    const bool is_asked = input.kind == value   ? returns_best || brief.backtracks || brief.restarts
                          : input.kind == slope ? uses(block, "grad", input.symbol) ||
                                                      uses(block, "subgrad", input.symbol)
                          : input.kind == prox    ? brief.regulariser != "zero"
                          : input.kind == project ? uses(block, "project", C)
                                                  : input.kind == lmo && uses(block, "lmo", C);
    if (is_asked) names.push_back(input.name);
  }
  if (brief.stop == "duality-gap") names.emplace_back("duality_gap");
  if (brief.start.empty()) names.emplace_back("x0");
  if (brief.backtracks) names.emplace_back("L0");
  for (const Input& input : inputs) {
    if (input.kind != Input::Kind::number && input.kind != Input::Kind::sequence) continue;
    const thm::Symbol& symbol = recipe.theorem.symbols[recipe.theorem.find(input.symbol)];
    const bool is_given = symbol.kind != SymbolKind::definition || symbol.name == "R";
    if (is_given && symbol.kind != SymbolKind::horizon && defines_with(block, symbol.name))
      names.push_back(input.name);
  }
  if (!brief.stop.empty()) names.emplace_back("tolerance");
  names.emplace_back("k");
  return names;
}

bool Method::passes(Input::Kind kind) const {
  return std::any_of(passed.begin(), passed.end(),
                     [&](const Input& in) { return in.kind == kind; });
}

bool Method::passes(std::string_view name) const {
  return std::any_of(passed.begin(), passed.end(),
                     [&](const Input& in) { return in.name == name; });
}

void Method::settle(const std::vector<std::string>& parameters, const char* key) {
  std::vector<std::string> names;
  for (const Input& input : inputs) names.push_back(input.name);
  for (const std::string& parameter : parameters) {
    const std::optional<std::string> name = input_meant_by(parameter, names);
    if (!name) {
      throw BadKey{key,
                   fmt::format("has '{}', which is none of this task's inputs: {}{}", parameter,
                               fmt::join(names, ", "), did_you_mean(parameter, names))};
    }
    passed.push_back(inputs[std::find(names.begin(), names.end(), *name) - names.begin()]);
  }

  const bool is_smooth = !f.empty() && class_of(f).is_differentiable;
  const bool needs_lasso = passes("duality_gap") || brief.stop == "duality-gap";
  if (brief.function.empty() && (needs_lasso || (r.empty() && passes("lam"))))
    brief.function = "lasso";
  if (brief.function.empty() && (passes("A") || passes("b") || passes("m") || brief.loss.has_ridge))
    brief.function = is_smooth ? "least-squares" : "absolute-deviations";
  if (brief.function == "lasso" && !r.empty()) {
    brief.function = "least-squares";
    brief.regulariser = "l1";
  }
  if (brief.regulariser.empty() && !r.empty()) {
    brief.regulariser = passes("lam") || needs_lasso            ? "l1"
                        : passes("prox") || passes("subgrad_r") ? ""
                                                                : "zero";
  }
  const bool is_lasso =
      brief.function == "lasso" || (brief.function == "least-squares" && brief.regulariser == "l1");
  if (needs_lasso && (!is_lasso || brief.loss.has_ridge))
    throw BadKey{passes("duality_gap") ? key : "stop",
                 "needs the duality gap, which only the Lasso has here"};
  if (is_smooth && (brief.function == "lasso" || brief.function == "absolute-deviations"))
    throw BadKey{"function", "is not smooth, and the method needs a gradient"};
  if (!f.empty() && uses(block, "prox", f) && !brief.function.empty() &&
      !contains(std::array{"quadratic", "least-squares"}, brief.function))
    throw BadKey{"function", "has no prox in closed form, and the method needs one"};
  if ((brief.loss.factor || brief.loss.has_ridge) &&
      !contains(std::array{"least-squares", "logistic", "lasso"}, brief.function))
    throw BadKey{brief.loss.factor ? "weight" : "ridge",
                 "is for least squares or the logistic loss"};
  if (has_mirror && brief.set.empty()) brief.set = "simplex";
  if (has_mirror && (brief.set != "simplex" || brief.radius.value_or(1) != 1))
    throw BadKey{"set", "must be the unit simplex, since the mirror map is the entropy"};
  if (has_mirror) brief.radius = 1;
  for (const auto& [name, is_given, role] :
       {std::tuple("function", !brief.function.empty(), f),
        std::tuple("regulariser", !brief.regulariser.empty(), r),
        std::tuple("set", !brief.set.empty(), C),
        std::tuple("radius", brief.radius.has_value(), C)}) {
    if (is_given && role.empty()) throw BadKey{name, "means nothing to this method"};
  }
  if ((brief.backtracks || brief.restarts) && (!is_smooth || !C.empty()))
    throw BadKey{brief.backtracks ? "backtracking" : "restarts",
                 "is for a smooth function, with or without a regulariser"};
  require_known(key);
}

void Method::require_known(const char* key) const {
  using enum Input::Kind;
  const auto require = [&](bool is_known, const std::string& rule) {
    if (!is_known) throw BadKey{key, rule};
  };
  require(passes(iterations) || passes("N"), "must pass k, the number of iterations");
  require(passes(start) || !brief.start.empty(),
          "must pass x0, unless the key 'x0' says where the course starts");
  require(f.empty() || passes("grad") || passes("subgrad") || passes("prox_f") ||
              (r.empty() && passes(prox)) || (passes("A") && passes("b")),
          "must pass the function: its gradient, or A and b");
  const bool has_lambda =
      brief.function == "lasso" || brief.regulariser == "l1" || brief.regulariser == "squared-l2";
  require(!has_lambda || passes("lam") || passes(prox) || passes("subgrad") || passes("subgrad_r"),
          "must pass the regulariser: its prox, or lam");
  require(!brief.loss.has_ridge || passes("ridge") || passes(slope), "must pass ridge");
  if (passes("lo") || passes("hi"))
    require(brief.set == "box", "has the ends of a box, which needs set = \"box\"");
  require(
      C.empty() || !brief.set.empty() || ((passes(project) || passes(lmo)) && !passes("radius")),
      "must pass project or lmo, unless the key 'set' says which set it is");
  require(passes(tolerance) || brief.stop.empty(), "must pass the tolerance of its stopping rule");
  require(!passes(tolerance) || !brief.stop.empty(),
          "passes a tolerance, so the key 'stop' must say what is compared with it");
  // Data gives the constants away, and a step that is passed makes them needless.
  const bool knows_steps = brief.backtracks || brief.restarts || passes("A") || passes("step") ||
                           passes(sequence) ||
                           std::any_of(passed.begin(), passed.end(), [](const Input& input) {
                             return contains(split("alpha gamma eta", ' '), input.name);
                           });
  for (const thm::Symbol& symbol : recipe.theorem.symbols) {
    const auto needs_it = [&](const thm::Line& line) {
      const bool is_used =
          line.keyword == thm::Keyword::let ||
          (line.keyword == thm::Keyword::number && defines_with(block, line.subject.text));
      return is_used &&
             any_term_of(line, [&](const thm::Term& term) { return term.is_name(symbol.name); });
    };
    require(symbol.kind != SymbolKind::constant || knows_steps || passes(symbol.name) ||
                std::none_of(block.lines.begin(), block.lines.end(), needs_it),
            "must pass " + symbol.name);
    const bool has_top =
        std::any_of(symbol.limits.begin(), symbol.limits.end(),
                    [](const thm::Limit& end) { return end.is_upper && !end.is_open; });
    require(symbol.kind != SymbolKind::number || has_top || passes(symbol.name) ||
                !defines_with(block, symbol.name),
            fmt::format("must pass {0}, unless with = \"let {0}{1} = …\" fixes it", symbol.name,
                        symbol.is_sequence ? "[k]" : ""));
  }
}

}  // namespace optcheck::grading::detail
