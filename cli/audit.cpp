#include "grading/authoring/audit.hpp"

#include <fmt/ranges.h>

#include "cli/output/terminal.hpp"
#include "cli/running.hpp"

namespace optcheck::cli::detail {

namespace {

namespace gr = grading::detail;

std::vector<std::string> reference_of(const AuditOptions& options,
                                      const gr::Assignment& assignment) {
  std::vector<std::string> paths = options.reference;
  for (const gr::fs::path& entry : paths.empty() && assignment.folder
                                       ? gr::entries_of(*assignment.folder)
                                       : std::vector<gr::fs::path>()) {
    if (entry.stem() == "reference") paths.push_back(entry);
  }
  if (paths.empty()) {
    throw properties::InputError(
        "there is no right answer to try: name one, or keep it in the assignment's folder as "
        "reference.py or reference.thm");
  }
  return paths;
}

std::string faults_text(const gr::Audit::Coverage& task) {
  std::string text = fmt::format("{}: {}\n", task.label, fmt::join(task.laws, ", "));
  if (task.unnoticed.empty())
    text += fmt::format("  Each of the {} known faults loses points.\n", task.faults);
  for (const std::string& fault : task.unnoticed)
    text += fmt::format("  Unnoticed: an answer that {}.\n", fault);
  for (const std::string& fault : task.lucky) {
    text += fmt::format(
        "  Warning: the mark of an answer that {} varies with the cases. Raise 'cases'.\n", fault);
  }
  for (const auto& [fault, score] : task.in_part)
    text += fmt::format("  An answer that {} keeps {}.\n", fault, gr::points_text(score));
  return text;
}

}  // namespace

ExitCode audit(const AuditOptions& options) {
  const gr::Assignment assignment = gr::load_assignment(options.assignment);
  const std::vector<std::string> reference = reference_of(options, assignment);
  const gr::Audit found = gr::audit_of(assignment, reference, sandbox_for(options, reference, {}),
                                       {1, jobs_for(options), options.python});
  const Terminal terminal;
  const auto verdict = [&](bool is_good, const std::string& text) {
    terminal.print(terminal.styled(is_good ? Style::good : Style::bad, printable(text)) + '\n');
  };
  verdict(found.losing_seeds.empty(),
          found.losing_seeds.empty()
              ? fmt::format("The reference has full marks on {} seeds.", gr::audited_seeds)
              : fmt::format("The reference loses points on the seeds {}.",
                            fmt::join(found.losing_seeds, ", ")));
  for (const gr::Mark& loss : found.losses)
    terminal.print(printable(
        fmt::format("{}:\n  {}\n", loss.name, gr::replaced(loss.feedback, "\n", "\n  "))));
  for (const gr::Mark& mark : found.passed_by_luck) {
    terminal.print(printable(fmt::format(
        "Warning: the mark of {} varies with the cases. The reference passes those that decide, "
        "and fails this one:\n  {}\n",
        mark.name, gr::replaced(mark.feedback, "\n", "\n  "))));
  }
  verdict(found.earned_by_starter.empty(),
          found.earned_by_starter.empty() ? "The starter has no points."
                                          : fmt::format("The starter earns points for {}.",
                                                        fmt::join(found.earned_by_starter, ", ")));
  for (const gr::Audit::Coverage& task : found.tasks)
    terminal.print('\n' + printable(faults_text(task)));
  return found.losing_seeds.empty() && found.earned_by_starter.empty() ? ExitCode::as_expected
                                                                       : ExitCode::unexpected;
}

}  // namespace optcheck::cli::detail
