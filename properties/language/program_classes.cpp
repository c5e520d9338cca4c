// The classes of properties/classes/. Each is read when it is first named, since all of them would
// take longer than a small worst case does.

#include "properties/language/classes.hpp"
#include "properties/language/parser.hpp"
#include "properties/language/program_files.hpp"

namespace optcheck::properties::detail::thm {

namespace {

struct ShippedClass {
  std::string_view file;
  std::string_view before;  ///< In its file.
  std::string_view text;
  std::string_view name;
  std::shared_ptr<const ClassDefinition> definition{};
};

std::vector<ShippedClass>& shipped_classes() {
  static std::vector<ShippedClass> all = [] {
    constexpr std::string_view head = "\nclass ";
    std::vector<ShippedClass> found;
    for (const auto& [file, text] : embedded_files()) {
      for (std::size_t start = 0; file.ends_with(".thm") && start < text.size();) {
        const std::size_t end = std::min(text.find(head, start), text.size() - 1) + 1;
        if (const std::string_view own = text.substr(start, end - start);
            own.starts_with(head.substr(1))) {
          const std::string_view rest = own.substr(head.size() - 1);
          found.push_back(
              {file, text.substr(0, start), own, rest.substr(0, rest.find_first_of("( \n"))});
        }
        start = end;
      }
    }
    return found;
  }();
  return all;
}

const std::shared_ptr<const ClassDefinition>& definition_of(ShippedClass& shipped) {
  if (shipped.definition) return shipped.definition;
  std::string text(std::ranges::count(shipped.before, '\n'),
                   '\n');  // Its lines keep their numbers.
  text += shipped.text;
  Mistakes mistakes;
  Block block = std::move(parse_file(std::make_shared<SourceText>(
                                         SourceText{std::string(shipped.file), std::move(text)}),
                                     mistakes)
                              .at(0));
  for (Line& line : block.lines) {
    for (const Term& trait : classes_named_in(line)) {
      if (auto parent = class_among(program_classes(trait.text), trait, line.is_operator))
        line.classes.push_back(std::move(parent));
    }
  }
  shipped.definition = define_class(block, true, mistakes);
  mistakes.report();
  return shipped.definition;
}

void add_after_parents(const std::shared_ptr<const ClassDefinition>& definition, Classes& all) {
  if (std::ranges::count(all, definition) > 0) return;
  for (const auto& parent : definition->subject.classes) add_after_parents(parent, all);
  all.push_back(definition);
}

}  // namespace

Classes program_classes(std::string_view name) {
  Classes named;
  for (ShippedClass& shipped : shipped_classes()) {
    if (shipped.name == name) named.push_back(definition_of(shipped));
  }
  return named;
}

const Classes& program_classes() {
  static const Classes classes = [] {
    Classes all;
    for (ShippedClass& shipped : shipped_classes()) add_after_parents(definition_of(shipped), all);
    return all;
  }();
  return classes;
}

}  // namespace optcheck::properties::detail::thm
