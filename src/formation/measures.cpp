#include "formation/measures.hpp"

#include <algorithm>

namespace yardplan::formation {
namespace {

struct UsefulPullbacks {
  int pullbacks = 0;
  std::int64_t extra_roll_ins = 0;
};

/// Those that bring a car to its train. Leaving out the others changes no car's way.
UsefulPullbacks useful_pullbacks(const Scenario& scenario, const Plan& plan, const Replay& replayed) {
  std::vector<std::int64_t> cars(plan.pullbacks.size(), 0);
  std::vector<bool> useful(plan.pullbacks.size(), false);
  for (const Passage& passage : replayed.passages) {
    if (passage.pullback == none) continue;
    cars[passage.pullback] += scenario.groups[passage.group].cars;
    if (!passage.to_mixing) useful[passage.pullback] = true;
  }
  UsefulPullbacks total;
  for (int pullback = 0; pullback < count(cars); ++pullback) {
    if (!useful[pullback]) continue;
    ++total.pullbacks;
    total.extra_roll_ins += cars[pullback];
  }
  return total;
}

/// What block sorting costs if every train has a track to itself.
std::int64_t unavoidable_roll_ins(const Scenario& scenario, Plan plan) {
  for (PlannedOutbound& train : plan.outbound) train.track = none;
  return extra_roll_ins(scenario, replay(scenario, plan));
}

/// A train counts from the roll-in of its first car to its roll-out.
int peak_concurrent_trains(const Scenario& scenario, const Plan& plan) {
  std::vector<std::pair<Time, int>> changes;
  for (int train = 0; train < count(plan.outbound); ++train) {
    changes.emplace_back(std::min(plan.outbound[train].roll_out, first_roll_in(scenario, plan, train)), 1);
    changes.emplace_back(plan.outbound[train].roll_out, -1);
  }
  std::ranges::sort(changes);
  int present = 0;
  int peak = 0;
  for (const auto& [time, change] : changes) peak = std::max(peak, present += change);
  return peak;
}

Duration total_delay(const Scenario& scenario, const Plan& plan) {
  Duration delay{};
  for (int train = 0; train < count(plan.inbound); ++train) {
    delay += plan.inbound[train].arrival - scenario.inbound[train].arrival;
  }
  for (int train = 0; train < count(plan.outbound); ++train) {
    delay += plan.outbound[train].departure - scenario.outbound[train].departure;
  }
  return delay;
}

template <class Number>
Measure measure(const char* name, const char* label, Number value) {
  return {name, label, static_cast<double>(value)};
}

}  // namespace

std::int64_t extra_roll_ins(const Scenario& scenario, const Replay& replayed) {
  std::int64_t total = 0;
  for (const Passage& passage : replayed.passages) {
    if (passage.pullback != none) total += scenario.groups[passage.group].cars;
  }
  return total;
}

std::vector<Measure> measures(const Scenario& scenario, const Plan& plan, const Replay& replayed) {
  std::int64_t cars = 0;
  for (const Group& group : scenario.groups) cars += group.cars;
  Length peak_mixing;
  for (const MixingLevel& level : replayed.mixing) peak_mixing = std::max(peak_mixing, level.length);
  const UsefulPullbacks useful = useful_pullbacks(scenario, plan, replayed);
  return {
      measure("extra_roll_ins_if_idle_skipped", "extra roll-ins if idle pull-backs are skipped", useful.extra_roll_ins),
      measure("unavoidable_roll_ins", "extra roll-ins that block sorting alone needs",
              unavoidable_roll_ins(scenario, plan)),
      measure("pullbacks", "pull-backs", count(plan.pullbacks)),
      measure("useful_pullbacks", "pull-backs that bring a car to its train", useful.pullbacks),
      measure("peak_concurrent_trains", "most trains in the bowl at once", peak_concurrent_trains(scenario, plan)),
      measure("formation_tracks", "formation tracks", count(scenario.tracks_of(Role::formation))),
      measure("peak_mixing_m", "most mixing in use (m)", peak_mixing.metres()),
      measure("mixing_capacity_m", "mixing room (m)", scenario.mixing_room().metres()),
      measure("outbound_trains", "outbound trains", count(plan.outbound)),
      measure("cars", "cars", cars),
      measure("delay_s", "total delay (s)", total_delay(scenario, plan).count()),
  };
}

}  // namespace yardplan::formation
