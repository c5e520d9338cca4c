#pragma once

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

inline constexpr std::size_t largest_file = 32 * megabyte;
inline constexpr std::size_t largest_submission = 64 * megabyte;
inline constexpr std::size_t largest_download = 1024 * megabyte;

/// Unpacks code and data; other files are left empty. Links are dropped, and so is any part of a
/// name that would lead out of `folder`. A file over `largest_file` is only marked as too large,
/// and so is data past twice `most_bytes`. Throws a Fault for a broken zip, or code past
/// `most_bytes`.
void unpack_zip(const fs::path& zip, const fs::path& folder, std::size_t most_bytes);

struct ZipEntry {
  std::string name;
  std::string contents;
  bool is_executable = false;
};

std::string zipped(const std::vector<ZipEntry>& entries);

}  // namespace optcheck::grading::detail
