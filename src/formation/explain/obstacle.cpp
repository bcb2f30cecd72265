#include "formation/explain/obstacle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

namespace yardplan::formation {
namespace {

bool is_real(Time time) { return time > before_first_event && time < end_of_time - Duration{std::int64_t{1} << 48}; }

std::string date_of(Time time) { return format_time(time).substr(0, 10); }

std::string clock_of(Time time) {
  const std::string text = format_time(time).substr(11);
  return text.ends_with(":00") ? text.substr(0, 5) : text;
}

}  // namespace

Conflict to_conflict(const Obstacle& obstacle) {
  constexpr std::array names{"formation-tracks", "mixing",     "arrival-tracks", "departure-tracks",
                             "track-length",     "pull-backs", "time",           "hump"};
  Conflict conflict{names.at(static_cast<std::size_t>(obstacle.shortage)), obstacle.inbound,
                    is_real(obstacle.from) ? format_time(obstacle.from) : "",
                    is_real(obstacle.until) ? format_time(obstacle.until) : "", obstacle.message};
  conflict.trains.insert(conflict.trains.end(), obstacle.outbound.begin(), obstacle.outbound.end());
  return conflict;
}

Scenario isolated(const Scenario& scenario, const Obstacle& obstacle) {
  const std::unordered_set<std::string_view> inbound(obstacle.inbound.begin(), obstacle.inbound.end());
  const std::unordered_set<std::string_view> outbound(obstacle.outbound.begin(), obstacle.outbound.end());
  std::vector<bool> keep;
  for (const Outbound& train : scenario.outbound) keep.push_back(outbound.contains(train.id));
  Scenario part = with_outbound(scenario, keep);
  for (Inbound& train : part.inbound)
    train.needs_arrival_track = train.needs_arrival_track && inbound.contains(train.id);
  return part;
}

std::string spoken(Time time) {
  return is_real(time) ? fmt::format("{} on {}", clock_of(time), date_of(time)) : "the start";
}

std::string between(Time from, Time until) {
  if (!is_real(until)) return "From " + spoken(from);
  if (from >= until) return "At " + spoken(until);
  const bool same_day = is_real(from) && date_of(from) == date_of(until);
  return fmt::format("Between {} and {}", same_day ? clock_of(from) : spoken(from), spoken(until));
}

}  // namespace yardplan::formation
