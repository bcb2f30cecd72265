#include "formation/allocation/from_schedule.hpp"

#include <algorithm>

#include "formation/building.hpp"
#include "formation/stays.hpp"

namespace yardplan::formation {
namespace {

class StartFinder {
 public:
  StartFinder(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard, int train)
      : scenario_(&scenario),
        schedule_(&schedule),
        weighings_(&yard.weighings),
        train_(&scenario.outbound[train]),
        ready_(schedule.outbound[train].roll_out - scenario.rollout_setup) {}

  /// Gives the job its starts, and returns the latest time at which its track may become free.
  Time fill(Job& job, int index, const std::vector<Time>& leaving) const {
    const std::vector<Time> times = deciding_times();
    job.first_pullback = count_up_to(*weighings_, times.front());
    Time latest = times.front();
    for (const Time free : times) {
      std::optional<Start> start = build(free, job.first_pullback);
      if (!start) break;
      latest = free;
      const int first = std::min(index, count_up_to(leaving, free));
      if (!job.starts.empty() && job.starts.back().first == first) continue;
      if (job.starts.empty() || job.starts.back().cost < start->cost) job.starts.push_back(*std::move(start));
      job.starts.back().first = first;
    }
    return latest;
  }

 private:
  /// Between two of these it makes no difference when the track becomes free.
  [[nodiscard]] std::vector<Time> deciding_times() const {
    if (train_->holds_track) return {dawn_of_time};
    if (train_->groups.empty()) return {ready_};
    std::vector<Time> times;
    for (const int group : train_->groups) times.push_back(roll_in_of(*schedule_, scenario_->groups[group]));
    const std::vector<Time>& pullbacks = schedule_->pullbacks;
    for (int next = count_up_to(pullbacks, std::ranges::min(times));
         next < count(pullbacks) && pullbacks[next] + scenario_->pullback_time <= ready_; ++next) {
      times.push_back(pullbacks[next]);
    }
    std::ranges::sort(times);
    return times;
  }

  /// The start, but for its `first`, on a track that is free from that time; nothing if the train is then late.
  [[nodiscard]] std::optional<Start> build(Time free, int first_weighing) const {
    const std::vector<Time>& pullbacks = schedule_->pullbacks;
    Start start;
    const auto on_group = [&](int index, Time roll_in, int last) {
      if (last == none || last == count(pullbacks)) return;
      const Group& group = scenario_->groups[index];
      start.cost += Cost{group.cars} * (last + 1 - count_up_to(pullbacks, roll_in));
      const int end = count_below(*weighings_, pullbacks[last]) + last + 1 - count_below(pullbacks, pullbacks[last]);
      start.mixed.resize(std::max(count(start.mixed), end - first_weighing));
      for (int weighing = count_up_to(*weighings_, roll_in); weighing < end; ++weighing) {
        start.mixed[weighing - first_weighing] += group.length;
      }
    };
    const Built built = build_train(
        *scenario_, *train_, pullbacks, free, [&](const Group& group) { return roll_in_of(*schedule_, group); },
        on_group);
    if (built.stranded() || built.complete > ready_) return std::nullopt;
    return start;
  }

  const Scenario* scenario_;
  const Plan* schedule_;
  const std::vector<Time>* weighings_;
  const Outbound* train_;
  Time ready_;
};

/// A job before it has its place in the order of leaving.
struct Claim {
  Tenant tenant;
  Time tie_break;
  Length needs;
  int pinned_track;
};

std::vector<Claim> claims_of(const Scenario& scenario, const Plan& schedule, Role role) {
  std::vector<Claim> claims;
  for (const int track : scenario.tracks_of(role)) {
    for (const Closure& closure : scenario.tracks[track].closures) {
      claims.push_back({{none, &closure, closure.from, closure.until}, dawn_of_time, {}, track});
    }
  }
  if (role == Role::formation) {
    for (int index = 0; index < count(scenario.outbound); ++index) {
      const Outbound& train = scenario.outbound[index];
      claims.push_back({{index, nullptr, {}, schedule.outbound[index].roll_out},
                        first_roll_in(scenario, schedule, index),
                        train.length,
                        train.pinned_track});
    }
  } else {
    for (int index = 0; const Stay& stay : stays(scenario, schedule, role)) {
      const int train = index++;
      if (role == Role::arrival && !scenario.inbound[train].needs_arrival_track) continue;
      claims.push_back({{train, nullptr, stay.from, stay.until}, stay.from, stay.needs, stay.pinned_track});
    }
  }
  std::ranges::stable_sort(claims, {},
                           [](const Claim& claim) { return std::pair(claim.tenant.leaves, claim.tie_break); });
  return claims;
}

}  // namespace

Assignment YardAllocation::tracks_in(const Plan& plan) const {
  Assignment assignment;
  for (int job = 0; job < count(tenants); ++job) {
    if (tenants[job].train == none) {
      assignment.push_back(allocation.jobs[job].lowest_track);
      continue;
    }
    const auto found = std::ranges::find(tracks, track_in(plan, role, tenants[job].train));
    assignment.push_back(found == tracks.end() ? none : static_cast<int>(found - tracks.begin()));
  }
  return assignment;
}

void YardAllocation::enter(const Assignment& assignment, Plan& plan) const {
  for (int job = 0; job < count(tenants); ++job) {
    if (tenants[job].train != none) track_in(plan, role, tenants[job].train) = tracks[assignment[job]];
  }
}

YardAllocation yard_allocation(const Scenario& scenario, const Plan& schedule, Role role) {
  YardAllocation yard{.role = role, .tracks = scenario.tracks_by_length(role)};
  const auto length = [&](int track) { return scenario.tracks[track].length; };
  yard.allocation.tracks = count(yard.tracks);
  if (role == Role::formation) {
    std::ranges::merge(schedule.pullbacks, scenario.mixing_reopenings(), std::back_inserter(yard.weighings));
    for (const Time time : yard.weighings) {
      yard.allocation.mixing_room.push_back(scenario.mixing_room_at(time - Duration{1}));
    }
  }

  const std::vector<Claim> claims = claims_of(scenario, schedule, role);
  std::vector<Time> leaving;
  for (const Claim& claim : claims) leaving.push_back(claim.tenant.leaves);
  for (int index = 0; index < count(claims); ++index) {
    const Claim& claim = claims[index];
    auto lowest = std::ranges::lower_bound(yard.tracks, claim.needs, {}, length);
    if (claim.pinned_track != none) lowest = std::find(lowest, yard.tracks.end(), claim.pinned_track);
    Job& job = yard.allocation.jobs.emplace_back(
        Job{.lowest_track = static_cast<int>(lowest - yard.tracks.begin()), .pinned = claim.pinned_track != none});
    Tenant& tenant = yard.tenants.emplace_back(claim.tenant);
    if (role == Role::formation && tenant.train != none) {
      tenant.needed_from = StartFinder(scenario, schedule, yard, tenant.train).fill(job, index, leaving);
    } else {
      job.starts.push_back({.first = std::min(index, count_up_to(leaving, tenant.needed_from))});
    }
  }
  return yard;
}

}  // namespace yardplan::formation
