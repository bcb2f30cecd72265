#include "formation/search/choose_times.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formation/check/check.hpp"
#include "formation/exact/allocate_tracks.hpp"
#include "formation/model/stays.hpp"
#include "formation/papers/appendix_b.hpp"
#include "formation/proofs/plain_bound.hpp"
#include "formation/proofs/snapshot_bound.hpp"
#include "formation/rules/hump_list.hpp"
#include "formation/search/finish.hpp"
#include "formation/search/window_search.hpp"

namespace yardplan::formation {
namespace {

/// Of the time that is left; the rest is for the bound, and then for finishing the plan.
constexpr double share_for_search = 0.8;
/// Once the plan is optimal, the search goes on for this many sweeps without a gain, for fewer changes and pull-backs.
constexpr int sweeps_for_ties = 3;
constexpr unsigned rounds_per_allocation = 2;
/// A plan that is made from scratch has so many changes that a replan takes it only if it has nothing better by then.
constexpr int sweeps_before_fresh_plan = 5;
constexpr double least_seconds_for_bound = 2;

/// Raises the bound as far as time allows, and gives it as long as the plan took.
void strengthen_bound(const Scenario& scenario, const Scored& best, Attempt& attempt, Run& run) {
  if (attempt.bound.roll_ins >= best.score.merit.roll_ins) return;
  const Leeway leeway(scenario, total_delay(scenario, best.plan));
  const SortingBound sorting = sorting_bound(scenario, leeway);
  const Run limited = run.within(std::max(least_seconds_for_bound, run.seconds_used()));
  attempt.bound.roll_ins =
      std::max(attempt.bound.roll_ins, sorting.cost + snapshot_bound(scenario, leeway, sorting, best.plan, limited));
}

/// The earlier plan's times and tracks wherever they can be kept, and else those of the fresh one.
Plan close_to(const Plan& earlier, Plan fresh, const Scenario& scenario) {
  HumpList hump(scenario);
  for (const Pull pull : scenario.pullbacks ? Pulls() : earlier.pullbacks) hump.add(none, pull.start);
  // Those that can keep their times have the first pick.
  for (const bool is_displaced : {false, true}) {
    for (int index = 0; index < count(scenario.inbound); ++index) {
      const Inbound& train = scenario.inbound[index];
      const Time inspected = train.arrival + scenario.inspection_time;
      const Time was = earlier.inbound[index].roll_in;
      if (!train.roll_in && (was < inspected) == is_displaced) hump.add(index, std::max(was, inspected));
    }
  }
  hump.enter(fresh);
  for (int index = 0; index < count(scenario.outbound); ++index) {
    const Time was = earlier.outbound[index].roll_out;
    if (was != dawn_of_time && !scenario.outbound[index].roll_out) fresh.outbound[index].roll_out = was;
    const int track = earlier.outbound[index].track;
    if (track != none && scenario.tracks[track].role == Role::formation &&
        scenario.fits(scenario.outbound[index], track)) {
      fresh.outbound[index].track = track;
    }
  }
  for (const Role role : {Role::arrival, Role::departure}) {
    for (int train = 0; const Stay& stay : stays(scenario, earlier, role)) {
      if (std::ranges::count(tracks_for(scenario, stay, role), stay.track) > 0)
        track_in(fresh, role, train) = stay.track;
      ++train;
    }
  }
  return fresh;
}

class TimeSearch {
 public:
  TimeSearch(const Scenario& scenario, const Request& request, Run& run)
      : scenario_(&scenario),
        request_(&request),
        run_(&run),
        fresh_(appendix_b_first_pass(scenario, run)),
        search_(scenario, request.earlier == nullptr ? fresh_ : close_to(*request.earlier, fresh_, scenario),
                request.earlier, run.seed()),
        attempt_{.bound = {.delay = least_delay(scenario)}} {}

  Attempt run() && {
    reallocate();
    search(run_->within(share_for_search * run_->seconds_left()));
    if (best().score.valid() && request_->wants_bound) strengthen_bound(*scenario_, best(), attempt_, *run_);
    search(run_->within(share_for_search * run_->seconds_left()));
    if (!best().score.valid()) search_.offer(fresh_);
    compact();
    const Plan plan = with_late_roll_outs(*scenario_, best().plan, request_->earlier);
    if (best().score.valid()) {
      attempt_.plan = plan;
    } else {
      attempt_.bound.roll_ins = sorting_bound(*scenario_, Leeway(*scenario_, any_delay)).cost;
      attempt_.reasons.emplace_back("The search found no plan that keeps every rule; there may be one.");
      for (const Violation& broken : check(*scenario_, plan).violations) {
        if (count(attempt_.reasons) <= 3)
          attempt_.reasons.push_back(fmt::format("In the nearest, at {}: {}", broken.time, broken.message));
      }
    }
    return std::move(attempt_);
  }

