#include "properties/language/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "properties/data/instance.hpp"
#include "properties/io/words.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr std::size_t most_reported = 50;
/// Bytes of a long line that are shown on each side of the caret.
constexpr std::size_t context = 160;

}  // namespace

int Place::line() const {
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  return 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
}

std::string Place::file_and_line() const { return fmt::format("{}:{}", source->name, line()); }

std::string Place::marked(const std::string& message) const {
  const std::string_view text = source->text;
  std::string_view before = text.substr(0, offset);
  std::string_view after = text.substr(before.size());
  if (source->is_file) {
    before.remove_prefix(before.rfind('\n') + 1);
    after = after.substr(0, after.find('\n'));
  }
  const std::size_t column = characters_in(before) + 1;
  const auto is_inside_character = [&] { return (before.front() & 0xC0) == 0x80; };
  while (before.size() > context || (!before.empty() && is_inside_character()))
    before.remove_prefix(1);

  std::string shown = std::string(before) + shortened(after, context);
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c == '\n' || c == '\t' || c == '\0'; }, ' ');
  const std::string where = source->is_file ? fmt::format("{}:{}", file_and_line(), column)
                                            : fmt::format("{}, column {}", source->name, column);
  return fmt::format("{}: {}\n  {}\n  {:>{}}", where, message, shown, '^',
                     characters_in(before) + 1);
}

void Mistakes::add(Mistake mistake) {
  ++count_;
  const auto is_same = [&](const Mistake& known) {
    return known.place.source == mistake.place.source && known.place.offset == mistake.place.offset;
  };
  if (distinct_.size() <= most_reported &&
      std::none_of(distinct_.begin(), distinct_.end(), is_same))
    distinct_.push_back(std::move(mistake));
}

void Mistakes::report() const {
  if (distinct_.empty()) return;
  std::vector<Mistake> sorted = distinct_;
  std::sort(sorted.begin(), sorted.end(), [](const Mistake& a, const Mistake& b) {
    return std::tie(a.place.source->name, a.place.offset) <
           std::tie(b.place.source->name, b.place.offset);
  });
  std::string all;
  if (sorted.size() > most_reported) {
    all = fmt::format("these are the first {} errors", most_reported);
    sorted.resize(most_reported);
  } else if (sorted.size() > 1) {
    all = fmt::format("{} errors", sorted.size());
  }
  for (const auto& [place, message] : sorted)
    all += (all.empty() ? "" : "\n") + place.marked(message);
  throw InputError(all);
}

}  // namespace optcheck::properties::detail::thm
