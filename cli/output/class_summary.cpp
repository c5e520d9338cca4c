#include "cli/output/class_summary.hpp"

#include <fmt/ranges.h>

#include "cli/embedded.hpp"
#include "cli/output/terminal.hpp"
#include "cli/report/markup.hpp"
#include "grading/results/summary.hpp"

namespace optcheck::cli::detail {

namespace {

namespace gr = grading::detail;

constexpr std::size_t most_failures_printed = 8;
constexpr std::size_t most_second_looks_printed = 20;

/// Its cells are HTML already.
std::string html_table(const char* heading, const std::vector<const char*>& columns,
                       const std::vector<std::vector<std::string>>& rows) {
  std::string html = fmt::format("<h2>{}</h2>\n", heading);
  if (rows.empty()) return html + "<p>None.</p>\n";
  html += fmt::format("<table>\n<tr><th>{}</th></tr>\n", fmt::join(columns, "</th><th>"));
  for (const auto& row : rows)
    html += fmt::format("<tr><td>{}</td></tr>\n", fmt::join(row, "</td><td>"));
  return html + "</table>\n";
}

std::string html_share(std::size_t part, std::size_t whole) {
  return fmt::format(R"(<meter value="{0}" max="{1}"></meter> {0})", part, whole);
}

std::string html_folded(const std::string& summary, const std::string& text) {
  return fmt::format("<details><summary>{}</summary><pre>{}</pre></details>", html_escaped(summary),
                     html_escaped(text));
}

}  // namespace

std::string class_text(const gr::Assignment& assignment, std::span<const gr::Grade> grades) {
  const gr::Summary summary(assignment, grades);
  std::size_t width = 0;
  for (const auto& task : summary.tasks) width = std::max(width, width_of(task.label) + 2);
  std::string text;
  for (const auto& task : summary.tasks)
    text +=
        fmt::format("  {}{} of {} passed\n", padded(task.label, width), task.passed, grades.size());
  if (!summary.failures.empty()) text += "\nThe commonest failures:\n";
  for (const auto& failure : std::span(summary.failures)
                                 .first(std::min(summary.failures.size(), most_failures_printed))) {
    text += fmt::format("{:>5}  {}{}\n", failure.students.size(), padded(failure.task, width),
                        gr::shortened(failure.what.substr(0, failure.what.find(". ")), 100));
  }
  const std::size_t looks = summary.second_looks.size();
  if (looks > 0) text += "\nFor a second look:\n";
  for (const auto& [student, reason] :
       std::span(summary.second_looks).first(std::min(looks, most_second_looks_printed)))
    text += fmt::format("  {}: {}\n", student, reason);
  if (looks > most_second_looks_printed)
    text += fmt::format("  and {} more, in summary.html\n", looks - most_second_looks_printed);
  return text + '\n';
}

std::string class_page(const gr::Assignment& assignment, std::span<const gr::Grade> grades) {
  const gr::Summary summary(assignment, grades);
  using Rows = std::vector<std::vector<std::string>>;
  Rows tasks;
  for (const auto& task : summary.tasks)
    tasks.push_back({html_escaped(task.label), html_share(task.passed, grades.size()),
                     fmt::format("{:.3g}", task.mean)});
  Rows failures;
  for (const auto& [task, what, students] : summary.failures) {
    failures.push_back({html_share(students.size(), grades.size()), html_escaped(task),
                        html_folded(what, fmt::format("{}", fmt::join(students, "\n")))});
  }
  Rows looks;
  for (const auto& [student, reason] : summary.second_looks)
    looks.push_back({html_escaped(student), html_escaped(reason)});

  std::map<double, std::size_t, std::greater<>> counts;
  Rows students;
  for (const auto& [submission, marks] : grades) {
    ++counts[marks.score()];
    std::string feedback;
    for (const gr::Mark& mark : marks.tasks)
      feedback += fmt::format("{}: {} of {}\n{}\n\n", mark.name, gr::points_text(mark.score),
                              gr::points_text(mark.max_score), mark.feedback);
    students.push_back(
        {gr::points_text(marks.score()), html_folded(submission->student(), feedback)});
  }
  Rows scores;
  for (const auto& [score, count] : counts)
    scores.push_back({gr::points_text(score), html_share(count, grades.size())});

  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<title>{0}</title>\n"
      "<style>\n{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n<p>{2} submissions, out of {3} "
      "points.</p>\n"
      "{4}{5}{6}{7}{8}</body>\n</html>\n",
      html_escaped(assignment.title), asset("summary.css"), grades.size(),
      gr::points_text(assignment.max_score()),
      html_table("For a second look", {"who", "why"}, looks),
      html_table("The commonest failures", {"students", "task", "what"}, failures),
      html_table("Tasks", {"task", "passed", "mean"}, tasks),
      html_table("Scores", {"score", "students"}, scores),
      html_table("Students", {"score", "feedback"}, students));
}

}  // namespace optcheck::cli::detail