 private:
  [[nodiscard]] const Scored& best() const { return search_.best(); }

  void compact() { search_.offer(compacted(*scenario_, best().plan, request_->earlier, *run_)); }

  /// The best tracks for the times that the search has come to.
  void reallocate() {
    if (run_->must_stop()) return;
    const Plan schedule = with_late_roll_outs(*scenario_, best().plan, request_->earlier);
    Run quiet = run_->within(run_->seconds_left() / 2);
    const Request request{.earlier = request_->earlier, .most_rounds = rounds_per_allocation};
    if (const auto plan = allocate_tracks(*scenario_, schedule, request, quiet).plan) search_.offer(*plan);
  }

  /// Brings the bound up to date with the plan's delay. Returns whether the plan is proven the best.
  bool judge() {
    const Score& score = best().score;
    if (!score.valid()) return false;
    const Duration delay = score.merit.delay;
    if (std::exchange(bounded_delay_, delay) != delay) {
      attempt_.bound.roll_ins = std::max(attempt_.bound.roll_ins, plain_bound(*scenario_, delay, *run_));
    }
    run_->report(objective_of(*scenario_, score.merit), objective_of(*scenario_, attempt_.bound));
    return score.merit == attempt_.bound;
  }

  void search(const Run& limited) {
    while (!is_done_) {
      const bool is_optimal = judge();
      const bool has_no_ties = best().score.changes == 0 &&
                               (request_->earlier != nullptr || best().score.pullbacks <= 1 || scenario_->pullbacks);
      is_done_ = search_.is_exhausted() || (request_->any_plan_will_do && best().score.valid()) ||
                 (is_optimal && (has_no_ties || idle_sweeps_ >= sweeps_for_ties));
      if (is_done_ || limited.must_stop()) return;
      const Score before = best().score;
      search_.sweep(limited);
      if (++sweeps_ == sweeps_before_fresh_plan) search_.offer(fresh_);
      if (best().score.rank() == before.rank()) {
        ++idle_sweeps_;
        continue;
      }
      idle_sweeps_ = 0;
      if (best().score.merit.delay > Duration{}) compact();
      if (scenario_->pullbacks) reallocate();
    }
  }

  const Scenario* scenario_;
  const Request* request_;
  Run* run_;
  Plan fresh_;
  WindowSearch search_;
  Attempt attempt_;
  Duration bounded_delay_{-1};
  int sweeps_ = 0;
  int idle_sweeps_ = 0;
  bool is_done_ = false;
};

Attempt follow_appendix_b(const Scenario& scenario, const Request& request, Run& run) {
  const Plan schedule = appendix_b_schedule(scenario, run);
  Run quiet = run.within(share_for_search * run.seconds_left());
  const std::vector<Violation> broken = check_times(scenario, schedule);
  Attempt allocated =
      broken.empty() ? allocate_tracks(scenario, schedule, request, quiet) : Attempt{.infeasible = true};
  Attempt attempt{.plan = std::move(allocated.plan),
                  .bound = {.delay = least_delay(scenario)},
                  .reasons = std::move(allocated.reasons)};
  attempt.bound.roll_ins = plain_bound(scenario, attempt.plan ? total_delay(scenario, schedule) : any_delay, run);
  if (allocated.infeasible) {
    const std::string fault =
        !broken.empty()
            ? "breaks a rule: " + broken.front().message
            : fmt::format(
                  "leaves no way to share out the {} tracks{}.", name_of(allocated.short_of),
                  allocated.short_of == Role::formation ? " within the mixing room, the pins and the closures" : "");
    attempt.reasons.push_back(
        fmt::format("The schedule of appendix B {} Other times may work: leave out the setting hump_schedule.", fault));
  }
  if (attempt.plan) {
    attempt.measures.push_back(
        {"schedule_bound", "fewest extra roll-ins with these times", static_cast<double>(allocated.bound.roll_ins)});
  }
  return attempt;
}

}  // namespace

Attempt choose_times(const Scenario& scenario, const Request& request, Run& run) {
  if (scenario.hump_schedule == HumpSchedule::appendix_b) return follow_appendix_b(scenario, request, run);
  if (request.method != method_names().front()) {
    throw InputError({.message = fmt::format("The method {} only allocates tracks, and the scenario leaves times open.",
                                             request.method),
                      .remedy = "Use the default method, or add --set hump_schedule=appendix-b."});
  }
  return TimeSearch(scenario, request, run).run();
}

}  // namespace yardplan::formation
