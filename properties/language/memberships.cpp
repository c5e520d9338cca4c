#include "properties/language/memberships.hpp"

#include <fmt/format.h>

#include "properties/io/spelling.hpp"
#include "properties/language/print.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr std::size_t most_classes = 64;

bool has_its_arguments(const Trait& trait) {
  return trait.term.kind != Term::Kind::element &&
         trait.term.operands.size() == trait.definition->parameters.size();
}

void add_with_parents(Trait trait, std::vector<Trait>& traits) {
  if (traits.size() > most_classes)
    throw Mistake{trait.subject.place,
                  fmt::format("with those that they build on, the claim has more than the limit of "
                              "{} classes",
                              most_classes)};
  if (trait.definition && has_its_arguments(trait)) {
    const Classes& classes = trait.definition->subject.classes;
    for (const Term& parent : parents_of(*trait.definition, trait.subject, trait.term))
      add_with_parents({trait.subject, parent,
                        class_among(classes, parent, trait.definition->subject.is_operator),
                        trait.position, false},
                       traits);
  }
  traits.push_back(std::move(trait));
}

/// indicator(C) and conjugate(f) are convex. special_symbols.cpp reads the rest of what they say.
bool is_made_of_another(const Term& trait) {
  return trait.is_call("indicator") || trait.is_call("conjugate");
}

bool is_said_of_operator(const Theorem& theorem, const Line& line, const Term& trait) {
  return line.subject.any([&](const Term& part) {
    if (part.kind != Term::Kind::of_class ||
        std::ranges::count(part.operands[1].operands, trait) == 0)
      return false;
    const int id = theorem.find(part.operands[0].text);
    return id >= 0 && theorem.symbols[id].traits.is_operator;
  });
}

[[noreturn]] void refuse_unknown(const Term& trait, const Theorem& theorem, const Symbol& member) {
  const bool is_of_set = member.kind == Symbol::Kind::set;
  if (theorem.block.unread.contains(trait.text)) throw AlreadyReported();
  if (is_of_set)
    throw Mistake{trait.place,
                  "every set is closed and convex, and can only be given a diameter(D), or a class "
                  "of your own"};
  std::vector<std::string> names;
  for (const auto& definition : program_classes()) {
    if (!definition->is_implied && definition->subject.keyword == Keyword::function &&
        definition->subject.is_operator == member.traits.is_operator &&
        std::ranges::count(names, definition->name()) == 0)
      names.push_back(definition->name());
  }
  throw Mistake{trait.place, fmt::format("there is no class '{:.60}'{}", trait.text,
                                         did_you_mean(trait.text, names))};
}

void require_arguments(const Trait& trait) {
  const Term& term = trait.term;
  const std::size_t count = trait.definition->parameters.size();
  if (term.kind == Term::Kind::call && term.operands.size() > count)
    throw Mistake{term.operands[count].place, "this is one argument too many"};
  if (!has_its_arguments(trait))
    throw Mistake{term.place, fmt::format("{}, as in {}",
                                          count == 0   ? "it has no constant"
                                          : count == 1 ? "it needs its constant"
                                                       : "it needs its constants",
                                          printed(trait.definition->block.head.subject))};
}

/// What drawing/ needs to know of a built-in class. Null if that has no constant.
std::optional<Node>* note_in(Class& traits, const std::string& name) {
  traits.is_convex |= name == "convex" || name == "strongly_convex";
  traits.is_differentiable |= name == "differentiable" || name == "smooth";
  traits.is_twice_differentiable |= is_of_second_order(name);
  traits.is_quadratic |= name == "quadratic";
  return name == "smooth"              ? &traits.L
         : name == "hessian_lipschitz" ? &traits.M
         : name == "strongly_convex"   ? &traits.mu
         : name == "lipschitz"         ? &traits.G
         : name == "diameter"          ? &traits.D
                                       : nullptr;
}

