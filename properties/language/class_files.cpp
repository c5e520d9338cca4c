// Finds the classes that lines name, and defines each after those that it builds on.

#include <fmt/format.h>

#include "properties/language/classes.hpp"

namespace optcheck::properties::detail::thm {

namespace {

class ClassReader {
 public:
  ClassReader(const Classes& known, Mistakes& mistakes) : known_(known), mistakes_(mistakes) {}

  Classes read(std::vector<Block>& blocks) {
    for (const Block& block : blocks) {
      if (block.is_class() && !block.id().empty()) add(block);
    }
    std::erase_if(blocks, [](const Block& block) { return block.is_class(); });
    for (Entry& entry : entries_) define(entry);
    for (Block& block : blocks) link(block);
    return std::move(defined_);
  }

 private:
  struct Entry {
    Block block;
    enum class State { unread, open, done } state = State::unread;
    std::shared_ptr<const ClassDefinition> definition{};
    int depth = 1;
  };

  void add(const Block& block) {
    const Term& name = block.head.subject;
    const auto is_built_in = [&](const auto& other) {
      return other->is_built_in && !other->is_implied && !is_of_second_order(name.text) &&
             std::ranges::none_of(block.lines, &Line::is_operator);
    };
    if (std::ranges::any_of(program_classes(name.text), is_built_in))
      return mistakes_.add({name.place, fmt::format("the language has a class '{}'; choose another "
                                                    "name",
                                                    name.text)});
    for (const Entry& other : entries_) {
      if (other.block.id() == name.text && other.block.head.place.source == name.place.source)
        return mistakes_.add(
            {name.place, fmt::format("the class '{}' is defined at {} already", name.text,
                                     other.block.head.place.file_and_line())});
    }
    entries_.push_back({block});
  }

  void define(Entry& entry) {
    if (entry.state != Entry::State::unread) return;
    entry.state = Entry::State::open;
    const std::size_t before = mistakes_.count();
    ++open_;
    entry.depth += link(entry.block);
    --open_;
    if (entry.depth > deepest_classes) refuse_depth(entry.block.head.place);
    if (mistakes_.count() == before) entry.definition = define_class(entry.block, false, mistakes_);
    entry.state = Entry::State::done;
    if (entry.definition) defined_.push_back(entry.definition);
  }

  void refuse_depth(const Place& place) {
    mistakes_.add(
        {place, fmt::format("classes are nested deeper than the limit of {}", deepest_classes)});
  }

  /// Null if it is no new class. Two other files that define it leave its meaning open.
  Entry* entry_for(const Term& trait) {
    std::vector<Entry*> found;
    for (Entry& entry : entries_) {
      const Term& head = entry.block.head.subject;
      if (head.text != trait.text) continue;
      if (head.place.source == trait.place.source) return &entry;
      found.push_back(&entry);
    }
    if (found.size() > 1)
      mistakes_.add(
          {trait.place, fmt::format("the class '{}' is defined at both {} and {}", trait.text,
                                    found[0]->block.head.place.file_and_line(),
                                    found[1]->block.head.place.file_and_line())});
    return found.empty() ? nullptr : found[0];
  }

  /// Returns how deep the classes that it names are.
  int link(Block& block) {
    int depth = 0;
    for (Line& line : block.lines) {
      for (const Term& trait : classes_named_in(line)) {
        Entry* const entry = entry_for(trait);
        if (entry == nullptr) {
          std::ranges::copy_if(known_, std::back_inserter(line.classes),
                               [&](const auto& other) { return other->name() == trait.text; });
          continue;
        }
        if (entry->state == Entry::State::open) {
          mistakes_.add({trait.place, fmt::format("'{}' is defined through itself", trait.text)});
        } else if (open_ > deepest_classes) {
          refuse_depth(trait.place);
        } else {
          define(*entry);
        }
        depth = std::max(depth, entry->depth);
        if (entry->definition) line.classes.push_back(entry->definition);
        if (!entry->definition) block.unread.insert(trait.text);
      }
    }
    return depth;
  }

  const Classes& known_;
  Mistakes& mistakes_;
  std::vector<Entry> entries_;
  Classes defined_;
  int open_ = 0;
};

/// Its parameters are left to be the constants of its subject.
Block as_method(const ClassDefinition& definition) {
  const Term& head = definition.block.head.subject;
  Block method{{Keyword::method, head.place, {.text = head.text, .place = head.place}}};
  const bool may_have_kinks = !definition.is_implied && head.text.ends_with("convex");
  for (Line line : definition.block.lines) {
    if (line.keyword == Keyword::mirror) method.head.subject.text += "-in-norm";
    if (line == definition.subject && !definition.is_implied) line.terms = {head};
    if (line.keyword == Keyword::axiom)
      line = {Keyword::show, line.place,
              may_have_kinks ? with_subgradients(line.subject) : line.subject};
    if (line.keyword != Keyword::number && line.keyword <= Keyword::show)
      method.lines.push_back(std::move(line));
  }
  return method;
}

}  // namespace

const Block* built_in_axioms(std::string_view name) {
  static const std::vector<Block> methods = [] {
    std::vector<Block> all;
    for (const auto& definition : program_classes()) {
      if (definition->is_built_in) all.push_back(as_method(*definition));
    }
    return all;
  }();
  const auto found =
      std::ranges::find_if(methods, [&](const Block& method) { return method.id() == name; });
  return found == methods.end() ? nullptr : &*found;
}

Classes read_classes(std::vector<Block>& blocks, Mistakes& mistakes, const Classes& known) {
  return ClassReader(known, mistakes).read(blocks);
}

}  // namespace optcheck::properties::detail::thm
