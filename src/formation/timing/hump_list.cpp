#include "formation/timing/hump_list.hpp"

#include <algorithm>

namespace yardplan::formation {

HumpList::HumpList(const Scenario& scenario) : scenario_(&scenario) {
  for (const Time time : scenario.pullbacks.value_or(std::vector<Time>())) insert({time, none});
  for (int train = 0; train < count(scenario.inbound); ++train) {
    if (const auto time = scenario.inbound[train].roll_in) insert({*time, train});
  }
}

void HumpList::insert(HumpJob job) {
  const auto key = [&](const HumpJob& each) { return std::pair(each.start, end_of(each)); };
  jobs_.insert(std::ranges::upper_bound(jobs_, key(job), {}, key), job);
}

int HumpList::first_after(Time time) const {
  const auto found = std::ranges::upper_bound(jobs_, time, {}, [&](const HumpJob& job) { return end_of(job); });
  return static_cast<int>(found - jobs_.begin());
}

Time HumpList::first_gap(HumpJob job) const {
  job.start = std::max(job.start, scenario_->hump_free);
  for (int at = first_after(job.start); at < count(jobs_) && jobs_[at].start < end_of(job); ++at) {
    job.start = std::max(job.start, end_of(jobs_[at]));
  }
  return job.start;
}

Time HumpList::add(HumpJob job) {
  job.start = first_gap(job);
  insert(job);
  return job.start;
}

Time HumpList::add_pullback(Time time, const std::vector<Time>& latest) {
  for (time = std::max(time, scenario_->hump_free);;) {
    const int first = first_after(time);
    int end = first;
    Time free = time + scenario_->pullback_time;
    const auto can_wait = [&](const HumpJob& job) {
      return job.train != none && !scenario_->inbound[job.train].roll_in && job.start >= time &&
             free <= latest[job.train];
    };
    for (; end < count(jobs_) && jobs_[end].start < free && can_wait(jobs_[end]); ++end) free += scenario_->rollin_time;
    if (end < count(jobs_) && jobs_[end].start < free) {
      time = end_of(jobs_[first]);
      continue;
    }
    for (int at = end - 1; at >= first; --at) jobs_[at].start = free -= scenario_->rollin_time;
    insert({time, none});
    return time;
  }
}

void HumpList::enter(Plan& plan) const {
  plan.pullbacks.clear();
  for (const HumpJob& job : jobs_) {
    if (job.train == none) {
      plan.pullbacks.push_back(job.start);
    } else {
      plan.inbound[job.train].roll_in = job.start;
    }
  }
}

}  // namespace yardplan::formation
