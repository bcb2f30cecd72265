#include "dwell/work_lists.hpp"

namespace yardplan::dwell {
namespace {

Table hump_list(const Scenario& scenario, const Plan& plan, const std::vector<int>& order) {
  Table table("hump_list", {"train", "start", "time", "car", "block", "track"});
  for (const int number : order) {
    const Car& car = scenario.cars[number];
    const Route& route = plan.routes[number];
    if (car.inbound == none || route.hump_time == end_of_time) continue;
    const Inbound& train = scenario.inbound[car.inbound];
    table.add_row({train.id,
                   scenario.clock.format(std::min(route.hump_time, plan.routes[train.cars.front()].hump_time)),
                   scenario.clock.format(route.hump_time), car.id, scenario.blocks[car.block].id,
                   route.track == none ? "set out" : scenario.tracks[route.track].id});
  }
  return table;
}

Table engine_jobs(const Scenario& scenario, const Plan& plan, const std::vector<int>& order) {
  std::vector<std::vector<int>> cars(plan.pulls.size());
  for (const int car : order) {
    if (plan.routes[car].pull != none) cars[plan.routes[car].pull].push_back(car);
  }
  Table table("engine_jobs", {"engine", "start", "track", "cars", "last_car", "train"});
  const auto by_engine = [&](int pull) { return std::tie(plan.pulls[pull].engine, plan.pulls[pull].start); };
  for (const int number : order_by(count(plan.pulls), by_engine)) {
    const Pull& pull = plan.pulls[number];
    table.add_row({pull.engine, scenario.clock.format(pull.start), scenario.tracks[pull.track].id,
                   std::to_string(cars[number].size()),
                   cars[number].empty() ? "" : scenario.cars[cars[number].back()].id,
                   scenario.outbound[pull.train].id});
  }
  return table;
}

Table consist_list(const Scenario& scenario, const Plan& plan, std::vector<int> order) {
  std::erase_if(order, [&](int car) { return plan.routes[car].pull == none; });
  std::ranges::stable_sort(
      order, {}, [&](int car) { return std::pair(plan.train_of(car), plan.pulls[plan.routes[car].pull].start); });
  Table table("consists", {"train", "departure", "place", "car", "block", "track"});
  int place = 0;
  int train_before = none;
  for (const int car : order) {
    const int train = plan.train_of(car);
    place = train == std::exchange(train_before, train) ? place + 1 : 1;
    table.add_row({scenario.outbound[train].id, scenario.clock.format(plan.departures[train]), std::to_string(place),
                   scenario.cars[car].id, scenario.blocks[scenario.cars[car].block].id,
                   scenario.tracks[plan.pulls[plan.routes[car].pull].track].id});
  }
  return table;
}

}  // namespace

std::vector<Picture::Listing> work_lists(const Scenario& scenario, const Plan& plan) {
  const std::vector<int> order = hump_order(scenario, plan);
  return {{"Hump list", hump_list(scenario, plan, order), 2},
          {"Engine jobs", engine_jobs(scenario, plan, order), 1},
          {"Consists", consist_list(scenario, plan, order), 2}};
}

}  // namespace yardplan::dwell
