#include "formation/rules/hump_list.hpp"

#include <algorithm>

namespace yardplan::formation {

HumpList::HumpList(const Scenario& scenario) : scenario_(&scenario), timelines_(scenario) {
  std::vector<std::pair<Time, int>> given;
  for (const Pull pull : scenario.pullbacks.value_or(Pulls())) given.emplace_back(pull.start, none);
  for (int train = 0; train < count(scenario.inbound); ++train) {
    if (const auto time = scenario.inbound[train].roll_in) given.emplace_back(*time, train);
  }
  std::ranges::sort(given);
  for (const auto& [start, train] : given) timelines_.book(Operation::on_hump(scenario, train), start);
}

Time HumpList::first_gap(int train, Time from) const {
  from = std::max(from, scenario_->hump_free);
  const Time start = timelines_.first_start(Operation::on_hump(*scenario_, train), std::max(from, before_first_event));
  return start < end_of_time ? start : timelines_.hump().first_free(from, scenario_->hump_time(train));
}

Time HumpList::add(int train, Time from) {
  const Time start = first_gap(train, from);
  timelines_.book(Operation::on_hump(*scenario_, train), start);
  return start;
}

Time HumpList::add_pullback(Time time, const std::vector<Time>& latest) {
  const std::vector<Hold>& jobs = timelines_.hump().holds();
  for (time = std::max(time, scenario_->hump_free);;) {
    const auto first = std::ranges::upper_bound(jobs, time, {}, &Hold::until);
    auto end = first;
    Time free = time + scenario_->pullback_time;
    const auto can_wait = [&](const Hold& job) {
      return job.train != none && !scenario_->inbound[job.train].roll_in && job.from >= time &&
             free <= latest[job.train];
    };
    for (; end != jobs.end() && end->from < free && can_wait(*end); ++end) free += end->until - end->from;
    if (end != jobs.end() && end->from < free) {
      time = first->until;
      continue;
    }
    const std::vector<Hold> waiting(first, end);
    for (const Hold& job : waiting) remove(job.train, job.from);
    time = add(none, time);
    free = time + scenario_->pullback_time;
    for (const Hold& job : waiting) free = add(job.train, free) + (job.until - job.from);
    return time;
  }
}

void HumpList::enter(Plan& plan) const {
  plan.pullbacks.clear();
  for (const Hold& job : timelines_.hump().holds()) {
    if (job.train == none) {
      plan.pullbacks.push_back({job.from});
    } else {
      plan.inbound[job.train].roll_in = job.from;
    }
  }
}

}  // namespace yardplan::formation
