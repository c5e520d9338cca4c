#include "properties/language/self_contained.hpp"

#include "properties/data/instance.hpp"
#include "properties/language/classes.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/parser.hpp"

namespace optcheck::properties::detail::thm {

Theorem theorem_in_certificate(const std::string& text) {
  if (text.size() > largest_theorem_file)
    throw InputError("its claim is longer than a theorem file may be");
  Mistakes mistakes;
  std::vector<Block> blocks =
      parse_file(std::make_shared<SourceText>(SourceText{"its claim", text}), mistakes);
  read_classes(blocks, mistakes);
  mistakes.report();
  if (blocks.size() != 1 || !blocks[0].is_claim()) throw InputError("it must hold one claim");
  const auto no_method = [](const Term& name) -> const Block& {
    throw Mistake{name.place, "a certificate must hold its methods' lines"};
  };
  Theorem theorem = elaborate(blocks[0], no_method, mistakes);
  mistakes.report();
  return theorem;
}

}  // namespace optcheck::properties::detail::thm
