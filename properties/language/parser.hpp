#pragma once

#include "properties/language/syntax.hpp"

namespace optcheck::properties::detail::thm {

/// The whole text as one expression or assertion. Throws Mistake.
Term parse_term(const std::shared_ptr<const SourceText>& source);
/// Likewise, a part of a text.
Term parse_term(const Place& start, std::size_t end);

/// The line that starts at `start` with `keyword`, whose rest is from `rest` up to `end`. There is
/// a Line for each name that it declares. Throws Mistake.
std::vector<Line> parse_line(Keyword keyword, const Place& start, std::size_t rest,
                             std::size_t end);

/// The claims and methods of a file. A line that cannot be read is noted and left out.
std::vector<Block> parse_file(const std::shared_ptr<const SourceText>& source, Mistakes& mistakes);

}  // namespace optcheck::properties::detail::thm
