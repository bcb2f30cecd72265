#include "tables/values.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <ranges>
#include <utility>

namespace yardplan {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_space(char c) { return c == ' ' || c == '\t'; }

/// The size of the well-formed character of two to four bytes that starts the text, or 0.
std::size_t multibyte_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > text.size()) return 0;
  std::uint32_t code = lead & (0x7FU >> size);
  for (const char c : text.substr(1, size - 1)) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) != 0x80) return 0;
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least.at(size) || code > 0x10FFFF || surrogate ? 0 : size;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::size_t valid_utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && text[at] != '\0') {
    const std::size_t size = static_cast<unsigned char>(text[at]) < 0x80 ? 1 : multibyte_size(text.substr(at));
    if (size == 0) break;
    at += size;
  }
  return at;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const char* const end = std::to_address(text.end());
  const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::optional<std::int64_t> parse_scaled(std::string_view text, std::int64_t scale) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const std::string_view whole = text.substr(0, text.find('.'));
  const std::string_view decimals = text.substr(std::min(text.size(), whole.size() + 1));
  if ((whole.empty() && decimals.empty()) || whole.size() > 12) return std::nullopt;
  if (!std::ranges::all_of(whole, is_digit) || !std::ranges::all_of(decimals, is_digit)) return std::nullopt;

  std::int64_t carry = 0;  // Long multiplication from the last digit keeps any number of decimals exact.
  for (const char digit : std::views::reverse(decimals)) carry = ((digit - '0') * scale + carry) / 10;
  const std::int64_t value = parse_integer(whole).value_or(0) * scale + carry;
  return negative ? -value : value;
}

std::optional<Time> parse_time(std::string_view text) {
  constexpr std::string_view pattern = "0000-00-00T00:00:00";
  if (text.size() != pattern.size() && text.size() != pattern.size() - 3) return std::nullopt;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool matches = pattern[at] == '0' ? is_digit(text[at]) : text[at] == pattern[at];
    if (!matches && (pattern[at] != 'T' || text[at] != ' ')) return std::nullopt;
  }
  const auto pair = [&](std::size_t at) { return at < text.size() ? (text[at] - '0') * 10 + (text[at + 1] - '0') : 0; };
  const auto date = std::chrono::year{pair(0) * 100 + pair(2)} / pair(5) / pair(8);
  if (!date.ok() || pair(11) > 23 || pair(14) > 59 || pair(17) > 59) return std::nullopt;
  return std::chrono::local_days{date} + Duration{pair(11) * 3600 + pair(14) * 60 + pair(17)};
}

std::optional<Duration> parse_time_of_day(std::string_view text) {
  const auto time = parse_time((text.find(':') == 1 ? "1970-01-01T0" : "1970-01-01T") + std::string(text));
  if (!time) return std::nullopt;
  return time->time_since_epoch();
}

std::optional<std::chrono::milliseconds> parse_duration(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::int64_t>, 5> units{
      {{"ms", 1}, {"s", 1'000}, {"min", 60'000}, {"h", 3'600'000}, {"d", 86'400'000}}};
  constexpr std::int64_t million = 1'000'000;
  for (const auto& [unit, milliseconds] : units) {
    if (!text.ends_with(unit)) continue;
    const auto millionths = parse_scaled(trim(text.substr(0, text.size() - unit.size())), million);
    if (!millionths || *millionths < 0 || *millionths / million > 1'000'000'000) return std::nullopt;
    return std::chrono::milliseconds{*millionths / million * milliseconds +
                                     *millionths % million * milliseconds / million};
  }
  return std::nullopt;
}

}  // namespace yardplan
