#include "cli/report/markup.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/embedded.hpp"
#include "cli/output/plain_math.hpp"
#include "cli/output/terminal.hpp"
#include "properties/data/instance.hpp"
#include "properties/io/json_text.hpp"
#include "properties/io/text_file.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli::detail {

namespace {

using properties::Json;
using properties::detail::replaced;

/// The first of the names that exists in the folder of JavaScript packages.
std::string package_file(std::initializer_list<std::string> names) {
  const char* const chosen = std::getenv("OPTCHECK_JAVASCRIPT");
  const std::filesystem::path folder = chosen != nullptr ? chosen : "/usr/share/javascript";
  for (const std::string& name : names) {
    if (std::filesystem::exists(folder / name))
      return properties::detail::read_bytes(folder / name, 1 << 22);
  }
  throw properties::InputError(fmt::format("there is no {}", (folder / *names.begin()).string()));
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned bits = 0;
    for (std::size_t j = i; j < i + 3; ++j)
      bits = bits << 8 | (j < bytes.size() ? static_cast<unsigned char>(bytes[j]) : 0);
    for (std::size_t j = 0; j < 4; ++j)
      text += i + j <= bytes.size() ? alphabet[bits >> (18 - 6 * j) & 63] : '=';
  }
  return text;
}

/// Each font's list of sources becomes its WOFF2 file itself.
std::string katex_styles() {
  std::string css = package_file({"katex/katex.min.css"});
  constexpr std::string_view opening = "src:url(fonts/";
  for (std::size_t at = 0; (at = css.find(opening, at)) != std::string::npos;) {
    const std::size_t name = at + opening.size();
    const std::string font =
        package_file({"katex/fonts/" + css.substr(name, css.find(')', name) - name)});
    css.replace(at, css.find_first_of(";}", at) - at,
                "src:url(data:font/woff2;base64," + base64(font) + ')');
  }
  return css;
}

/// Each major version names its bundle differently, and Debian links some names to others.
std::string chart_js() {
  std::string code = package_file({"chart.js/chart.umd.min.js", "chart.js/chart.umd.js",
                                   "chart.js/chart.min.js", "chart.js/Chart.min.js"});
  if (code.find("getChart") == std::string::npos)  // New in version 3.
    throw properties::InputError("the one that is installed is older");
  return code;
}

std::string script(std::string_view code) {
  return "<script>" + replaced(replaced(code, "</script", "<\\/script"), "sourceMappingURL", "") +
         "</script>\n";
}

}  // namespace

std::string html_escaped(std::string_view text) {
  std::string escaped = properties::detail::valid_utf8(printable(text));
  for (const auto& [plain, entity] :
       {std::pair("&", "&amp;"), std::pair("<", "&lt;"), std::pair(">", "&gt;"),
        std::pair("\"", "&quot;"), std::pair("'", "&#39;")}) {
    escaped = replaced(escaped, plain, entity);
  }
  return escaped;
}

std::string html_prose(std::string_view text) {
  std::string html;
  split_formulas(text, [&](std::string_view piece, bool is_formula) {
    html +=
        is_formula ? "<span class=math>" + html_escaped(piece) + "</span>" : html_escaped(piece);
  });
  return html;
}

std::string html_plots(const std::vector<Plot>& plots) {
  std::string html;
  for (const Plot& plot : plots) {
    Json all = Json::array();
    for (const Series& series : plot.series) {
      std::string points;
      for (const auto& [x, y] : series.points) points += fmt::format("{:.4g} {:.4g} ", x, y);
      if (!points.empty())
        all.push_back({{"label", series.label}, {"style", series.style}, {"points", points}});
    }
    const Json data{{"title", plot.title},   {"x", plot.x_label},     {"y", plot.y_label},
                    {"logX", plot.is_log_x}, {"logY", plot.is_log_y}, {"lowest", plot.lowest},
                    {"series", all}};
    html += fmt::format(
        "<div class=plot><canvas role=img aria-label=\"A plot against {}\" "
        "data-plot=\"{}\"></canvas></div>",
        html_escaped(plot.x_label), html_escaped(properties::detail::dump(data)));
  }
  return html.empty() ? html : "<div class=plots>" + html + "</div>";
}

std::string html_figure(const Figure& figure) {
  return fmt::format("<figure><h3>{}</h3><figcaption>{}</figcaption>{}</figure>\n",
                     html_escaped(figure.heading), html_prose(figure.caption),
                     html_plots(figure.plots));
}

Head html_head() {
  Head head;
  try {
    head.html =
        "<style>" + katex_styles() + "</style>\n" + script(package_file({"katex/katex.min.js"}));
  } catch (const properties::InputError& error) {
    head.left_out.push_back(
        fmt::format("typeset formulas, which need libjs-katex: {}", error.what()));
  }
  try {
    head.html += script(chart_js());
    head.has_plots = true;
  } catch (const properties::InputError& error) {
    head.left_out.push_back(
        fmt::format("the plots, which need libjs-chart.js 3 or later: {}", error.what()));
  }
  head.html += fmt::format("<style>{}</style>\n", asset("report.css")) + script(asset("report.js"));
  return head;
}

}  // namespace optcheck::cli::detail
