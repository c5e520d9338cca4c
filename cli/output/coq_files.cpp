#include "cli/output/coq_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "properties/coq/names.hpp"
#include "properties/coq/prelude.hpp"
#include "properties/coq/theorem_file.hpp"
#include "properties/io/text_file.hpp"
#include "properties/io/words.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/certificate.hpp"

namespace optcheck::cli::detail {

std::string write_coq_files(const std::string& folder, std::span<const Standing> standings) {
  namespace pd = properties::detail;
  std::set<std::string> taken;
  std::string project = "-Q . \"\"\n";
  const auto write = [&](std::string_view name, const std::string& text) {
    pd::write_file(fmt::format("{}/{}.v", folder, name), text);
    project += fmt::format("{}.v\n", name);
  };
  write(pd::coq::prelude_name, pd::coq::prelude());

  std::string notes;
  int count = 0;
  for (const Standing& standing : standings) {
    if (standing.kind() != Standing::Kind::complete) continue;
    const std::string& id = standing.goal.claim->id;
    std::string name = pd::coq::identifier(id);
    while (pd::coq::is_taken(name) || name == pd::coq::prelude_name || !taken.insert(name).second)
      name += '_';
    try {
      const auto parts = pd::prover::parts_in(pd::parse_message(standing.every_k.certificate));
      for (std::size_t i = 0; i < parts.size(); ++i) {
        std::string own = parts.size() == 1 ? name : fmt::format("{}_part_{}", name, i + 1);
        while (parts.size() > 1 && !taken.insert(own).second) own += '_';
        write(own, pd::coq::theorem_file(own, pd::thm::theorem_in_certificate(parts[i]["claim"]),
                                         pd::prover::kernel_proof_in(parts[i])));
      }
      ++count;
    } catch (const pd::kernel::OutOfReach& failure) {
      notes += fmt::format("{} is not written for Coq: {}.\n", id, failure.reason);
    }
  }
  pd::write_file(folder + "/_CoqProject", project);
  return fmt::format(
      "{}Wrote {} theorem{} for Coq to {}. To check {}, run there:\n"
      "  grep '[.]v$' _CoqProject | xargs -n1 coqc\n",
      notes, count, count == 1 ? "" : "s", folder, count == 1 ? "it" : "them");
}

}  // namespace optcheck::cli::detail
