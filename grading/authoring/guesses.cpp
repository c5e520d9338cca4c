#include "grading/authoring/guesses.hpp"

#include <nlohmann/json.hpp>

#include "grading/definition/spellings.hpp"
#include "grading/methods/method.hpp"

namespace optcheck::grading::detail {

namespace {

using Lines = std::vector<std::string>;

std::optional<std::string> any_input_meant_by(const std::string& name) {
  static const Lines inputs = [] {
    const auto names = split(
        "k x0 L L0 mu G R D N lam ridge alpha alpha0 tolerance f r phi grad subgrad prox project "
        "lmo "
        "duality_gap radius A b n m x g lo hi groups period",
        ' ');
    return Lines(names.begin(), names.end());
  }();
  return input_meant_by(name, inputs);
}

/// Each of the first, followed by each of the second.
Lines each_with(const Lines& first, const Lines& second) {
  Lines all;
  for (const std::string& a : first) {
    for (const std::string& b : second) all.push_back(a + b);
  }
  return all;
}

Lines key_with(const char* key, const Lines& values) {
  Lines lines;
  for (const std::string& value : values)
    lines.push_back(value.empty() ? "" : fmt::format("{} = \"{}\"\n", key, value));
  return lines;
}

std::string inline_table(const Json& members) {
  Lines entries;
  for (const auto& [name, value] : members.items())
    entries.push_back(name + " = " + (value.is_object() ? inline_table(value) : dump(value)));
  return fmt::format("{{ {} }}", fmt::join(entries, ", "));
}

/// All that can be graded. Those that courses set most often come first, since a solution may be
/// several methods at once.
std::vector<Method> methods_by_likelihood() {
  const Statements statements({}, "");
  Lines names{"prox-gradient",        "fista",
              "fista-simple",         "fista-strong",
              "optimised-gradient",   "proximal-point",
              "frank-wolfe",          "projected-gradient",
              "mirror-descent",       "subgradient",
              "subgradient-constant", "subgradient-root",
              "mirror-subgradient",   "subgradient-projected"};
  for (const std::string& name : statements.method_names()) {
    if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  }
  std::vector<Method> methods;
  for (const std::string& name : names) {
    try {
      methods.emplace_back(statements, Brief{name});
    } catch (const BadKey&) {  // NOLINT(bugprone-empty-catch): it minimises nothing.
    } catch (
        const InputError&) {  // NOLINT(bugprone-empty-catch): it is only a part of other methods.
    }
  }
  return methods;
}

bool takes_subgradients(const Method& method) {
  return !method.f.empty() && !method.class_of(method.f).is_differentiable;
}

class Guesser {
 public:
  explicit Guesser(const Json& sketch) : sketch_(sketch) {
    for (const char* const part : {"names", "optional", "globals"}) {
      for (const std::string name : sketch[part]) {
        if (const auto input = any_input_meant_by(name)) inputs_.insert(*input);
      }
    }
  }

  std::vector<Guess> all() {
    if (!sketch_.contains("update") && !inputs_.contains("k")) {
      add_operators();
    } else if (inputs_.contains("L0")) {
      add_backtracking();
    } else {
      add_methods();
      if (inputs_.contains("f")) add_backtracking();
    }
    return std::move(guesses_);
  }

 private:
  /// The keys that say how it is called, for each reading of what it returns.
  Lines calls(bool backtracks = false) const {
    std::string keywords;
    for (const std::string name : sketch_["optional"]) {
      if (name == "trace") keywords += ", trace=True";
      // To a line search, an optional eta or alpha is a factor of its own.
      if (any_input_meant_by(name) && !(backtracks && any_input_meant_by(name) == "alpha"))
        keywords += fmt::format(", {0}={0}", name);
    }
    const std::string call =
        replaced(replaced(sketch_["call"].get<std::string>(), "…", keywords), "(, ", "(");
    Lines globals;
    for (const std::string name : sketch_["globals"]) {
      if (any_input_meant_by(name)) globals.push_back('"' + name + '"');
    }
    std::string rest =
        sketch_.contains("update") ? "update = " + dump(sketch_["update"]) + '\n' : "";
    if (!globals.empty()) rest += fmt::format("globals = [{}]\n", fmt::join(globals, ", "));
    for (const auto& [name, members] : sketch_["objects"].items())
      rest += fmt::format("objects.{} = {}\n", name, inline_table(members));
    Lines all;
    for (const Json& reading : sketch_["readings"]) {
      all.push_back(
          fmt::format("call = \"{}{}\"\n{}{}", reading.value("targets", ""), call, rest,
                      reading.contains("x") ? "read = { x = " + dump(reading["x"]) + " }\n" : ""));
    }
    return all;
  }

