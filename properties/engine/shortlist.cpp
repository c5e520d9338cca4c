#include "properties/engine/shortlist.hpp"

#include <algorithm>

namespace optcheck::properties::detail {

namespace {

constexpr std::size_t places = 64;

/// Breaks ties without favouring the first cases, which are the smallest and plainest.
std::uint64_t scrambled(std::uint64_t index) { return (index + 1) * 0x9e3779b97f4a7c15; }

}  // namespace

void Shortlist::enter(std::vector<Entry>& entries, Entry entry) {
  const auto better = [](const Entry& a, const Entry& b) {
    return std::pair(a.score, scrambled(a.index)) > std::pair(b.score, scrambled(b.index));
  };
  entries.insert(std::upper_bound(entries.begin(), entries.end(), entry, better), entry);
  if (entries.size() > places) entries.pop_back();
}

void Shortlist::consider(std::uint64_t index, const Ledger& ledger) {
  for (const Site& site : ledger.sites) {
    auto board = std::find_if(boards_.begin(), boards_.end(),
                              [&](const Board& known) { return known.site.same_as(site); });
    if (board == boards_.end()) board = boards_.insert(board, {site});
    if (site.closeness) enter(board->closest, {*site.closeness, index});
    if (site.blurred) enter(board->blurred, {site.closeness.value_or(-1), index});
  }
}

std::vector<std::uint64_t> Shortlist::ranked() const {
  std::vector<std::pair<std::size_t, std::uint64_t>> turns;
  for (const Board& board : boards_) {
    const std::size_t stride = board.site.is_step ? 4 : 1;
    for (std::size_t i = 0; i < board.closest.size(); ++i) {
      turns.emplace_back(i * stride, board.closest[i].index);
    }
    for (std::size_t i = 0; i < board.blurred.size(); ++i) {
      turns.emplace_back((3 * i + 1) * stride, board.blurred[i].index);
    }
  }
  std::sort(turns.begin(), turns.end());
  std::vector<std::uint64_t> indices;
  for (const auto& [turn, index] : turns) {
    if (std::find(indices.begin(), indices.end(), index) == indices.end()) indices.push_back(index);
  }
  return indices;
}

}  // namespace optcheck::properties::detail
