// Puts a student's lines under the lecturer's statement, and has the prover derive them.

#include "grading/theory/homework.hpp"
#include "properties/files/second_opinion.hpp"
#include "properties/language/print.hpp"
#include "properties/pictures/picture.hpp"
#include "properties/prover/attempt.hpp"

namespace optcheck::grading::detail {

namespace {

using thm::Keyword;

[[noreturn]] void refuse_line(const thm::Line& line, const std::string& reason) {
  throw InputError(line.place.marked(reason));
}

/// A new definition of any of these would change what the statement says. R is defined by x and x0.
std::set<std::string> names_in(const Homework& homework) {
  std::set<std::string> names;
  for (const thm::Symbol& symbol : homework.theorem.symbols) names.insert(symbol.name);
  if (names.contains("R")) names.insert({"x", "x0"});
  for (const thm::Line& line : homework.statement.lines) {
    any_term_of(line, [&](const thm::Term& term) {
      names.insert(term.text);
      return false;
    });
  }
  return names;
}

/// R is the distance from the start to the minimiser, whichever way round that is written.
bool restates_radius(const Homework& homework, const thm::Line& line) {
  const auto says_so = [](const thm::Line& let) {
    if (let.keyword != Keyword::let || !let.subject.is_name("R")) return false;
    return contains(std::array{"norm(x0 - xstar)", "norm(xstar - x0)"},
                    replaced(printed(let.terms[0]), "x[0]", "x0"));
  };
  const auto is_start = [](const thm::Line& let) { return printed(let) == "let x[0] = x0"; };
  const std::vector<thm::Line>& own = homework.theorem.block.lines;
  return says_so(line) && std::ranges::any_of(own, says_so) && std::ranges::any_of(own, is_start);
}

/// The variables of a `for all` and the classes after a colon are lists too, but of another kind.
bool has_list(const thm::Line& line) {
  using enum thm::Term::Kind;
  int lists = 0;
  any_term_of(line, [&](const thm::Term& term) {
    lists += term.kind == list ? 1 : term.kind == for_all || term.kind == of_class ? -1 : 0;
    return false;
  });
  return lists > 0;
}

/// Only `step`s, and `let`s of new names, are taken from the student. Any other line must be a
/// copy.
thm::Block with_proof(const Homework& homework, const std::vector<thm::Line>& lines) {
  thm::Block block = homework.statement;
  std::vector<thm::Line> shows;
  std::erase_if(block.lines, [&](const thm::Line& line) {
    if (line.keyword == Keyword::show) shows.push_back(line);
    return line.keyword == Keyword::show;
  });
  const std::set<std::string> taken = names_in(homework);
  for (const thm::Line& line : lines) {
    if (restates_radius(homework, line)) continue;
    thm::Line plain = line;
    plain.is_by_induction = false;
    const bool is_own = line.keyword == Keyword::step ||
                        (line.keyword == Keyword::let && !taken.contains(line.subject.text));
    if (is_own && has_list(line))
      refuse_line(line, "a list would end the run, so a proof cannot have one");
    if (is_own || std::erase(shows, plain) > 0) {
      block.lines.push_back(line);
    } else if (line.keyword <= Keyword::show && line.keyword != Keyword::library &&
               !contains(homework.statement.lines, plain) && !contains(homework.written, line)) {
      refuse_line(line,
                  "this would change the statement or its hypotheses. A proof may add only "
                  "'step' lines, and 'let' lines with new names");
    }
  }
  block.lines.insert(block.lines.end(), shows.begin(), shows.end());
  return block;
}

std::string false_line_in(const Example& example) {
  const Worked& line = example.step ? *example.step : example.statement.value();
  const std::string sides =
      line.left == "false" ? "its two sides are the same infinity"
                           : fmt::format("it says {} {} {}", line.left, line.relation, line.right);
  return fmt::format("The line \"{}\" is false{}: {} for\n  {}", line.name,
                     line.k ? fmt::format(" at k = {}", *line.k) : "", sides,
                     shortened(fmt::format("{}", fmt::join(example.given, "\n  ")), 1500));
}

}  // namespace

Mark mark_proof(const Task& task, const std::string& file, const std::string& text) {
  thm::Theorem theorem;
  try {
    theorem = theorem_of(with_proof(*task.homework, blocks_in(file, text).at(0).lines));
  } catch (const InputError& error) {
    Mark mark = lost(task, Status::error, shortened(error.what(), 3000));
    mark.cause = "its lines are not accepted";
    return mark;
  }
  const Result sampled = prover::second_opinion(theorem);
  const prover::Allowance allowance{.may_leave_out = sampled.verdict == properties::Verdict::holds};
  const prover::Attempt attempt = prover::with_spare_steps_sampled(
      theorem, prover::attempt_proofs({{&theorem, allowance}}, 1)[0]);
  if (!attempt.axiom.empty())
    throw InputError(fmt::format("task {}: its claim is the axiom of {}, and has no proof",
                                 task.label, attempt.axiom));
  const bool has_steps =
      std::any_of(theorem.assertions.begin(), theorem.assertions.end(),
                  [](const thm::Assertion& line) { return line.is(Keyword::step); });
  if (attempt.is_complete()) {
    if (sampled.counterexample)
      throw Disagreement(fmt::format("task {}: {}", task.label,
                                     shortened(prover::disagreement_text(sampled), 1500)));
    return {task.label, task.points, task.points, Status::passed,
            fmt::format("The kernel has checked a derivation of every line{}.",
                        attempt.left_out.empty() ? "" : " that the claim needs")};
  }

  Mark mark = lost(task, Status::failed, "");
  if (std::optional<Example> example = sampled.counterexample; example && has_steps) {
    mark.cause = "a line is false";
    mark.feedback = false_line_in(*example);
    if (example->step) example->statement.reset();
    mark.picture = properties::detail::pictures::picture_of(prover::as_sampled(theorem), *example,
                                                            "A case in which your line is false");
    return mark;
  }

  const thm::Line& line =
      (attempt.stuck_at ? theorem.assertions.at(*attempt.stuck_at) : theorem.last_show()).line;
  mark.cause = has_steps ? "a line is not derived" : "it has no steps";
  mark.feedback = fmt::format(
      "This line is not derived from those above it: {}.\n    {}\nAdd a step before it.",
      attempt.obstacle, printed(line));
  if (has_steps)
    mark.doubt = "no line of its proof is seen to be false, and the prover misses some derivations";
  return mark;
}

}  // namespace optcheck::grading::detail
