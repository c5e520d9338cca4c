#pragma once

#include "grading/assignment.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::grading::detail {

/// What students are told. In its prose, code stands between backticks.
struct Handout {
  struct Section {
    std::string label;
    std::string points;
    std::string request;
    std::string code;
    std::string description;
    const properties::detail::thm::Theorem*
        theorem;  ///< The assignment's, if it is to be proved or refuted.
  };

  std::string title;
  std::string introduction;
  std::vector<std::string> rules{};
  std::string advice{};  ///< To run `command`.
  std::string command{};
  std::vector<Section> tasks{};
};

/// `answers` are the files to fill in.
Handout handout_for(const Assignment& assignment, Language language, const Files& answers);

std::string markdown_of(const Handout& handout);

}  // namespace optcheck::grading::detail
