// Carries a plan out, car by car. It judges nothing, and shares no code with the methods.
#pragma once

#include <vector>

#include "formation/plan.hpp"

namespace yardplan::formation {

/// A group rolls over the hump.
struct Passage {
  Time time;
  int group;
  int pullback;  ///< `none` for its roll-in.
  bool to_mixing;
};

struct MixingLevel {
  Time time;
  Length length;
};

struct Replay {
  std::vector<Passage> passages;  ///< In the order in which they happen.
  /// The length of the mixed cars after each roll-in that adds to them.
  std::vector<MixingLevel> mixing;
  /// For each outbound train, the one before it on its track, or `none`.
  std::vector<int> predecessor;
};

/// A train with no track is built as if it had one to itself. Cars that miss their train leave the replay at the
/// next pull-back, so that one fault does not drag others after it.
[[nodiscard]] Replay replay(const Scenario& scenario, const Plan& plan);

}  // namespace yardplan::formation
