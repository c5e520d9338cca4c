#pragma once

#include "properties/engine/runner.hpp"

namespace optcheck::properties::detail {

/// Remembers, in bounded memory, which random cases most deserve more digits: for each comparison,
/// the closest calls, and those that double could follow only part of the way.
class Shortlist {
 public:
  void consider(std::uint64_t index, const Ledger& ledger);

  /// Case numbers, the most deserving first. The statement gets four turns for each of a step's.
  std::vector<std::uint64_t> ranked() const;

 private:
  struct Entry {
    double score;
    std::uint64_t index;
  };

  struct Board {
    Site site;
    std::vector<Entry> closest{};
    std::vector<Entry> blurred{};
  };

  static void enter(std::vector<Entry>& entries, Entry entry);

  std::vector<Board> boards_;
};

}  // namespace optcheck::properties::detail
