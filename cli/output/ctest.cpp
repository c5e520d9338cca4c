#include "cli/output/ctest.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cli/output/proofs.hpp"
#include "properties/files/shelf.hpp"

namespace optcheck::cli::detail {

namespace {

std::string load_arguments() {
  std::string arguments;
  for (const std::string& path : properties::detail::thm::loaded_paths())
    arguments += fmt::format(" --load [==[{}]==]", std::filesystem::absolute(path).string());
  return arguments;
}

}  // namespace

std::string ctest_proofs(Claims claims, const std::string& checker) {
  std::string script;
  for (const properties::Claim* const claim : claims) {
    if (!claim->theorem && !can_be_proved(goal_of(*claim))) continue;
    // Not every true claim of a theorem file has a proof.
    const char* const if_unproved = claim->bound ? "" : " SKIP_RETURN_CODE 3";
    script += fmt::format(
        "add_test(proof:{0} [==[{1}]==] prove {0} --jobs 1{2})\nset_tests_properties(proof:{0} "
        "PROPERTIES LABELS proof{3})\n",
        claim->id, checker, load_arguments(), if_unproved);
  }
  return script;
}

std::string ctest_script(Claims claims) {
  const std::string checker = std::filesystem::read_symlink("/proc/self/exe");
  std::string script;
  for (const properties::Claim* const claim : claims) {
    script += fmt::format(
        "add_test({0} [==[{1}]==] check {0} --as-test{3})\nset_tests_properties({0} PROPERTIES "
        "LABELS \"{2};theory\")\n",
        claim->id, checker, claim->topic(), load_arguments());
  }
  return script + ctest_proofs(claims, checker);
}

}  // namespace optcheck::cli::detail
