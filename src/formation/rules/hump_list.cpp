#include "formation/rules/hump_list.hpp"

#include <algorithm>

namespace yardplan::formation {

HumpList::HumpList(const Scenario& scenario) : scenario_(&scenario) {
  std::vector<Hold> given;
  for (const Pull pull : scenario.pullbacks.value_or(Pulls())) given.push_back(hump_job(scenario, none, pull.start));
  for (int train = 0; train < count(scenario.inbound); ++train) {
    if (const auto time = scenario.inbound[train].roll_in) given.push_back(hump_job(scenario, train, *time));
  }
  std::ranges::sort(given);
  for (const Hold& job : given) hump_.book(job);
}

Time HumpList::first_gap(int train, Time from) const {
  return hump_.first_free(std::max(from, scenario_->hump_free), scenario_->hump_time(train));
}

Time HumpList::add(int train, Time from) {
  const Time start = first_gap(train, from);
  hump_.book(hump_job(*scenario_, train, start));
  return start;
}

Time HumpList::add_pullback(Time time, const std::vector<Time>& latest) {
  const std::vector<Hold>& jobs = hump_.holds();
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
    for (const Hold& job : waiting) hump_.cancel(job);
    time = add(none, time);
    free = time + scenario_->pullback_time;
    for (const Hold& job : waiting) free = add(job.train, free) + (job.until - job.from);
    return time;
  }
}

void HumpList::enter(Plan& plan) const {
  plan.pullbacks.clear();
  for (const Hold& job : hump_.holds()) {
    if (job.train == none) {
      plan.pullbacks.push_back({job.from});
    } else {
      plan.inbound[job.train].roll_in = job.from;
    }
  }
}

}  // namespace yardplan::formation
