#include "cli/latex/document.hpp"

#include <fmt/format.h>

#include "cli/latex/text.hpp"

namespace optcheck::cli::detail::latex {

namespace {

using Kind = Entry::Kind;

/// Formulas within a paragraph are too long for its lines to be of one length.
std::string environment(std::string_view name, std::string_view option, const std::string& body) {
  return fmt::format("\\begin{{{0}}}{1}\\raggedright\n{2}\\end{{{0}}}\n\n", name,
                     option.empty() ? "" : fmt::format("[{{{}}}]", option), body);
}

std::string in_article(const Entry& entry) {
  std::string parts;
  for (const auto& [heading, body] : entry.parts) {
    if (!parts.empty()) parts += "\n\\medskip\n";
    if (!heading.empty()) parts += "\\textbf{" + heading + ".}\n";
    parts += body;
  }
  if (entry.kind == Kind::section)
    return fmt::format("\\section*{{\\raggedright {}}}\n{}", entry.title,
                       environment("flushleft", "", entry.statement + parts));
  return environment(entry.kind == Kind::theorem ? "theorem" : "claim",
                     entry.title + (entry.kind == Kind::refuted ? "; false" : ""),
                     entry.statement) +
         (entry.kind == Kind::claim
              ? environment("flushleft", "", parts)
              : environment("proof", entry.kind == Kind::refuted ? "Counterexample" : "", parts));
}

std::string frame(const std::string& title, const std::string& body) {
  return fmt::format(
      "\\begin{{frame}}[t,allowframebreaks]\n\\frametitle{{{}}}\n\\small\\abovedisplayskip=3pt "
      "\\belowdisplayskip=3pt\n{}\\end{{frame}}\n\n",
      title, body);
}

std::string on_slides(const Entry& entry) {
  const char* const label = entry.kind == Kind::theorem   ? "Theorem: "
                            : entry.kind == Kind::refuted ? "False: "
                            : entry.kind == Kind::claim   ? "Claim: "
                                                          : "";
  if (entry.kind == Kind::claim || entry.kind == Kind::section) {
    std::string body = entry.statement;
    for (const Part& part : entry.parts)
      body += "\n\\medskip\n" + (part.heading.empty() ? "" : part.heading + ".\n") + part.body;
    return frame(label + entry.title, body);
  }
  std::string slides = frame(label + entry.title, entry.statement);
  const std::string argument = entry.kind == Kind::theorem ? "Proof" : "Counterexample";
  for (const auto& [heading, body] : entry.parts)
    slides += frame(heading.empty() ? argument : fmt::format("{}. {}", argument, heading), body);
  return slides;
}

constexpr std::string_view slides_class = R"(\documentclass[aspectratio=169]{beamer}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{frametitle continuation}[from second]
)";

constexpr std::string_view environments =
    R"(\ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi
\ifdefined\claim\else\newtheorem{claim}{Claim}\fi

)";

}  // namespace

std::string document(std::span<const Entry> entries, bool as_slides) {
  const bool is_article = !as_slides;
  std::string body(is_article ? environments : "");
  for (const Entry& entry : entries) body += is_article ? in_article(entry) : on_slides(entry);
  return fmt::format(
      "% Written by optcheck {}, for pdflatex.\n{}{}\\usepackage{{amsmath,amssymb,amsthm}}\n"
      "\\begin{{document}}\n\n{}\\end{{document}}\n",
      OPTCHECK_VERSION, is_article ? "\\documentclass{article}\n" : slides_class,
      has_cyrillic(body) ? "\\usepackage[T2A]{fontenc}\n" : "", body);
}

}  // namespace optcheck::cli::detail::latex
