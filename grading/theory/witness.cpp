#include "grading/theory/witness.hpp"

#include "properties/language/parser.hpp"

namespace optcheck::grading::detail {

namespace {

using thm::Term;

constexpr std::size_t most_witness_lines = 100;
constexpr std::size_t most_witness_dimensions = 12;
constexpr int largest_count = 200;

bool is_set_line(const thm::Theorem& theorem, const std::string& name) {
  const int id = theorem.find(name);
  return id >= 0 && theorem.symbols[id].kind == thm::Symbol::Kind::set;
}

}  // namespace

Witness::Witness(const thm::Theorem& theorem, const std::string& file, const std::string& text)
    : theorem_(theorem) {
  const auto source = std::make_shared<const thm::SourceText>(thm::SourceText{file, text});
  for (const std::string_view whole : split(source->text, '\n')) {
    std::string_view line = trimmed(whole.substr(0, whole.find('#')));
    if (line.starts_with("let ")) line.remove_prefix(4);
    // Words around the answer can do no harm, since all that it gives is checked.
    if (line.find('=') == nowhere || line.starts_with("step ") || line.ends_with('=')) continue;
    const auto start = static_cast<std::size_t>(line.data() - source->text.data());
    read_line(source, start, start + line.size());
  }
  for (const auto& [name, equation] : lines_) {
    const int id = theorem.find(name);
    const bool is_point = id >= 0 && theorem.symbols[id].sort == thm::Sort::point;
    const Term& given = equation.operands[is_point ? 1 : 0];
    if (given.kind == (is_point ? Term::Kind::list : Term::Kind::call))
      dimension_ = std::max(dimension_, given.operands.size());
  }
  if (dimension_ > most_witness_dimensions)
    throw Unsettled(
        fmt::format("it has more than the limit of {} dimensions", most_witness_dimensions));
}

void Witness::read_line(const std::shared_ptr<const thm::SourceText>& source, std::size_t start,
                        std::size_t end) {
  const thm::Place place{source, start};
  if (end - start > thm::longest_line || lines_.size() + choices_.size() == most_witness_lines)
    throw thm::Mistake{place, "a counterexample may have 100 lines of 4,000 characters"};
  const Term equation = thm::parse_term(place, end);
  using enum Term::Kind;
  if (equation.kind != compare || equation.text != "=" ||
      !contains(std::array{name, element, call}, equation.operands[0].kind))
    throw thm::Mistake{place, "a line is written like x0 = 1, or f(x) = x^2/2"};
  const Term& subject = equation.operands[0];
  if ((subject.is_call("subgrad") || subject.is_call("lmo")) && subject.operands.size() == 2)
    return choices_.push_back(equation);
  const int id = theorem_.find(subject.text);
  if (id >= 0 && theorem_.symbols[id].kind == thm::Symbol::Kind::definition)
    throw thm::Mistake{
        place, fmt::format("the claim defines {}, and that cannot be changed", subject.text)};
  if (subject.kind == element &&
      (id < 0 || !theorem_.symbols[id].is_sequence || !subject.operands[0].is_name("k")))
    throw thm::Mistake{place,
                       "only a sequence of the claim takes an index, as in alpha[k] = [1, 2][k]"};
  if (!lines_.emplace(subject.text, equation).second)
    throw thm::Mistake{place, subject.text + " has been given already"};
}

const Term& Witness::equation_for(const std::string& name) const {
  if (has(name)) return lines_.at(name);
  for (const auto& [other, equation] : lines_) {
    if (theorem_.find(other) < 0 &&
        edit_distance(replaced(other, "_", ""), name) <= name.size() / 4)
      throw thm::Mistake{equation.place, fmt::format("the claim calls this {}", name)};
  }
  throw Fault(Status::failed, fmt::format("It does not say what {} is.", name));
}

NumberNames Witness::names_at(int k) const {
  return [this, k](const Term& name) -> Interval {
    if (name.text == "k" && k >= 0) return k;
    if (!has(name.text) || is_set_line(theorem_, name.text))
      throw thm::Mistake{name.place, fmt::format("no line gives the number {:.40}", name.text)};
    return number(name.text, std::max(k, 0));
  };
}

Interval Witness::number(const std::string& name, int k) const {
  const Term& equation = equation_for(name);
  const bool is_sequence = equation.operands[0].kind == Term::Kind::element;
  const std::pair key(name, is_sequence ? k : -1);
  if (numbers_.contains(key)) return numbers_.at(key);
  if (!open_.insert(name).second)
    throw thm::Mistake{equation.place, name + " is defined through itself"};
  const Interval value = number_of(equation.operands[1], names_at(key.second));
  open_.erase(name);
  if (!value.is_finite()) throw thm::Mistake{equation.operands[1].place, "this must be finite"};
  return numbers_[key] = value;
}

std::optional<int> Witness::count(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const mpq_class value = number(name).exactly(name);
  if (value.get_den() != 1 || value < 0)
    throw thm::Mistake{equation_for(name).operands[1].place, "this must be a whole number from 0"};
  if (value > largest_count)
    throw Unsettled(fmt::format("{} is past the limit of {}", name, largest_count));
  return static_cast<int>(value.get_num().get_si());
}

ExactPoint Witness::point_of(const Term& term) const {
  ExactPoint x;
  for (const Term& entry : term.kind == Term::Kind::list ? term.operands : std::vector{term}) {
    if (!x.emplace_back(number_of(entry, names_at(-1))).is_finite())
      throw thm::Mistake{entry.place, "this must be finite"};
  }
  if (x.size() == 1 && x[0].sign() == 0) x.resize(dimension_);
  if (x.size() != dimension_)
    throw thm::Mistake{term.place, fmt::format("this must have {} coordinates", dimension_)};
  return x;
}

ExactPoint Witness::point(const std::string& name) const {
  return point_of(equation_for(name).operands[1]);
}

ExactFunction Witness::function(const std::string& name) const {
  const Term& equation = equation_for(name);
  const Term& head = equation.operands[0];
  std::vector<std::string> variables;
  for (const Term& variable : head.operands) {
    if (variable.kind != Term::Kind::name || contains(variables, variable.text))
      throw thm::Mistake{variable.place, "each variable needs a name of its own"};
    variables.push_back(variable.text);
  }
  const Term& formula = equation.operands[1];
  const bool is_constant =
      std::none_of(variables.begin(), variables.end(),
                   [&](const std::string& one) { return formula.mentions(one); });
  if (is_constant) variables.assign(dimension_, "");
  if (variables.size() != dimension_)
    throw thm::Mistake{
        head.place,
        fmt::format("this must have {} variables, one for each coordinate", dimension_)};
  return function_of(formula, variables, names_at(-1));
}

ExactFunction Witness::set(const std::string& name) const {
  const Term& box = equation_for(name).operands[1];
  const bool has_sides = box.kind == Term::Kind::list && box.operands[0].kind == Term::Kind::list;
  ExactFunction indicator;
  for (const Term& side : has_sides ? box.operands : std::vector(dimension_, box)) {
    if (side.kind != Term::Kind::list || side.operands.size() != 2 ||
        (has_sides && box.operands.size() != dimension_))
      throw thm::Mistake{box.place,
                         "a set is an interval [a, b], or a list of one for each coordinate"};
    const auto end = [&](std::size_t i) -> End {
      const Interval value = number_of(side.operands[i], names_at(-1));
      if (!value.is_finite() && value.sign() == (i == 0 ? -1 : 1)) return std::nullopt;
      return value.exactly("each end of a set");
    };
    indicator.axes.push_back({.lowest = end(0), .highest = end(1)});
  }
  return indicator;
}

std::optional<ExactPoint> Witness::choice(std::string_view oracle, const std::string& name,
                                          const ExactPoint& question) const {
  for (const Term& equation : choices_) {
    const Term& head = equation.operands[0];
    if (head.text != oracle || !head.operands[0].is_name(name)) continue;
    ExactPoint difference = point_of(head.operands[1]);
    difference -= question;
    if (std::all_of(difference.begin(), difference.end(),
                    [](const Interval& d) { return d.sign() == 0; }))
      return point_of(equation.operands[1]);
  }
  return std::nullopt;
}

}  // namespace optcheck::grading::detail
