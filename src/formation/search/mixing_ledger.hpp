// The pull-backs of a draft, and the cars that each finds in mixing.
#pragma once

#include <span>
#include <vector>

#include "formation/model/plan.hpp"
#include "formation/search/score.hpp"

namespace yardplan::formation {

/// A group is mixed after `from`, and up to the pull-back at `until`. It is not mixed at all if the two are equal.
struct Wait {
  Time from;
  Time until;

  [[nodiscard]] bool covers(Time time) const { return from < time && time <= until; }
  friend bool operator==(const Wait&, const Wait&) = default;
};

/// Where the scenario leaves the pull-backs open, one that brings no car to its train counts as not made: leaving it
/// out changes no car's way. Every change is added to the score that is passed in.
class MixingLedger {
 public:
  /// `earlier` is the plan to count changes from, or null.
  MixingLedger(const Scenario& scenario, const Plan* earlier);

  [[nodiscard]] const Pulls& pullbacks() const { return pulls_; }
  [[nodiscard]] bool is_made(int pullback) const { return all_are_made_ || loads_[pullback].landings > 0; }
  [[nodiscard]] Wait wait(int group) const { return waits_[group]; }

  void set_wait(int group, Wait wait, Score& score);
  /// `trains` must hold all that have cars in mixing at that time.
  void add_pullback(Time time, std::span<const int> trains, Score& score);
  void remove_pullback(Time time, Score& score);

 private:
  struct Load {
    Length room;
    Length mixed;
    std::int64_t cars = 0;
    int landings = 0;
    bool is_new = false;

    void add(const Group& group, bool lands, int sign);
  };

  void count_in(const Load& load, bool is_made, int sign, Score& score) const;
  void book(int index, int sign, Score& score);

  const Scenario* scenario_;
  const Plan* earlier_;
  bool all_are_made_;
  std::vector<Wait> waits_;
  Pulls pulls_;
  std::vector<Load> loads_;
  std::vector<std::pair<Time, Load>> reopenings_;
};

}  // namespace yardplan::formation
