#include "formation/search/finish.hpp"

#include <algorithm>
#include <ranges>

#include "formation/search/draft.hpp"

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
  const std::vector<Hold>& jobs = draft.hump().holds();
  const Hold job = jobs[place];
  Time earliest = scenario.hump_free;
  std::vector<Time> times;
  if (job.train != none) {
    earliest = std::max(earliest, draft.inbound(job.train).arrival + scenario.inspection_time);
    for (const int group : draft.groups_of(job.train))
      times.push_back(draft.outbound(scenario.groups[group].booking.outbound).free);
  } else {
    for (int train = 0; train < count(scenario.outbound); ++train) {
      if (draft.outbound(train).built.first_landing == job.from) times.push_back(draft.outbound(train).free);
    }
  }
  times.push_back(earliest);
  for (int before = std::max(0, place - most_times_tried); before < place; ++before) {
    times.push_back(jobs[before].until);
    if (jobs[before].until == jobs[before].from) times.push_back(jobs[before].from + Duration{1});
  }
  std::erase_if(times, [&](Time time) { return time < earliest || time <= before_first_event || time >= job.from; });
  std::ranges::sort(times);
  return times;
}

bool move_earlier(Draft& draft, int place) {
  const Hold job = draft.hump().holds()[place];
  if (job.train == none && draft.scenario().pullbacks) return false;
  const Score before = draft.score();
  for (const Time time : earlier_times(draft, place)) {
    if (job.train == none) {
      draft.remove_pullback(job.from);
    } else if (!draft.lift_roll_in(job.train)) {
      return false;
    }
    const bool moved = draft.hump().first_free(time, job.until - job.from) == time &&
                       (job.train == none ? draft.add_pullback(time, time) : draft.put_roll_in(job.train, time, time));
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
    for (int place = 0; place < count(draft.hump().holds()) && !run.must_stop(); ++place) {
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
    if (const Closure* closure = scenario.tracks[planned.track].calendar.closure_during(planned.roll_out, latest)) {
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
