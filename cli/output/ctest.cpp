#include "cli/output/ctest.hpp"

#include <fmt/format.h>

#include <filesystem>

namespace optcheck::cli::detail {

std::string ctest_proofs(Claims claims, const std::string& checker) {
  std::string script;
  for (const properties::Claim* const claim : claims) {
    if (!claim->bound) continue;
    script += fmt::format(
        "add_test(proof:{0} [==[{1}]==] prove {0} --jobs 1)\nset_tests_properties(proof:{0} "
        "PROPERTIES LABELS proof)\n",
        claim->id, checker);
  }
  return script;
}

std::string ctest_script(Claims claims) {
  const std::string checker = std::filesystem::read_symlink("/proc/self/exe");
  std::string script = R"(set(flags "")
foreach(setting seed cases digits)
  string(TOUPPER "OPTCHECK_${setting}" variable)
  if(DEFINED ENV{${variable}})
    list(APPEND flags "--${setting}" "$ENV{${variable}}")
  endif()
endforeach()
)";
  for (const properties::Claim* const claim : claims) {
    script += fmt::format(
        "add_test({0} [==[{1}]==] check {0} ${{flags}})\nset_tests_properties({0} PROPERTIES "
        "LABELS {2})\n",
        claim->id, checker, claim->topic());
  }
  return script + ctest_proofs(claims, checker);
}

}  // namespace optcheck::cli::detail
