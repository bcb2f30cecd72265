// Pull-backs, which take the mixed cars over the hump again.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/units.hpp"

namespace yardplan::formation {

/// One pull-back. It takes all the mixing tracks at once.
struct Pull {
  Time start;

  friend auto operator<=>(const Pull&, const Pull&) = default;
};

/// Always sorted.
using Pulls = std::vector<Pull>;

/// How many start before that time.
[[nodiscard]] inline int pulls_before(std::span<const Pull> pulls, Time time) {
  return static_cast<int>(std::ranges::lower_bound(pulls, time, {}, &Pull::start) - pulls.begin());
}

/// How many start at that time or before it.
[[nodiscard]] inline int pulls_by(std::span<const Pull> pulls, Time time) {
  return static_cast<int>(std::ranges::upper_bound(pulls, time, {}, &Pull::start) - pulls.begin());
}

[[nodiscard]] inline bool has_pull_at(std::span<const Pull> pulls, Time time) {
  return std::ranges::binary_search(pulls, time, {}, &Pull::start);
}

[[nodiscard]] inline std::vector<Time> starts_of(std::span<const Pull> pulls) {
  std::vector<Time> starts(pulls.size());
  std::ranges::transform(pulls, starts.begin(), &Pull::start);
  return starts;
}

}  // namespace yardplan::formation
