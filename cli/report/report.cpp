#include "cli/report/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <filesystem>

#include "cli/loading.hpp"
#include "cli/output/derivations.hpp"
#include "cli/output/findings.hpp"
#include "cli/report/curves.hpp"
#include "cli/report/experiments.hpp"
#include "cli/report/markup.hpp"
#include "cli/standing.hpp"
#include "properties/engine/order.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/watchdog.hpp"
#include "properties/pictures/picture.hpp"

namespace optcheck::cli::detail {

namespace {

using properties::Catalogue;
using properties::Claim;
using properties::Result;
using properties::Verdict;

std::string row(std::string_view label, const std::string& html) {
  return html.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>", label, html);
}

std::string preformatted(std::string_view text) {
  return text.empty() ? "" : "<pre>" + html_escaped(text) + "</pre>";
}

std::string folded(std::string_view summary, const std::string& html) {
  return html.empty() ? ""
                      : fmt::format("<details><summary>{}</summary>{}</details>", summary, html);
}

std::string statement_html(const Claim& claim) {
  return fmt::format("<p class=statement>{}</p><p class=hypotheses>{}</p>",
                     html_prose(claim.statement), html_prose(claim.hypotheses));
}

std::string proof_html(const Standing& standing) {
  const bool was_tried = !standing.single_k.empty() || !standing.every_k.obstacle.empty() ||
                         !standing.every_k.axiom.empty();
  if (!standing.every_k.is_complete()) return was_tried ? html_escaped(standing.sentence()) : "";
  std::string lines;
  for (const ShownLine& line : shown_proof(standing.every_k.derivations)) {
    lines += "<li>" + html_escaped(line.name.empty() ? "" : line.name + ": ") +
             html_prose(line.statement);
    for (const ShownDerivation& derivation : line.derivations) {
      const std::string& heading = derivation.heading;
      lines += (heading.empty() ? "" : "<p>" + html_prose(heading) + ":</p>") + "<ul>";
      for (const std::string& item : derivation.items())
        lines += "<li>" + html_prose(item) + "</li>";
      lines += "</ul>";
    }
    lines += "</li>";
  }
  return html_escaped(standing.sentence()) +
         folded("The proof, line by line", "<ol class=proof>" + lines + "</ol>");
}

const char* class_of(const Result& result) {
  if (result.as_expected()) return result.verdict == Verdict::holds ? "holds" : "refuted";
  return result.verdict == Verdict::inconclusive ? "inconclusive" : "unexpected";
}

class Report {
 public:
  Report(const ReportInput& input, const Terminal& terminal)
      : claims_(input.claims),
        results_(input.results),
        settings_(input.settings),
        plots_(claims_.size()),
        pictures_(claims_.size()) {
    if (input.with_proofs)
      standings_ = standings_of(claims_, results_, std::nullopt, input.jobs, terminal);
    for (std::size_t i = standings_.size(); i < claims_.size(); ++i)
      standings_.push_back({goal_of(*claims_[i]), &results_[i]});
    if (input.head.has_plots) draw(input.jobs, terminal);
    draw_counterexamples(input.jobs);
    for (const std::string& part : input.head.left_out)
      left_out_ += "<p>Left out of this page: " + html_escaped(part) + ".</p>";
  }

  std::string body() const {
    return fmt::format(
        "{}<main>{}{}{}{}</main><footer>Written by optcheck {}. Formulas are typeset by KaTeX and "
        "plots drawn by Chart.js, both under the MIT licence.</footer>",
        header(), lectures(), errata(), experiments_, notes(), OPTCHECK_VERSION);
  }

