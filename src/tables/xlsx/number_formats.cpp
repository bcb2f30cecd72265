#include "tables/xlsx/number_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "tables/limits.hpp"
#include "tables/numbers.hpp"
#include "tables/text.hpp"
#include "tables/xlsx/xml.hpp"

namespace yardplan::xlsx {
namespace {

constexpr double days_to_year_10000 = 2'957'000;
constexpr std::size_t most_styles = 1'000'000;

/// ECMA-376, part 1, 18.8.30.
NumberFormat built_in(std::int64_t id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  const bool time = within(18, 22) || within(32, 35) || within(45, 47);
  return {.shows_date = within(14, 17) || id == 22 || (!time && (within(27, 36) || within(50, 58))),
          .shows_time = time};
}

/// The first section of a format code, without its literal text, colours and locale.
std::string placeholders_of(std::string_view code) {
  std::string found;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      if (c == '[' && is_among(code.substr(at + 1, end - at - 1), "h|hh|m|mm|s|ss")) found += 'h';
      at = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else {
      found += c;
    }
  }
  return found;
}

NumberFormat of_code(std::string_view code) {
  const std::string signs = placeholders_of(lowered(code));
  const auto has = [&](const char* any) { return signs.find_first_of(any) != std::string::npos; };
  for (const char* unit : {" m", " ft", " s", " min", " h"}) {
    const std::string bare(trim(unit));
    const bool ends_with_unit = code.ends_with('"' + bare + '"') || code.ends_with("\" " + bare + '"');
    if (ends_with_unit && !has("ydhs")) return {.unit = unit};
  }
  if (signs.find_first_not_of('0') == std::string::npos) {
    return {.least_digits = static_cast<std::uint8_t>(std::min<std::size_t>(signs.size(), 30))};
  }
  if (has("#") || signs.starts_with('0') || signs.starts_with("general") || signs == "standard") return {};
  return {.shows_date = has("yd") || (has("m") && !has("hs")), .shows_time = has("hs")};
}

std::string text_of_days(double days, NumberFormat format, Time epoch) {
  const Duration since{std::llround(days * 86'400)};
  // No yard plans for 1900, so a small number is a time of day or a duration, however it is shown.
  if (since <= (format.shows_date ? std::chrono::days{61} : limits::duration)) {
    return fmt::format("{:02}:{:02}:{:02}", since.count() / 3600, since.count() / 60 % 60, since.count() % 60);
  }
  const std::string text = format_time(epoch + since);
  return format.shows_time || !text.ends_with("T00:00:00") ? text : text.substr(0, 10);
}

}  // namespace

std::vector<NumberFormat> read_number_formats(Archive& archive, std::string_view part) {
  std::map<std::int64_t, NumberFormat> custom;
  std::vector<NumberFormat> formats;
  Allowance styles(most_styles, "styles");
  std::string list;
  const auto open = [&](std::string_view name, Attributes attributes) {
    const std::int64_t id = parse_integer(attributes["numFmtId"]).value_or(0);
    if (name == "numFmts" || name == "cellXfs") list = name;
    if (name == "numFmt" && list == "numFmts") {
      styles.spend(1);
      custom[id] = of_code(attributes["formatCode"]);
    } else if (name == "xf" && list == "cellXfs") {
      styles.spend(1);
      formats.push_back(custom.contains(id) ? custom[id] : built_in(id));
    }
  };
  read_xml(archive, part, {open, [&](std::string_view name, std::string_view) {
                             if (name == list) list.clear();
                           }});
  return formats;
}

std::string text_of_number(std::string_view stored, NumberFormat format, Time epoch) {
  double value = 0;
  const char* const end = std::to_address(stored.end());
  const auto [stop, error] = std::from_chars(std::to_address(stored.begin()), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::string(stored);
  if ((format.shows_date || format.shows_time) && value >= 0 && value < days_to_year_10000) {
    return text_of_days(value, format, epoch);
  }
  if (*format.unit != '\0') return fmt::format("{:.15g}{}", value, format.unit);
  if (std::ranges::all_of(stored, is_digit)) return fmt::format("{:0>{}}", stored, format.least_digits);
  if (value == std::round(value) && std::abs(value) < 1e18) {
    return fmt::format("{:0{}}", static_cast<std::int64_t>(value), format.least_digits);
  }
  return fmt::format("{:.15g}", value);  // The digits that a spreadsheet shows; those after them are noise.
}

}  // namespace yardplan::xlsx
