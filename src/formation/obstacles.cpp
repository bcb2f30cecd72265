#include "formation/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formation/allocation/counting.hpp"
#include "formation/check.hpp"
#include "formation/stays.hpp"

namespace yardplan::formation {
namespace {

using Reasons = std::vector<std::string>;

std::string why_no_track(const Scenario& scenario, const Outbound& train) {
  const std::string is_long = fmt::format("Train {} is {} m long", train.id, format_metres(train.length));
  if (train.pinned_track != none) {
    const Track& pin = scenario.tracks[train.pinned_track];
    return fmt::format("{} and pinned to track {}, which has {} m.", is_long, pin.id, format_metres(pin.length));
  }
  if (scenario.tracks_of(Role::formation).empty()) return is_long + ", and the yard has no formation track.";
  return fmt::format("{}, longer than every formation track: the longest has {} m.", is_long,
                     format_metres(scenario.longest_track(Role::formation)));
}

void explain_no_start(const Scenario& scenario, const Plan& schedule, int index, Reasons& reasons) {
  const Outbound& train = scenario.outbound[index];
  const Time ready = schedule.outbound[index].roll_out - scenario.rollout_setup;
  const std::size_t before = reasons.size();
  for (const int number : train.groups) {
    const Group& group = scenario.groups[number];
    const Time roll_in = schedule.inbound[group.inbound].roll_in;
    if (roll_in <= ready) continue;
    reasons.push_back(
        fmt::format("Car {} comes too late: it rolls in with {} at {}, and train {} must be complete by {}.", group.id,
                    scenario.inbound[group.inbound].id, format_time(roll_in), train.id, format_time(ready)));
  }
  if (reasons.size() > before) return;
  reasons.push_back(
      fmt::format("The blocks of train {} cannot be put in order by {}, even on a track of its own: too "
                  "few pull-backs come after its cars.",
                  train.id, format_time(ready)));
}

void find_clashing_pins(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard, Reasons& reasons) {
  std::vector<int> last_pinned(yard.tracks.size(), none);
  for (int index = 0; index < count(yard.trains); ++index) {
    const Job& job = yard.allocation.jobs[index];
    if (!job.pinned) continue;
    const int before = std::exchange(last_pinned[job.lowest_track], index);
    if (job.start_after(before) != none) continue;
    reasons.push_back(
        fmt::format("Trains {0} and {1} are both pinned to track {2}, but {1} cannot be built in time "
                    "after {0} rolls out at {3}.",
                    scenario.outbound[yard.trains[before]].id, scenario.outbound[yard.trains[index]].id,
                    scenario.track_id(yard.tracks[job.lowest_track]),
                    format_time(schedule.outbound[yard.trains[before]].roll_out)));
  }
}

void find_overfull_mixing(const Plan& schedule, const Allocation& allocation, Reasons& reasons) {
  const MixingLoad load(allocation, Selection(allocation.jobs.size(), 0));
  for (int pullback = 0; pullback < allocation.pullbacks; ++pullback) {
    if (!load.overflows(pullback)) continue;
    reasons.push_back(
        fmt::format("Block sorting alone puts {} m of cars on {} m of mixing track before the pull-back at {}.",
                    format_metres(load.at(pullback)), format_metres(allocation.mixing_room),
                    format_time(schedule.pullbacks[pullback])));
  }
}

/// `trains` are the scenario's inbound or outbound ones, and `until` is when the crowd's first one leaves.
template <class Trains>
std::string describe(const Crowd& crowd, const Scenario& scenario, const YardAllocation& yard, const Trains& trains,
                     Time until) {
  std::vector<std::string_view> ids;
  for (const int job : crowd.jobs) ids.push_back(trains[yard.trains[job]].id);
  std::vector<std::string_view> tracks;
  for (int track = crowd.lowest_track; track < count(yard.tracks); ++track) {
    tracks.push_back(scenario.track_id(yard.tracks[track]));
  }
  const Track& shortest = scenario.tracks[yard.tracks[crowd.lowest_track]];
  const bool by_pin = std::ranges::any_of(crowd.jobs, [&](int job) { return yard.allocation.jobs[job].pinned; });
  const std::string which =
      by_pin ? "that their lengths and pins allow" : fmt::format("of {} m or more", format_metres(shortest.length));
  return fmt::format("Just before {}, {} trains ({}) each need one of the {} tracks {}, and there {} {} ({}).",
                     format_time(until), ids.size(), fmt::join(ids, ", "), name_of(shortest.role), which,
                     tracks.size() == 1 ? "is" : "are", tracks.size(), fmt::join(tracks, ", "));
}

std::optional<std::string> formation_crowd(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard) {
  const std::optional<Crowd> crowd = first_crowd(yard.allocation);
  if (!crowd) return std::nullopt;
  return describe(*crowd, scenario, yard, scenario.outbound, schedule.outbound[yard.trains[crowd->moment]].roll_out);
}

}  // namespace

Reasons formation_obstacles(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard) {
  Reasons reasons;
  for (Violation& violation : check_times(scenario, schedule)) reasons.push_back(std::move(violation.message));
  for (int index = 0; index < count(yard.trains); ++index) {
    const Job& job = yard.allocation.jobs[index];
    if (job.lowest_track == yard.allocation.tracks) {
      reasons.push_back(why_no_track(scenario, scenario.outbound[yard.trains[index]]));
    }
    if (job.starts.empty()) explain_no_start(scenario, schedule, yard.trains[index], reasons);
  }
  if (!reasons.empty()) return reasons;

  find_clashing_pins(scenario, schedule, yard, reasons);
  find_overfull_mixing(schedule, yard.allocation, reasons);
  if (!reasons.empty()) return reasons;
  if (auto crowd = formation_crowd(scenario, schedule, yard)) reasons.push_back(*std::move(crowd));
  return reasons;
}

std::string mixing_or_sharing_obstacle(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard) {
  if (const auto crowd = formation_crowd(scenario, schedule, yard)) {
    return fmt::format("{} They cannot wait, as the mixing tracks have only {} m.", *crowd,
                       format_metres(scenario.mixing_room()));
  }
  return "Each train could be built alone, but however the tracks are shared out, a train is late or the mixing tracks "
         "overflow. More mixing room, more pull-backs or fewer pins may help.";
}

std::string parking_obstacle(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard, Role role) {
  const std::optional<Crowd> crowd = first_crowd(yard.allocation);
  if (!crowd) {
    return fmt::format("The trains cannot all stay on {} tracks that they fit, at the given times.", name_of(role));
  }
  const Time until = stays(scenario, schedule, role)[yard.trains[crowd->moment]].until;
  return role == Role::arrival ? describe(*crowd, scenario, yard, scenario.inbound, until)
                               : describe(*crowd, scenario, yard, scenario.outbound, until);
}

}  // namespace yardplan::formation