 private:
  /// Each in a process of its own: a claim that breaks on a long run costs only its plot.
  void draw(int jobs, const Terminal& terminal) {
    const auto& all = catalogue_.claims();
    const bool has_lectures = std::any_of(
        all.begin(), all.end(), [](const Claim& claim) { return claim.id == "app.lasso"; });
    const auto figures =
        has_lectures ? experiments(settings_.seed) : std::vector<std::function<Figure()>>();
    plots_.resize(claims_.size() + figures.size());
    std::size_t done = 0;
    properties::detail::in_processes(
        plots_.size(), jobs,
        [&](std::size_t i) {
          properties::detail::watch_for_hang(std::chrono::minutes(2));
          return '\n' + (i < claims_.size()
                             ? html_plots(rate_plots(*claims_[i], results_[i],
                                                     standings_[i].single_k, settings_))
                             : html_figure(figures[i - claims_.size()]()));
        },
        [&](std::size_t i, const properties::detail::Ending& ending) {
          plots_[i] = ending.returned() ? ending.output : "<p>The plot could not be computed.</p>";
          terminal.progress(++done, plots_.size(), "plots");
        });
    if (figures.empty()) return;
    experiments_ = fmt::format(
        "<section id=experiments><h2>The lectures' experiments</h2><p>Recomputed in double on "
        "Gaussian data from the seed. The gap is "
        "measured from the least value of a run of FISTA that is eight times as "
        "long.</p>{}</section>",
        fmt::join(std::span(plots_).subspan(claims_.size()), ""));
  }

  void draw_counterexamples(int jobs) {
    std::vector<std::size_t> refuted;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (results_[i].counterexample) refuted.push_back(i);
    }
    properties::detail::in_processes(
        refuted.size(), jobs,
        [&](std::size_t i) {
          properties::detail::watch_for_hang(std::chrono::minutes(2));
          return '\n' + properties::detail::pictures::picture_of(
                            *claims_[refuted[i]], results_[refuted[i]].counterexample.value(),
                            "The counterexample");
        },
        [&](std::size_t i, const properties::detail::Ending& ending) {
          if (ending.returned()) pictures_[refuted[i]] = ending.output;
        });
  }

  /// Its standing says more than its verdict.
  bool has_badge(std::size_t i) const {
    using enum Standing::Kind;
    const Standing::Kind kind = standings_[i].kind();
    return kind == complete || kind == some_k || kind == assumed;
  }

  std::string links(const std::function<bool(std::size_t)>& is_wanted) const {
    std::string list;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (is_wanted(i))
        list += fmt::format("<li><a href=\"#{0}\">{1} <span class=id>{0}</span></a></li>",
                            claims_[i]->id, html_escaped(claims_[i]->title));
    }
    return list;
  }

  std::string badges(std::size_t i) const {
    const Standing::Kind kind = standings_[i].kind();
    const std::string label = kind == Standing::Kind::some_k
                                  ? fmt::format("proved, k ≤ {}", standings_[i].single_k.back().k)
                                  : label_of(kind);
    return fmt::format(
        "<span class=badge>{}</span>{}", name(results_[i].verdict),
        has_badge(i) ? fmt::format(" <span class=\"badge {}\">{}</span>", name(kind), label) : "");
  }

