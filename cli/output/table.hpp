#pragma once

#include <functional>

#include "cli/output/documents.hpp"
#include "cli/output/terminal.hpp"

namespace optcheck::cli {

/// A line for each claim, its id and then `row(its position)`, under a heading for each topic.
std::string table_by_topic(const Terminal& terminal, Claims claims,
                           const std::function<std::string(std::size_t)>& row,
                           std::string_view column_names = "");

}  // namespace optcheck::cli
