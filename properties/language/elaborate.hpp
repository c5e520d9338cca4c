#pragma once

#include <functional>

#include "properties/language/resolver.hpp"

// From the lines of a claim to its meaning.

namespace optcheck::properties::detail::thm {

/// The method that `about NAME` stands for. Throws Mistake if there is none.
using MethodFinder = std::function<const Block&(const Term& name)>;

/// Code from outside the library, which must outlive the theorem.
struct OwnCode {
  const Method* method = nullptr;    ///< Gives the sequence x.
  const Routine* routine = nullptr;  ///< Is what the `library` line calls.
};

/// The theorem is of use only if no mistake was added.
Theorem elaborate(const Block& block, const MethodFinder& find_method, Mistakes& mistakes,
                  OwnCode code = {});

// Its stages, in order.

/// Writes the block, with the lines of its methods in the place of each `about`.
void take_in_methods(Theorem& theorem, const Block& block, const MethodFinder& find_method,
                     Mistakes& mistakes);
struct Trait;
/// Gives each name its symbol, with its sort. Returns the classes of the functions and sets.
std::vector<Trait> declare_names(Theorem& theorem, Resolver& resolver);
/// Reads the classes, the objective, the intervals and the definitions.
void define_names(Theorem& theorem, const std::vector<Trait>& traits, Resolver& resolver);
/// Of an interval. `index` is the name, if any, that counts iterations in its ends.
std::vector<Limit> limits_in(const std::vector<Term>& ends, const std::string& brackets,
                             Resolver& resolver, const std::string& index);
void read_library_call(Theorem& theorem, const Line& line, Resolver& resolver,
                       const Routine* own_code);
void read_assertions(Theorem& theorem, const std::vector<Trait>& traits, Resolver& resolver);
/// Runs the theorem with no values but its indices. That finds circles and terms that do not exist,
/// and measures how far each line looks ahead and how long a run can be.
void rehearse(Theorem& theorem, Mistakes& mistakes);

/// The same theorem, faster to evaluate: what does not change with k is computed once, a value or
/// gradient once for each iterate, and a sum by adding to the one before.
Theorem with_memory(Theorem theorem);

/// With a symbol for each of the first terms of each sequence of functions.
Theorem with_terms(Theorem theorem, int count);

}  // namespace optcheck::properties::detail::thm
