#include "tables/cell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "tables/values.hpp"

namespace yardplan {
namespace {

// Far above real use, and low enough that no sum over a scenario can overflow.
constexpr Length longest_length = metres(1'000'000);
constexpr std::chrono::days longest_duration{3'650};

}  // namespace

Cell::Cell(std::string_view text, Place place, Diagnostics& diagnostics)
    : text_(trim(text)), place_(place), diagnostics_(&diagnostics) {}

std::vector<Cell> Cell::parts(char separator) const {
  std::vector<Cell> found;
  for (std::size_t from = 0; from <= text_.size();) {
    const std::size_t until = std::min(text_.find(separator, from), text_.size());
    found.emplace_back(text_.substr(from, until - from), place_, *diagnostics_);
    from = until + 1;
  }
  return found;
}

void Cell::error(std::string message, std::string remedy) const {
  diagnostics_->error(
      {std::string(place_.file), place_.row, std::string(place_.column), std::move(message), std::move(remedy)});
}

void Cell::warn(std::string message, std::string remedy) const {
  diagnostics_->warn(
      {std::string(place_.file), place_.row, std::string(place_.column), std::move(message), std::move(remedy)});
}

std::nullopt_t Cell::is_not(std::string_view wanted, std::string remedy) const {
  if (!empty()) error(fmt::format("'{}' is not {}.", text_, wanted), std::move(remedy));
  return std::nullopt;
}

std::optional<Time> Cell::time() const {
  if (const auto time = parse_time(text_)) return time;
  return is_not("a date and time", "Write it like 2025-01-06T06:30:00.");
}

std::optional<Duration> Cell::duration() const {
  const auto exact = parse_duration(text_);
  if (!exact || *exact > longest_duration) {
    return is_not("a duration from 0 s to 3650 d", "Write a number and a unit, like 30 s, 20 min, 4 h or 2 d.");
  }
  return std::chrono::floor<Duration>(*exact);
}

std::optional<Length> Cell::length(std::int64_t units_per_number) const {
  const auto units = parse_scaled(text_, units_per_number);
  if (!units) return is_not("a length", "Write a number with a decimal point and no unit, like 43.5.");
  if (*units < 0) {
    error(fmt::format("The length {} is negative.", text_), "Write a length of 0 or more.");
    return std::nullopt;
  }
  if (Length{*units} > longest_length) return is_not("a length of at most 1000 km", "Check the column's unit.");
  return Length{*units};
}

std::optional<int> Cell::integer(int least, int most) const {
  const auto value = parse_integer(text_);
  if (value && *value >= least && *value <= most) return static_cast<int>(*value);
  if (empty()) return std::nullopt;
  return is_not("allowed here", fmt::format("Write a whole number from {} to {}.", least, most));
}

std::optional<double> Cell::number(double least, double most) const {
  if (const auto millionths = parse_scaled(text_, 1'000'000)) {
    const double value = static_cast<double>(*millionths) / 1e6;
    if (value >= least && value <= most) return value;
  }
  return is_not("allowed here", fmt::format("Write a number from {} to {}.", least, most));
}

std::optional<bool> Cell::yes_or_no() const {
  const std::array<std::string, 2> words{"no", "yes"};
  if (const auto index = one_of(words)) return *index == 1;
  return std::nullopt;
}

std::optional<int> Cell::one_of(std::span<const std::string> words) const {
  const auto found = std::ranges::find(words, text_);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  return is_not("known here", suggest(text_, words));
}

}  // namespace yardplan