void read_trait(const Trait& trait, Theorem& theorem, Resolver& resolver) {
  Symbol& member = theorem.symbols[theorem.find(trait.subject.text)];
  const bool is_set = member.kind == Symbol::Kind::set;
  if (!trait.definition || (trait.definition->subject.keyword == Keyword::set) != is_set ||
      trait.definition->subject.is_operator != member.traits.is_operator) {
    // What it was meant to be is not known, so nothing that is asked of it is a further mistake.
    member.traits.is_convex = member.traits.is_differentiable = !is_set;
    if (!trait.definition || is_set) refuse_unknown(trait.term, theorem, member);
    throw Mistake{trait.term.place, fmt::format("'{}' is a class of {}", trait.term.text,
                                                trait.definition->members())};
  }
  if (trait.definition->is_of_language()) {
    member.traits.is_convex |= trait.term.text == "monotone";
    member.traits.is_differentiable |= !trait.term.text.ends_with("monotone");
  } else if (member.traits.is_operator && trait.definition->subject.terms.empty()) {
    member.traits.is_differentiable = true;  // As its own `operator` line says: one value.
  }
  const bool is_built_in = trait.definition->is_built_in;
  if (member.is_sequence && trait.definition->is_minimised)
    throw Mistake{trait.term.place, "this class speaks of a minimiser, and a sequence has none"};
  std::optional<Node>* const constant =
      is_built_in ? note_in(member.traits, trait.term.text) : nullptr;
  const bool had_constant = constant != nullptr && constant->has_value();
  if (constant != nullptr && !had_constant) constant->emplace();
  if (!is_built_in && !has_its_arguments(trait))
    member.traits.is_convex = member.traits.is_differentiable = !is_set;
  require_arguments(trait);

  Membership membership{trait.definition, {}, {trait.position}};
  if (trait.is_written) membership.written = trait.position;
  for (const Term& argument : trait.term.operands) {
    const bool is_map = is_built_in && !membership.arguments.empty();
    member.traits.is_in_mirror_norm |= is_map;
    membership.arguments.push_back(
        is_map ? Node{.op = Node::Op::symbol,
                      .target = resolver.symbol_of_kind(argument, Symbol::Kind::mirror)}
               : resolver.resolve(argument, Sort::number));
  }
  for (Membership& known : member.memberships) {
    if (known.definition->name() != trait.term.text) continue;
    if (known.definition != trait.definition && !is_built_in)
      throw Mistake{trait.term.place,
                    fmt::format("two files define a class '{}'", trait.term.text)};
    const bool is_repeated = known.written && trait.is_written && constant != nullptr;
    if (known.arguments != membership.arguments || is_repeated) continue;
    known.traits.insert(trait.position);
    if (!known.written) known.written = membership.written;
    return;
  }
  if (had_constant)
    throw Mistake{trait.term.place,
                  trait.is_written ? "this class has been given already"
                                   : fmt::format("it builds on {}, and that class has been given "
                                                 "with another constant",
                                                 printed(trait.term))};
  if (constant != nullptr) *constant = membership.arguments[0];
  if (!is_built_in)
    membership.if_empty =
        trait.term.place.marked("for most of them no member of this class was found");
  member.memberships.push_back(std::move(membership));
}

}  // namespace

std::shared_ptr<const ClassDefinition> class_among(const Classes& classes, const Term& trait,
                                                   bool is_of_operator) {
  std::shared_ptr<const ClassDefinition> found;
  const auto fits = [&](const ClassDefinition& definition) {
    return (definition.subject.is_operator == is_of_operator ? 2 : 0) +
           (definition.parameters.size() == trait.operands.size() ? 1 : 0);
  };
  for (const auto& definition : classes) {
    if (definition->name() == trait.text && !definition->is_implied &&
        (!found || fits(*definition) > fits(*found)))
      found = definition;
  }
  return found;
}

std::vector<Term> parents_of(const ClassDefinition& definition, const Term& member,
                             const Term& trait) {
  std::vector<Term> parents = definition.subject.terms;
  for (Term& parent : parents) {
    parent.place = trait.place;
    for (Term& argument : parent.operands)
      argument = for_member(argument, definition, member, trait);
  }
  return parents;
}

bool has_own_families(const std::string& name) {
  Class traits;
  return note_in(traits, name) != nullptr || traits.is_convex || traits.is_differentiable ||
         traits.is_twice_differentiable;
}

bool is_of_second_order(const std::string& name) {
  return name == "twice_differentiable" || name == "hessian_lipschitz" || name == "quadratic";
}

std::vector<Term> classes_named_in(const Line& line) {
  if (line.keyword == Keyword::function || line.keyword == Keyword::set) return line.terms;
  std::vector<Term> all;
  line.subject.any([&](const Term& part) {
    if (part.kind == Term::Kind::of_class)
      std::ranges::copy(part.operands[1].operands, std::back_inserter(all));
    return false;
  });
  return all;
}

