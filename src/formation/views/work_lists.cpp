#include "formation/views/work_lists.hpp"

#include <fmt/format.h>

#include <set>

namespace yardplan::formation {
namespace {

Table hump_list(const Scenario& scenario, std::span<const CarMove> moves) {
  Table table("hump_list", {"time", "job", "train", "from", "car", "count", "to", "outbound"});
  for (const CarMove& move : moves) {
    if (move.name == roll_out_name) continue;
    const Group& group = scenario.groups[move.group];
    table.add_row({scenario.clock.format(move.time), move.name,
                   move.name == name_of(Move::roll_in) ? scenario.inbound_id(group) : "", move.from.name, group.id,
                   std::to_string(move.cars), move.to.name, scenario.outbound[group.booking.outbound].id});
  }
  return table;
}

/// The rules know no engines, only that the hump does one job at a time. So its jobs are one list, and roll-outs
/// another.
Table engine_jobs(const Scenario& scenario, std::span<const CarMove> moves) {
  struct Job {
    std::int64_t cars = 0;
    std::set<std::string_view> from;
    std::set<std::string_view> to;
  };
  std::map<std::tuple<bool, Time, std::string_view, std::string_view>, Job> jobs;
  for (const CarMove& move : moves) {
    const Group& group = scenario.groups[move.group];
    const bool leaves = move.name == roll_out_name;
    const std::string_view inbound = move.name == name_of(Move::roll_in) ? scenario.inbound_id(group) : "";
    Job& job = jobs[{leaves, move.time, move.name, leaves ? scenario.outbound[group.booking.outbound].id : inbound}];
    job.cars += move.cars;
    job.from.insert(move.from.name);
    job.to.insert(move.to.name);
  }
  Table table("engine_jobs", {"engine", "start", "job", "train", "cars", "from", "to"});
  for (const auto& [key, job] : jobs) {
    const auto& [leaves, time, name, train] = key;
    table.add_row({leaves ? "roll-outs" : "hump", scenario.clock.format(time), name, train, std::to_string(job.cars),
                   fmt::format("{}", fmt::join(job.from, " ")), fmt::format("{}", fmt::join(job.to, " "))});
  }
  return table;
}

/// From the far end of the track, which is the order in which the cars came onto it.
Table consists(const Scenario& scenario, const Plan& plan, std::span<const CarMove> moves) {
  std::vector<int> last_move(scenario.groups.size(), none);
  for (int number = 0; number < count(moves); ++number) {
    if (moves[number].name != roll_out_name) last_move[moves[number].group] = number;
  }
  Table table("consists", {"train", "departure", "track", "place", "car", "count", "length_m", "block", "inbound"});
  for (const int train : order_by(count(plan.outbound), [&](int one) { return plan.outbound[one].departure; })) {
    std::vector<int> groups = scenario.outbound[train].groups;
    std::ranges::stable_sort(groups, {}, [&](int group) { return last_move[group]; });
    int coupled = 0;
    for (const int number : groups) {
      const Group& group = scenario.groups[number];
      const int last = last_move[number];
      const bool is_mixed = last == none ? scenario.starts_in_mixing(group) : moves[last].to.role == Role::mixing;
      table.add_row({scenario.outbound[train].id, scenario.clock.format(plan.outbound[train].departure),
                     scenario.track_id(plan.outbound[train].track),
                     is_mixed ? "left in mixing" : std::to_string(++coupled), group.id, std::to_string(group.cars),
                     format_metres(group.length), std::to_string(group.booking.block), scenario.inbound_id(group)});
    }
  }
  return table;
}

}  // namespace

std::vector<Picture::Listing> work_lists(const Scenario& scenario, const Plan& plan, std::span<const CarMove> moves) {
  return {{"Hump list", hump_list(scenario, moves), 4},
          {"Engine jobs", engine_jobs(scenario, moves), 1},
          {"Consists", consists(scenario, plan, moves), 3}};
}

}  // namespace yardplan::formation
