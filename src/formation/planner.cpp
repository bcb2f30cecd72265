#include "formation/planner.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "formation/allocation/from_schedule.hpp"
#include "formation/methods/methods.hpp"
#include "formation/moves.hpp"
#include "formation/obstacles.hpp"

namespace yardplan::formation {
namespace {

struct Method {
  std::string_view name;
  Allocated (*allocate)(const Allocation& allocation, Run& run);
};

constexpr std::array methods{
    Method{"counting", allocate_by_counting},
    Method{"arc", allocate_by_arcs},
};

template <class Planned>
void enter_tracks(const YardAllocation& yard, const Assignment& tracks, std::vector<Planned>& trains,
                  int Planned::* column) {
  for (int job = 0; job < count(tracks); ++job) trains[yard.trains[job]].*column = yard.tracks[tracks[job]];
}

/// Gives the trains their arrival or departure tracks. With given times that is a problem of its own, at no cost.
bool park(const Scenario& scenario, Role role, const Run& run, Plan& plan, Outcome& outcome) {
  if (scenario.tracks_of(role).empty()) return true;
  const YardAllocation yard = parking_allocation(scenario, plan, role);
  Run side_run = run.unreported();
  const Allocated parked = allocate_by_counting(yard.allocation, side_run);
  if (parked.infeasible) {
    outcome.infeasible = true;
    outcome.reasons.push_back(parking_obstacle(scenario, plan, yard, role));
  }
  if (!parked.tracks) return false;
  if (role == Role::arrival) {
    enter_tracks(yard, *parked.tracks, plan.inbound, &PlannedInbound::track);
  } else {
    enter_tracks(yard, *parked.tracks, plan.outbound, &PlannedOutbound::departure_track);
  }
  return true;
}

}  // namespace

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const Method& method : methods) names.emplace_back(method.name);
  return names;
}

Outcome make_plan(const Scenario& scenario, std::string_view method, Run& run) {
  if (!scenario.open_times.empty()) throw InputError(scenario.open_times);
  Plan plan = given_schedule(scenario);
  YardAllocation yard = formation_allocation(scenario, plan);
  Outcome outcome{.reasons = formation_obstacles(scenario, plan, yard)};
  outcome.infeasible = !outcome.reasons.empty();
  if (outcome.infeasible || !park(scenario, Role::arrival, run, plan, outcome) ||
      !park(scenario, Role::departure, run, plan, outcome)) {
    return outcome;
  }

  drop_overfilling_starts(yard.allocation);
  const Allocated allocated = std::ranges::find(methods, method, &Method::name)->allocate(yard.allocation, run);
  if (allocated.infeasible && allocated.tracks) throw std::logic_error("the method has a plan and a proof of none");
  outcome.bound = static_cast<double>(allocated.bound);
  outcome.infeasible = allocated.infeasible;
  if (allocated.infeasible) outcome.reasons.push_back(mixing_or_sharing_obstacle(scenario, plan, yard));
  if (!allocated.tracks) return outcome;
  enter_tracks(yard, *allocated.tracks, plan.outbound, &PlannedOutbound::track);
  outcome.plan = to_tables(scenario, plan);
  outcome.plan->set(moves_table(scenario, plan, outcome.warnings));
  return outcome;
}

}  // namespace yardplan::formation