  std::string headlines() const {
    const std::vector<std::string>& ids = Catalogue::headlines();
    std::string rows;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (std::count(ids.begin(), ids.end(), claims_[i]->id) == 0) continue;
      rows += fmt::format(
          "<tr class={}><th><small>{}</small><a "
          "href=\"#{}\">{}</a></th><td>{}</td><td>{}</td></tr>",
          class_of(results_[i]), html_escaped(Catalogue::topic_of(*claims_[i]).title),
          claims_[i]->id, html_escaped(claims_[i]->title), html_prose(claims_[i]->statement),
          badges(i));
    }
    return rows.empty() ? "" : "<h2>The main theorems</h2><table id=headlines>" + rows + "</table>";
  }

  std::string header() const {
    std::map<std::string, int> counts;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      ++counts[class_of(results_[i])];
      if (has_badge(i)) ++counts[name(standings_[i].kind())];
    }
    std::string html = fmt::format(
        "<header><h1>The claims of the course, checked</h1><p>{} claims, each on {} random cases "
        "and a search for its worst. Seed {}, {} digits.</p>{}<ul class=counts>",
        claims_.size(), settings_.cases, settings_.seed, settings_.digits, headlines());
    for (const auto& [key, label] :
         {std::pair("holds", "hold"), std::pair("complete", "proved for every k"),
          std::pair("some-k", "proved for k ≤ 10"), std::pair("refuted", "refuted, as expected"),
          std::pair("unexpected", "unexpected"), std::pair("inconclusive", "inconclusive")}) {
      html += fmt::format("<li class=\"{}\"><b>{}</b> {}</li>", counts[key] == 0 ? "none" : key,
                          counts[key], label);
    }
    html +=
        "</ul><p><b>Holds</b> is evidence: no instance broke the claim. <b>Proved</b> means a "
        "certificate that was checked in exact arithmetic, for every k or for those that are "
        "named. <b>Assumed</b> marks an axiom of those proofs. "
        "<b>Refuted</b> means an instance that breaks it at two high precisions.</p>" +
        left_out_;
    for (const auto& [heading, list] :
         {std::pair("Not as expected",
                    links([&](std::size_t i) { return !results_[i].as_expected(); })),
          std::pair("Errata: false as written in the source text",
                    links([&](std::size_t i) { return claims_[i]->is_erratum(); }))}) {
      if (!list.empty()) html += fmt::format("<h2>{}</h2><ul class=index>{}</ul>", heading, list);
    }
    return html + fmt::format(
                      "</header><nav><input id=filter type=search placeholder=\"Filter the "
                      "claims\" aria-label=\"Filter the claims\">"
                      "<select id=verdict aria-label=Verdict><option value=\"\">any "
                      "verdict<option>holds<option>proved<option value=complete>proved for every "
                      "k<option>assumed<option>refuted<option>unexpected<option>"
                      "inconclusive</select>"
                      "<output id=shown></output>{}</nav>",
                      experiments_.empty() ? "" : "<a href=\"#experiments\">Experiments</a>");
  }

  std::string facts(std::size_t i) const {
    const Result& result = results_[i];
    std::string steps;
    for (const auto& [name, formula] : proof_lines(*claims_[i], result))
      steps += "<li>" + html_escaped(name) + (formula.empty() ? "" : ": " + html_prose(formula)) +
               "</li>";
    const bool has_tightness = result.tightness && result.verdict == Verdict::holds;
    const std::string command =
        fmt::format("{} explain {} --seed {} --digits {}{}", shell_quoted(program_name()),
                    result.id, settings_.seed, settings_.digits, load_flags());
    const std::optional<properties::Example>& example = example_in(result).example;
    return "<dl>" + row("Verdict", html_escaped(verdict_sentence(result) + '.')) +
           row("Order", result.order ? properties::detail::order_text(*result.order) : "") +
           row("Warning", html_escaped(result.warning)) + row("Proof", proof_html(standings_[i])) +
           row("Tightness",
               has_tightness ? "measured/bound reaches " + tightness_text(*result.tightness) : "") +
           row("Steps", steps.empty() ? "" : "<ol>" + steps + "</ol>") +
           row("Origin", html_escaped(claims_[i]->origin)) +
           row("Replay", "<code>" + html_escaped(command) + "</code>" +
                             folded("The very instance",
                                    example ? preformatted(replay_command(*example)) : "")) +
           "</dl>";
  }

  /// The evidence without its replay command, which has a row of its own.
  std::string instance_html(std::size_t i) const {
    const std::string text =
        results_[i].tightest ? worked_example("", *results_[i].tightest) : evidence(results_[i]);
    const std::string lines = text.substr(0, text.rfind("\n  replay "));
    return preformatted(lines.substr(std::min(lines.find('\n') + 1, lines.size())));
  }

  std::string article(std::size_t i, const std::string& content) const {
    const Result& result = results_[i];
    const Standing::Kind kind = standings_[i].kind();
    const std::string classes =
        !has_badge(i)
            ? ""
            : fmt::format("{} {}", kind == Standing::Kind::assumed ? "" : " proved", name(kind));
    return fmt::format(
        "<article id=\"{0}\" class=\"claim {1}{2}\"><h4><span class=title>{3}</span> <a class=id "
        "href=\"#{0}\">{0}</a> {4}</h4>{5}</article>\n",
        result.id, class_of(result), classes, html_escaped(claims_[i]->title), badges(i), content);
  }

  std::string claim_html(std::size_t i) const {
    return article(i, statement_html(*claims_[i]) + facts(i) + plots_[i] + pictures_[i] +
                          folded(example_in(results_[i]).label, instance_html(i)));
  }

  std::string lectures() const {
    std::vector<std::string> names;
    for (const Claim* const claim : claims_) {
      const std::string lecture = catalogue_.lecture_of(*claim);
      if (!claim->is_erratum() && std::count(names.begin(), names.end(), lecture) == 0)
        names.push_back(lecture);
    }
    std::string html;
    for (const std::string& lecture : names) {
      html += fmt::format("<section class=group><h2>{}</h2>",
                          lecture.empty() ? "Other claims" : html_escaped(lecture));
      std::string topic;
      for (std::size_t i = 0; i < claims_.size(); ++i) {
        if (claims_[i]->is_erratum() || catalogue_.lecture_of(*claims_[i]) != lecture) continue;
        if (topic != claims_[i]->topic()) {
          html +=
              fmt::format("{}<section class=group><h3>{}</h3>", topic.empty() ? "" : "</section>",
                          html_escaped(Catalogue::topic_of(*claims_[i]).title));
          topic = claims_[i]->topic();
        }
        html += claim_html(i);
      }
      html += "</section></section>";
    }
    return html;
  }

  std::string errata() const {
    std::string html;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      if (!claims_[i]->is_erratum()) continue;
      const std::string& related = claims_[i]->related;
      const std::string repair = related.empty()
                                     ? ""
                                     : fmt::format("<h5>Repaired: <a href=\"#{0}\">{0}</a></h5>{1}",
                                                   related, statement_html(catalogue_.at(related)));
      html += article(
          i, fmt::format(
                 "<div class=three><div><h5>As "
                 "written</h5>{}</div><div><h5>Counterexample</h5>{}</div><div>{}</div></div>{}",
                 statement_html(*claims_[i]),
                 results_[i].counterexample ? instance_html(i) : "<p>None was found.</p>", repair,
                 pictures_[i] + facts(i)));
    }
    if (html.empty()) return html;
    return "<section class=group id=errata><h2>Errata</h2><p>These are false as written in the "
           "source text. That text is a machine transcription, so a slip may be the "
           "transcription's and no author's.</p>" +
           html + "</section>";
  }

  static std::string notes() {
    std::string html;
    for (const properties::Note& note : Catalogue::notes()) {
      html += "<section><h2>" + html_escaped(note.heading) + "</h2><ul>";
      for (const std::string& point : note.points) html += "<li>" + html_prose(point) + "</li>";
      html += "</ul></section>";
    }
    return html +
           "<section><h2>Reading the plots</h2><p>Each run is scaled so that its own bound falls "
           "on the one drawn, which is that of one instance. "
           "The spread is over the runs whose measure double can still tell from 0. The exact "
           "worst case is over every function of the class, in every dimension.</p></section>";
  }

  const Catalogue& catalogue_ = Catalogue::registered();
  Claims claims_;
  Results results_;
  const properties::Settings& settings_;
  std::vector<Standing> standings_;
  std::vector<std::string> plots_;
  std::vector<std::string> pictures_;
  std::string experiments_;
  std::string left_out_;
};

}  // namespace

std::string html_report(const ReportInput& input, const Terminal& terminal) {
  // The page is for other machines, so its commands do not say where this program lies.
  std::string called_as = program_name();
  set_program_name(std::filesystem::path(called_as).filename());
  const std::string body = Report(input, terminal).body();
  set_program_name(std::move(called_as));
  return fmt::format(
      "<!doctype html>\n<html lang=en><head><meta charset=utf-8><meta name=viewport "
      "content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; script-src "
      "'unsafe-inline'; style-src 'unsafe-inline'; font-src data:; img-src data:\">\n"
      "<title>optcheck: the claims of the course</title><link rel=icon "
      "href=\"data:,\">\n{}</head><body>{}</body></html>\n",
      input.head.html, body);
}

}  // namespace optcheck::cli::detail