std::vector<Trait> traits_of(Theorem& theorem, Resolver& resolver) {
  std::vector<Trait> traits;
  for (Line& line : theorem.block.lines) {
    const std::vector<Term> named = classes_named_in(line);
    for (std::size_t i = 0; i < named.size(); ++i) {
      Term term = named[i];
      const bool is_of_operator = line.is_operator || is_said_of_operator(theorem, line, term);
      auto definition = class_among(line.classes, term, is_of_operator);
      // The program has a class of functions and one of operators with the same name.
      if (definition && definition->is_of_program &&
          definition->subject.is_operator != is_of_operator)
        definition = nullptr;
      if (!definition && line.keyword == Keyword::function && !line.is_operator &&
          is_made_of_another(term))
        term = {.text = "convex", .place = term.place};
      if (!definition && !theorem.block.unread.contains(term.text) &&
          (definition = class_among(program_classes(term.text), term, is_of_operator)))
        line.classes.push_back(definition);
      if (line.is_assertion()) continue;
      resolver.attempt([&] {
        add_with_parents({line.subject, term, definition, i, true}, traits);
      });
    }
  }
  return traits;
}

void read_traits(const std::vector<Trait>& traits, Theorem& theorem, Resolver& resolver) {
  for (const Trait& trait : traits) resolver.attempt([&] { read_trait(trait, theorem, resolver); });
  for (Symbol& f : theorem.symbols) {
    if (f.kind == Symbol::Kind::function && theorem.block.has_every_slope)
      f.traits.is_convex = f.traits.is_differentiable = true;
    if (f.traits.is_operator && !f.traits.is_convex) f.traits.is_differentiable = true;
  }
}

void require_goal_of(const ClassDefinition& definition, const Theorem& theorem,
                     const std::string& member, const Place& place) {
  if (definition.is_about(theorem, theorem.find(member))) return;
  constexpr std::array nouns{"minimiser", "zero", "fixed point"};
  const auto goal = static_cast<std::size_t>(definition.goal);
  throw Mistake{place, fmt::format("the class {0} speaks of the {2} of {1}, so it needs the line "
                                   "'{3} {1}', with nothing added",
                                   definition.name(), member, nouns.at(goal), goals.at(goal))};
}

void require_classes_fit(const std::vector<Trait>& traits, const Theorem& theorem,
                         Resolver& resolver) {
  std::map<std::string, const ClassDefinition*> named;
  for (const Trait& trait : traits) {
    if (!trait.definition || trait.definition->is_built_in) continue;
    resolver.attempt([&] {
      const std::string& name = trait.definition->name();
      if (!trait.definition->is_of_language() &&
          named.try_emplace(name, trait.definition.get()).first->second != trait.definition.get())
        throw Mistake{trait.term.place, fmt::format("two files define a class '{}'", name)};
      if (!theorem.all(Symbol::Kind::mirror).empty())
        throw Mistake{trait.term.place, "a claim with a mirror map can have only built-in classes"};
      if (!theorem.block.unread.contains("minimise"))
        require_goal_of(*trait.definition, theorem, trait.subject.text, trait.term.place);
    });
  }
}

std::vector<Line> hypotheses_of(const std::vector<Trait>& traits, Resolver& resolver) {
  std::vector<Line> lines;
  for (const Trait& trait : traits) {
    if (!trait.definition || trait.definition->is_built_in || !has_its_arguments(trait)) continue;
    for (const Term& condition : trait.definition->conditions) {
      resolver.attempt([&] {
        Line line{Keyword::assume, trait.term.place,
                  for_member(condition, *trait.definition, trait.subject, trait.term)};
        line.subject.place = line.place;
        if (std::ranges::count(lines, line) == 0) lines.push_back(std::move(line));
      });
    }
  }
  return lines;
}

std::vector<Term> range_of(const Line& number) {
  std::vector<Term> ends;
  for (std::size_t end = 0; end < number.terms.size(); ++end) {
    const Term& limit = number.terms[end];
    if (limit.mentions("inf")) continue;
    const bool is_open = number.brackets[end] == '(' || number.brackets[end] == ')';
    ends.push_back(
        {Term::Kind::compare, is_open ? "<" : "<=",
         end == 0 ? std::vector{limit, number.subject} : std::vector{number.subject, limit},
         number.place});
  }
  return ends;
}

}  // namespace optcheck::properties::detail::thm
