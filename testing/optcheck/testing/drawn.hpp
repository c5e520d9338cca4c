#pragma once

#include <rapidcheck.h>

#include <numeric>

#include "properties/claims/given.hpp"
#include "properties/data/dice.hpp"
#include "properties/data/shrink.hpp"

// Use:
//
//   const auto scaled_point = gen::drawn([](properties::Given<double>& given) {
//     const Scalar length = given.scale("length");
//     return given.let("x", length * given.vector("x", 3));
//   });
//
// Whatever a claim can draw through `given` is thereby an rc::Gen. It shrinks its named numbers
// toward 0, 1 and ½ and builds the value anew, so a shrunk problem still has its planted optimum.

namespace optcheck::testing {

namespace detail {

/// One run of a recipe. What it made refers to `given`, so this outlives it.
struct Draws {
  Draws(properties::Instance data, properties::detail::Dice* dice)
      : preset(std::move(data)), source(preset, dice) {}

  properties::Instance preset;
  properties::detail::Source source;
  properties::Given<double> given{source, properties::library<double>(), nullptr};
  properties::Instance instance{};
  std::function<std::vector<std::string>(const properties::Instance&)> describe{};
};

}  // namespace detail

/// An X that RapidCheck can print.
template <class X>
struct Drawn : X {
  std::shared_ptr<const detail::Draws> draws;
};

template <class X>
void showValue(const Drawn<X>& value, std::ostream& out) {  // NOLINT: RapidCheck's name.
  const char* separator = "";
  for (const std::string& line : value.draws->describe(value.draws->instance))
    out << std::exchange(separator, "\n") << line;
}

namespace detail {

template <class X>
using Recipe = std::function<X(properties::Given<double>&)>;

template <class X>
std::vector<std::string> description(const Recipe<X>& recipe, const properties::Instance& data) {
  properties::detail::Source source(data, nullptr);
  properties::detail::Transcript transcript;
  properties::Given<double> given(source, properties::library<double>(), &transcript);
  [[maybe_unused]] const X value = recipe(given);
  for (const auto& [position, line] : transcript.pending) transcript.given[position] = line();
  return transcript.given;
}

/// Nothing if the data does not meet what the recipe assumes.
template <class X>
rc::Maybe<Drawn<X>> made_from(const Recipe<X>& recipe, properties::Instance data) try {
  const auto draws = std::make_shared<Draws>(std::move(data), nullptr);
  X value = recipe(draws->given);
  draws->instance = draws->source.finish(true);
  draws->describe = std::bind_front(description<X>, recipe);
  return Drawn<X>{std::move(value), draws};
} catch (const properties::detail::HypothesisNotMet&) {
  return rc::Nothing;
}

template <class X>
Drawn<X> made_at_random(const Recipe<X>& recipe, rc::Random random, int size) {
  constexpr int most_attempts = 100;
  const std::uint64_t seed = random.next();
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    properties::detail::Dice dice(seed, 0, attempt, std::min(size, rc::kNominalSize));
    Draws draws({}, &dice);
    try {
      recipe(draws.given);
    } catch (const properties::detail::HypothesisNotMet&) {
      continue;
    }
    if (auto value = made_from(recipe, draws.source.finish(true))) return std::move(*value);
  }
  throw rc::GenerationFailure("no draw met what the recipe assumes");
}

/// Whole numbers go first, because they decide how many other numbers there are.
template <class X>
rc::Seq<Drawn<X>> simpler_values(const Recipe<X>& recipe, const Drawn<X>& value) {
  using properties::detail::complexity;
  const properties::Instance& data = value.draws->instance;
  std::vector<std::size_t> fields(data.fields.size());
  std::iota(fields.begin(), fields.end(), 0);
  std::stable_partition(fields.begin(), fields.end(),
                        [&](std::size_t f) { return data.fields[f].range.is_whole(); });
  auto candidates =
      rc::seq::mapcat(rc::seq::fromContainer(std::move(fields)), [data](std::size_t f) {
        return rc::seq::fromContainer(properties::detail::simpler_in_field(data, f));
      });
  return rc::seq::mapMaybe(std::move(candidates),
                           [recipe, to_beat = complexity(data)](properties::Instance candidate) {
                             rc::Maybe<Drawn<X>> simpler = made_from(recipe, std::move(candidate));
                             if (simpler && !(complexity(simpler->draws->instance) < to_beat))
                               simpler.reset();
                             return simpler;
                           });
}

}  // namespace detail

namespace gen {

template <class Function, class X = std::invoke_result_t<Function, properties::Given<double>&>>
rc::Gen<Drawn<X>> drawn(Function function) {
  return [recipe = detail::Recipe<X>(std::move(function))](const rc::Random& random, int size) {
    return rc::shrinkable::shrinkRecur(
        detail::made_at_random(recipe, random, size),
        [recipe](const Drawn<X>& value) { return detail::simpler_values(recipe, value); });
  };
}

}  // namespace gen
}  // namespace optcheck::testing
