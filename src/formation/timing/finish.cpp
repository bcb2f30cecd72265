#include "formation/timing/finish.hpp"

#include <algorithm>
#include <ranges>

#include "formation/timing/draft.hpp"

namespace yardplan::formation {
namespace {

constexpr int most_passes = 4;
constexpr int most_times_tried = 24;

Plan without_idle_pullbacks(const Draft& draft) {
  Plan plan = draft.plan();
  plan.pullbacks.clear();
  for (int pullback = 0; pullback < count(draft.mixing().pullbacks()); ++pullback) {
    if (draft.mixing().is_made(pullback)) plan.pullbacks.push_back(draft.mixing().pullbacks()[pullback]);
  }
  return plan;
}

/// The times at which the job could start without waiting for nothing, in order.
std::vector<Time> earlier_times(const Draft& draft, int place) {
  const Scenario& scenario = draft.scenario();
  const HumpJob job = draft.hump()[place];
  Time earliest = scenario.hump_free;
  std::vector<Time> times;
  if (job.train != none) {
    earliest = std::max(earliest, draft.inbound(job.train).arrival + scenario.inspection_time);
    for (const int group : draft.groups_of(job.train))
      times.push_back(draft.outbound(scenario.groups[group].outbound).free);
  } else {
    for (int train = 0; train < count(scenario.outbound); ++train) {
      if (draft.outbound(train).built.first_landing == job.start) times.push_back(draft.outbound(train).free);
    }
  }
  times.push_back(earliest);
  for (int before = std::max(0, place - most_times_tried); before < place; ++before) {
    const HumpJob& other = draft.hump()[before];
    times.push_back(other.start + draft.duration(other.train));
    if (times.back() == other.start) times.push_back(other.start + Duration{1});
  }
  std::erase_if(times, [&](Time time) { return time < earliest || time <= before_first_event || time >= job.start; });
  std::ranges::sort(times);
  return times;
}

bool is_free(const Draft& draft, int place, Time time) {
  const Time end = time + draft.duration(draft.hump()[place].train);
  for (int before = place - 1; before >= 0; --before) {
    const HumpJob& other = draft.hump()[before];
    if (other.start + draft.duration(other.train) <= time) break;
    if (other.start < end) return false;
  }
  return true;
}

bool move_earlier(Draft& draft, int place) {
  const HumpJob job = draft.hump()[place];
  if (job.train == none && draft.scenario().pullbacks) return false;
  const Score before = draft.score();
  for (const Time time : earlier_times(draft, place)) {
    if (!is_free(draft, place, time)) continue;
    if (job.train == none) draft.remove_pullback(job.start);
    const bool moved = job.train == none ? draft.add_pullback(time, time) : draft.move_roll_in(job.train, time, time);
    if (moved && draft.settle() && draft.score().rank() <= before.rank()) {
      draft.keep();
      return true;
    }
    draft.undo();
  }
  return false;
}

}  // namespace

Plan compacted(const Scenario& scenario, const Plan& plan, const Plan* earlier, const Run& run) {
  Draft draft(scenario, without_idle_pullbacks(Draft(scenario, plan, earlier)), earlier);
  bool moved = true;
  for (int pass = 0; pass < most_passes && moved; ++pass) {
    moved = false;
    for (int place = 0; place < count(draft.hump()) && !run.must_stop(); ++place) {
      moved = move_earlier(draft, place) || moved;
    }
  }
  return without_idle_pullbacks(draft);
}

Plan with_late_roll_outs(const Scenario& scenario, const Plan& plan, const Plan* earlier) {
  const Draft draft(scenario, plan, earlier);
  Plan late = draft.plan();
  const std::vector<int> order = roll_out_order(scenario, late);
  for (const int train : std::views::reverse(order)) {
    if (scenario.outbound[train].roll_out) continue;
    PlannedOutbound& planned = late.outbound[train];
    Time latest = planned.departure - scenario.departure_prep;
    if (const int next = draft.lanes(Role::formation).after(train); next != none) {
      latest = std::min({latest, draft.outbound(next).built.first_landing,
                         late.outbound[next].roll_out - std::max(scenario.rollout_setup, Duration{1})});
    }
    if (const Closure* closure = scenario.tracks[planned.track].closure_during(planned.roll_out, latest)) {
      latest = closure->from;
    }
    if (earlier != nullptr && earlier->outbound[train].roll_out >= planned.roll_out) {
      latest = std::min(latest, earlier->outbound[train].roll_out);
    }
    planned.roll_out = std::max(planned.roll_out, latest);
  }
  return late;
}

}  // namespace yardplan::formation
