#include "properties/routines/own_code.hpp"

#include <fmt/format.h>

#include "properties/engine/runner.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/parser.hpp"

namespace optcheck::properties::detail {

namespace {

/// Calls `visit` with a pointer to each member.
template <class T>
void for_each_member(const auto& visit) {
  using Code = Implementation<T>;
  const auto visit_all = [&](auto... members) {
    static_assert(sizeof...(members) * sizeof(Code::zero) == sizeof(Code), "a member is missing");
    (visit(members), ...);
  };
  visit_all(&Code::quadratic, &Code::least_squares, &Code::logistic, &Code::softmax, &Code::huber,
            &Code::log_sum_exp, &Code::masked_squares, &Code::norm, &Code::max_affine,
            &Code::scaled, &Code::sum, &Code::maximum, &Code::affine_composition, &Code::zero,
            &Code::l1_norm, &Code::l2_norm, &Code::squared_l2_norm, &Code::elastic_net,
            &Code::group_l2_norm, &Code::max_entry, &Code::nuclear_norm, &Code::indicator,
            &Code::block_sum, &Code::box, &Code::l2_ball, &Code::l1_ball, &Code::simplex,
            &Code::euclidean_map, &Code::entropy_map, &Code::constant_step,
            &Code::optimal_constant_step, &Code::constant_length_step, &Code::square_summable_step,
            &Code::diminishing_step, &Code::strongly_convex_step, &Code::proximal_gradient,
            &Code::fista, &Code::fista_simple, &Code::fista_strong, &Code::subgradient_method,
            &Code::frank_wolfe, &Code::mirror_descent, &Code::mirror_subgradient);
}

template <class T>
void complete_from_library(Implementation<T>& own) {
  for_each_member<T>([&](auto member) {
    if (!(own.*member)) own.*member = library<T>().*member;
  });
}

/// Whether some case of the claim fails to run without the members that `own` has.
bool is_used_by(const Claim& claim, const Implementation<double>& own) {
  const auto without = std::make_shared<Subject>();
  for_each_member<double>([&](auto member) {
    if (own.*member) without->in_double.*member = nullptr;
  });
  const Settings settings{.subject = without};
  const Runner runner(claim, settings);
  for (int index = 0; index < settings.cases; ++index) {
    if (runner.draw(index).error == std::bad_function_call().what()) return true;
  }
  return false;
}

thm::Line library_line(std::string_view call) {
  thm::Mistakes mistakes;
  const std::vector<thm::Block> blocks =
      thm::parse_file(std::make_shared<thm::SourceText>(thm::SourceText{
                          "the call", fmt::format("claim c\nlibrary {}", call), false}),
                      mistakes);
  mistakes.report();
  if (blocks.size() != 1 || blocks[0].lines.size() != 1)
    throw InputError("the call must be one line, such as x = mine(f, r, x0, L)");
  return blocks[0].lines[0];
}

}  // namespace

Claim with_own_method(const Claim& claim, std::string_view call, Routine& routine) {
  if (!claim.theorem) {
    throw InputError(fmt::format(
        "'{}' is written in C++, so code is put into it by replacing a member of Implementation",
        claim.id));
  }
  const thm::Line line = library_line(call);
  routine.name = line.terms[0].text;
  thm::Block block = claim.theorem->block;
  std::erase_if(block.lines,
                [](const thm::Line& old) { return old.keyword == thm::Keyword::library; });
  block.lines.push_back(line);

  thm::Mistakes mistakes;
  thm::Theorem theorem = thm::elaborate(block, nullptr, mistakes, {.routine = &routine});
  mistakes.report();
  // A failure points to the recurrence that the code breaks, since the call has no file.
  const thm::Symbol& sequence = theorem.symbols[theorem.library->sequence];
  theorem.library->start->place = sequence.rule ? sequence.rule->place : sequence.place;
  return thm::claim_of(std::move(theorem));
}

std::shared_ptr<const Subject> completed_for(const Claim& claim, Subject own) {
  if (!is_used_by(claim, own.in_double))
    throw InputError(fmt::format("'{}' uses none of the code that was given", claim.id));
  complete_from_library(own.in_double);
  complete_from_library(own.in_high_precision);
  return std::make_shared<Subject>(std::move(own));
}

}  // namespace optcheck::properties::detail