  Lines losses() const {
    const Lines weights = key_with("weight", {"", "1", "1/m", "2", "2/m"});
    return inputs_.contains("lam") || inputs_.contains("ridge")
               ? each_with({"", "ridge = true\n"}, weights)
               : weights;
  }

  void add_operators() {
    for (const TaskKind& kind : operator_kinds({})) {
      const Lines head = key_with("kind", {kind.name});
      Lines written = calls();
      // Whatever a function calls its only argument, it is the point.
      if (sketch_["names"].size() == 1) {
        for (std::string& call : written)
          call = replaced(call, '(' + sketch_["names"][0].get<std::string>(),
                          '(' + kind.parameters[0]);
      }
      for (const std::string& keys :
           each_with(written, kind.has_loss ? each_with(head, losses()) : head))
        guesses_.push_back({keys, "", "the kind " + kind.name});
    }
  }

  Lines problems(const Method& method) const {
    Lines all{""};
    if (inputs_.contains("A")) {
      // Least squares is what a smooth method takes A to mean.
      const Lines functions = takes_subgradients(method) ? Lines{"", "least-squares", "logistic"}
                                                         : Lines{"", "logistic"};
      all = each_with(key_with("function", functions), losses());
      all.emplace_back("function = \"quadratic\"\n");
    }
    if (!method.C.empty() && !method.has_mirror && !inputs_.contains("lmo") &&
        !inputs_.contains("project"))
      all = each_with(all, key_with("set", set_families()));
    if (!inputs_.contains("x0"))
      all = each_with(all, key_with("x0", {"zeros", "uniform", "vertex", "ones"}));
    if (!inputs_.contains("tolerance")) return all;
    return each_with(
        all,
        key_with("stop", {"duality-gap", "step-length", "relative-step-length", "gradient-norm",
                          "norm(grad(f, x[k]))^2 <= tolerance*norm(grad(f, x0))^2",
                          "abs(gap(x[k]) - gap(x[k-1])) <= tolerance"}));
  }

  void add_method(const Method& method, const Lines& variants) {
    const std::string& name = method.brief.method;
    const bool backtracks = variants[0].starts_with("backtracking");
    for (const std::string& call : calls(backtracks)) {
      const bool has_history = call.substr(0, call.find(" = ", 8)).find("history") != nowhere;
      const std::string laws = backtracks ? ""
                                          : fmt::format("laws = [\"recurrence\"{}]\n",
                                                        has_history ? ", \"history\"" : "");
      for (const std::string& keys :
           each_with(each_with(key_with("method", {name}), variants), problems(method)))
        guesses_.push_back(
            {call + keys, laws, "the method " + name + (backtracks ? " with backtracking" : "")});
    }
  }

  /// Only their guarantees tell such methods apart, so the stronger comes first.
  void add_backtracking() {
    for (const char* const name : {"fista-simple", "prox-gradient"})
      add_method(Method(Statements({}, ""), {name}), {"backtracking = true\n"});
  }

  void add_methods() {
    const Lines answers = key_with("returns", {"", "best", "mean", "mean(i < k, x[i])"});
    const Lines root_steps = each_with(
        {"with = \"\"\"\nnumber step in (0, inf)\nlet alpha[k] = step/sqrt(k + 1)\"\"\"\n"},
        answers);
    const std::vector<Method> methods = methods_by_likelihood();
    for (const Method& method : methods)
      add_method(method, takes_subgradients(method) || method.has_mirror ? answers : Lines{""});
    const auto plain = std::find_if(methods.begin(), methods.end(), takes_subgradients);
    if (plain != methods.end()) add_method(*plain, root_steps);
  }

  const Json& sketch_;
  std::set<std::string> inputs_;
  std::vector<Guess> guesses_;
};

}  // namespace

std::vector<Guess> guesses_for(const Json& sketch) { return Guesser(sketch).all(); }

std::vector<std::string> unknown_parameters(const Json& sketch) {
  Lines unknown = sketch["names"];
  if (unknown.size() == 1 && sketch["objects"].empty() && !sketch.contains("update")) return {};
  std::erase_if(unknown,
                [](const std::string& name) { return any_input_meant_by(name).has_value(); });
  return unknown;
}

}  // namespace optcheck::grading::detail
