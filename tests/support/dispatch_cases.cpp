#include "support/dispatch_cases.hpp"

#include <fmt/format.h>

#include <map>

namespace yardplan::test {
namespace {

/// The cars of a set of groups, if they make a train that can be formed then; else 0.
int train_of(const dispatch::Scenario& scenario, const std::vector<dispatch::Group>& groups, unsigned set, Time time) {
  int cars = 0;
  int destination = none;
  for (int number = 0; number < count(groups); ++number) {
    if ((set >> number & 1U) == 0) continue;
    if (groups[number].arrival > time || (destination != none && destination != groups[number].destination)) return 0;
    destination = groups[number].destination;
    cars += groups[number].cars;
  }
  return cars >= scenario.destinations[destination].min_cars && cars <= scenario.destinations[destination].max_cars
             ? cars
             : 0;
}

}  // namespace

Texts small_day() {
  return {{"settings", "setting,value\nproblem,dispatch\nstart,@00:00\nend,@10:00\nmin_cars,6\nmax_cars,8\n"},
          {"inbound", "train,arrival\ni1,@01:00\ni2,@02:00\n"},
          {"cars", "car,inbound,destination,count\na1,,A,4\na2,i1,A,2\nb1,i1,B,3\na3,i2,A,2\nb2,i2,B,4\n"}};
}

Texts random_day(Random& random, DaySize size) {
  const int least = random.below(2 * size.largest_group);
  const int most = std::max(1, least + random.below(size.largest_group + 1));
  const int formation = 25 * random.below(3);
  Texts texts{{"inbound", "train,arrival,locomotives\n"}, {"cars", "car,inbound,destination,count\n"}};
  texts["settings"] = fmt::format(
      "setting,value\nproblem,dispatch\nstart,@00:00\nend,@12:00\nmin_cars,{}\nmax_cars,{}\nformation_time,{} "
      "min\nlocomotives,{}\n",
      least, most, formation, random.below(3));
  if (random.chance(0.3))
    texts["destinations"] = fmt::format("destination,min_cars,max_cars\nA,{},{}\n", most, most + 2);
  const int trains = random.between(1, size.trains);
  for (int train = 0; train < trains; ++train) {
    const int hour = random.below(13);
    texts["inbound"] += fmt::format("i{},@{:02}:00,{}\n", train, hour, random.chance(0.6) ? 1 : random.below(3));
  }
  const int destinations = random.between(1, 3);
  for (int group = random.between(size.groups / 2, size.groups); group > 0; --group) {
    const std::string train = random.chance(0.3) ? "" : fmt::format("i{}", random.below(trains));
    const char destination = static_cast<char>('A' + random.below(destinations));
    texts["cars"] += fmt::format("g{},{},{},{}\n", group, train, destination, random.between(1, size.largest_group));
  }
  return texts;
}

dispatch::Scenario read_dispatch(const Texts& texts) { return read_with(dispatch::read_scenario, tables_from(texts)); }

double least_car_hours(const dispatch::Scenario& scenario) {
  std::vector<dispatch::Group> groups;
  for (const dispatch::Group& group : scenario.groups) {
    const int pieces = scenario.split_groups ? group.cars : 1;
    groups.insert(groups.end(), pieces, {"", group.arrival, group.destination, group.cars / pieces});
  }
  // By the groups that have left and the trains that took them. A set only grows, so it is met after all it comes from.
  std::map<std::pair<unsigned, int>, Duration> saved{{{0, 0}, {}}};
  const unsigned all = (1U << groups.size()) - 1;
  int locomotives = scenario.locomotives;
  Duration most{};
  for (const dispatch::Inbound& train : scenario.inbound) {
    locomotives += train.locomotives;
    const Duration per_car = scenario.end - train.arrival - scenario.formation_time;
    for (auto next = saved.begin(); next != saved.end() && per_car >= Duration{}; ++next) {
      const auto [gone, trains] = next->first;
      for (unsigned set = all ^ gone; set > 0 && trains < locomotives; set = (set - 1) & (all ^ gone)) {
        const int cars = train_of(scenario, groups, set, train.arrival);
        if (cars == 0) continue;
        Duration& best = saved[{gone | set, trains + 1}];
        best = std::max(best, next->second + cars * per_car);
        most = std::max(most, best);
      }
    }
  }
  return in_hours(scenario.idle_car_time() - most);
}

}  // namespace yardplan::test
