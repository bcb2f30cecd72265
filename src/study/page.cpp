#include "study/page.hpp"

#include <fmt/format.h>

#include <charconv>

#include "core/units.hpp"
#include "tables/numbers.hpp"
#include "tables/vocabulary.hpp"

namespace yardplan::study {
namespace {

constexpr std::size_t most_rows_shown = 500;

constexpr std::string_view style = R"(
body { margin: 0; padding: 12px 20px; background: #f3f5f7; color: #1c2733; font: 14px/1.4 system-ui, sans-serif; }
h1 { font-size: 21px; overflow-wrap: anywhere; }
h2, figcaption { font-size: 15px; font-weight: 600; }
figcaption::first-letter { text-transform: uppercase; }
section, figure { margin: 0 0 12px; padding: 10px 14px; background: white; border: 1px solid #d9dfe5; border-radius: 6px; }
section { overflow-x: auto; }
#answer p { margin: 3px 0; }
#answer p:first-child { font-size: 17px; font-weight: 600; }
#charts { display: grid; gap: 0 12px; grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); }
figure { break-inside: avoid; }
figure p { margin: 0; }
figure span { margin-right: 14px; white-space: nowrap; }
svg { display: block; margin-top: 6px; }
svg.key { display: inline; width: 30px; margin: 0 4px 0 0; }
text { fill: #5b6876; font-size: 13px; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 2px 9px; border-bottom: 1px solid #d9dfe5; text-align: left; }
)";

std::string rounded(std::string_view number) {
  double value = 0;
  std::from_chars(number.data(), number.data() + number.size(), value);
  return format_number(value);
}

std::string to_html(const Table& table) {
  std::string out =
      fmt::format("<section><h2>{}.csv{}</h2><table><tr>", table.name(),
                  table.row_count() > most_rows_shown ? fmt::format(": the first {} rows", most_rows_shown) : "");
  for (const std::string& column : table.columns()) out += fmt::format("<th>{}</th>", escaped(column));
  for (std::size_t row = 0; row < std::min(table.row_count(), most_rows_shown); ++row) {
    out += "</tr>\n<tr>";
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      const std::string cell(table.cell(row, column));
      const bool is_figure =
          !holds_ids(table.columns()[column]) && is_decimal(cell) && cell.find('.') != std::string::npos;
      out += fmt::format("<td>{}</td>", is_figure ? rounded(cell) : escaped(cell));
    }
  }
  return out += "</tr></table></section>\n";
}

}  // namespace

std::string to_page(const std::string& title, const Study& study, const std::vector<Chart>& charts) {
  std::string page = fmt::format(R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}: study</title><style>{1}</style></head>
<body><h1>{0}: study</h1><section id="answer">)",
                                 escaped(title), style);
  for (const std::string& line : study.answer) page += fmt::format("<p>{}</p>\n", escaped(line));
  page += R"(</section><div id="charts">)";
  for (const Chart& chart : charts) page += to_html(chart);
  page += "</div>";
  for (const Table& table : study.tables.all()) page += to_html(table);
  return page += "</body></html>\n";
}

}  // namespace yardplan::study
