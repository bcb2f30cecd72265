// Setting a draft up, changing it and taking changes back.
#include "formation/timing/draft.hpp"

#include <algorithm>
#include <ranges>

namespace yardplan::formation {
namespace {

constexpr int most_jobs_pushed = 8;

}  // namespace

Draft::Draft(const Scenario& scenario, const Plan& plan, const Plan* earlier, Window window)
    : scenario_(&scenario),
      earlier_(earlier),
      window_{std::max(window.from, scenario.hump_free), window.until},
      brought_(scenario.inbound.size()),
      mixing_(scenario, earlier),
      is_stale_(scenario.outbound.size(), 0) {
  for (int group = 0; group < count(scenario.groups); ++group) {
    if (scenario.groups[group].inbound != none) brought_[scenario.groups[group].inbound].push_back(group);
  }
  for (int train = 0; train < count(plan.inbound); ++train) {
    inbound_.push_back({plan.inbound[train].roll_in, scenario.inbound[train].arrival});
    stale_inbound_.push_back(train);
  }
  for (int train = 0; train < count(plan.outbound); ++train) {
    outbound_.push_back({.roll_out = dawn_of_time, .departure = scenario.outbound[train].departure});
    latest_roll_out_.push_back(scenario.outbound[train].roll_out.value_or(end_of_time));
    const bool has_left = plan.outbound[train].departure + std::chrono::days{1} < window.from;
    if (!has_left && first_roll_in(scenario, plan, train) < window.until) present_.push_back(train);
  }
  const std::vector<int> leaving = roll_out_order(scenario, plan);
  fill_lanes(Role::arrival,
             order_by(count(plan.inbound),
                      [&](int train) { return std::pair(plan.inbound[train].roll_in, plan.inbound[train].arrival); }),
             plan);
  fill_lanes(Role::formation, leaving, plan);
  std::vector<int> departing = leaving;
  std::ranges::stable_sort(departing, {}, [&](int train) {
    return std::pair(plan.outbound[train].roll_out, plan.outbound[train].departure);
  });
  fill_lanes(Role::departure, departing, plan);
  fill_hump(plan);
  stale_outbound_.clear();
  std::ranges::fill(is_stale_, 0);
  for (const int train : leaving) touch_outbound(train);
  if (!settle(std::int64_t{50} * count(leaving))) score_.violation += end_of_time.time_since_epoch().count();
  keep();
}

void Draft::limit_further_delay(Duration limit) {
  for (int train = 0; train < count(outbound_); ++train) {
    Time& latest = latest_roll_out_[train];
    latest = std::min(latest, outbound_[train].departure - scenario_->departure_prep + limit);
  }
}

void Draft::fill_lanes(Role role, const std::vector<int>& order, const Plan& plan) {
  lanes_.at(static_cast<std::size_t>(role)) = Lanes(count(order), count(scenario_->tracks));
  std::vector<int> last_on(scenario_->tracks.size(), none);
  for (const int train : order) {
    const int track = track_in(plan, role, train);
    if (track == none) continue;
    set_track(role, train, track);
    link(role, track, std::exchange(last_on[track], train), train);
  }
}

void Draft::fill_hump(const Plan& plan) {
  for (const Time time : plan.pullbacks) {
    mixing_.add_pullback(time, {}, score_);
    hump_.push_back({time, none});
  }
  for (int train = 0; train < count(plan.inbound); ++train) hump_.push_back({plan.inbound[train].roll_in, train});
  std::ranges::stable_sort(hump_, {}, [&](const HumpJob& job) { return std::pair(job.start, duration(job.train)); });
  for (Time free = scenario_->hump_free; const HumpJob& job : hump_) {
    score_.violation += std::max(Duration{}, free - job.start).count();
    free = std::max(free, job.start + duration(job.train));
  }
  const Duration longest = std::max(scenario_->rollin_time, scenario_->pullback_time);
  std::erase_if(hump_, [&](const HumpJob& job) {
    return job.start + longest < window_.from || job.start > window_.until + longest;
  });
}

Plan Draft::plan() const {
  Plan plan{.pullbacks = mixing_.pullbacks()};
  for (int train = 0; train < count(inbound_); ++train) {
    plan.inbound.push_back({inbound_[train].arrival, inbound_[train].roll_in, lanes(Role::arrival).track(train)});
  }
  for (int train = 0; train < count(outbound_); ++train) {
    plan.outbound.push_back({outbound_[train].departure, outbound_[train].roll_out, lanes(Role::formation).track(train),
                             lanes(Role::departure).track(train)});
  }
  return plan;
}

void Draft::set_track(Role role, int train, int track) {
  lanes_.at(static_cast<std::size_t>(role)).set_track(train, track);
  if (role == Role::arrival) {
    stale_inbound_.push_back(train);
  } else {
    touch_outbound(train);
  }
}

void Draft::link(Role role, int track, int train, int next) {
  lanes_.at(static_cast<std::size_t>(role)).link(track, train, next);
  if (next != none) set_track(role, next, track);
}

void Draft::save_hump() {
  if (!std::exchange(hump_is_saved_, true)) kept_hump_ = hump_;
}

bool Draft::move_roll_in(int train, Time time, Time parting) {
  if (scenario_->inbound[train].roll_in || !window_.holds(inbound_[train].roll_in)) return false;
  save_hump();
  const auto same_time = std::ranges::lower_bound(hump_, inbound_[train].roll_in, {}, &HumpJob::start);
  hump_.erase(std::ranges::find(same_time, hump_.end(), train, &HumpJob::train));
  set_roll_in(train, time);
  return put_on_hump({time, train}, parting);
}

bool Draft::add_pullback(Time time, Time parting) {
  save_hump();
  if (!put_on_hump({time, none}, parting) || std::ranges::binary_search(mixing_.pullbacks(), time)) return false;
  change_pullback(time, true);
  return true;
}

void Draft::remove_pullback(Time time) {
  save_hump();
  const auto same_time = std::ranges::lower_bound(hump_, time, {}, &HumpJob::start);
  hump_.erase(std::ranges::find(same_time, hump_.end(), none, &HumpJob::train));
  change_pullback(time, false);
}

bool Draft::put_on_hump(HumpJob job, Time parting) {
  if (!window_.holds(job.start)) return false;
  const Time end = job.start + duration(job.train);
  int place = static_cast<int>(std::ranges::lower_bound(hump_, parting, {}, &HumpJob::start) - hump_.begin());
  while (place < count(hump_) && hump_[place].start + duration(hump_[place].train) <= job.start) ++place;
  while (place > 0 && hump_[place - 1].start >= end) --place;

  Time limit = job.start;
  for (int at = place - 1; at >= 0 && hump_[at].start + duration(hump_[at].train) > limit; --at) {
    limit -= duration(hump_[at].train);
    if (place - at > most_jobs_pushed || !retime(hump_[at], limit)) return false;
  }
  limit = end;
  for (int at = place; at < count(hump_) && hump_[at].start < limit; ++at) {
    if (at - place >= most_jobs_pushed || !retime(hump_[at], limit)) return false;
    limit += duration(hump_[at].train);
  }
  hump_.insert(hump_.begin() + place, job);
  return true;
}

bool Draft::retime(HumpJob& job, Time time) {
  if (!window_.holds(job.start) || !window_.holds(time)) return false;
  if (job.train != none) {
    if (scenario_->inbound[job.train].roll_in) return false;
    set_roll_in(job.train, time);
  } else {
    if (scenario_->pullbacks || std::ranges::binary_search(mixing_.pullbacks(), time)) return false;
    change_pullback(job.start, false);
    change_pullback(time, true);
  }
  job.start = time;
  return true;
}

void Draft::set_roll_in(int train, Time time) {
  inbound_journal_.emplace_back(train, inbound_[train]);
  inbound_[train].roll_in = time;
  stale_inbound_.push_back(train);
  if (const int next = lanes(Role::arrival).after(train); next != none) stale_inbound_.push_back(next);
  for (const int group : brought_[train]) touch_outbound(scenario_->groups[group].outbound);
}

void Draft::change_pullback(Time time, bool add) {
  mixing_journal_.push_back({none, {time, time}, add});
  book_pullback(time, add);
  for (const int train : waiting_) touch_outbound(train);
}

/// Leaves in `waiting_` the trains that may have mixed cars at that time.
void Draft::book_pullback(Time time, bool add) {
  waiting_.clear();
  for (const int train : present_) {
    if (outbound_[train].last_mixed >= time && outbound_[train].first_roll_in < time) waiting_.push_back(train);
  }
  if (add) {
    mixing_.add_pullback(time, waiting_, score_);
  } else {
    mixing_.remove_pullback(time, score_);
  }
}

void Draft::touch_outbound(int train) {
  if (train != none && std::exchange(is_stale_[train], 1) == 0) stale_outbound_.push_back(train);
}

void Draft::keep() {
  kept_score_ = score_;
  hump_is_saved_ = false;
  for (Lanes& lanes : lanes_) lanes.keep();
  inbound_journal_.clear();
  outbound_journal_.clear();
  mixing_journal_.clear();
}

void Draft::undo() {
  for (const int train : stale_outbound_) is_stale_[train] = 0;
  stale_outbound_.clear();
  stale_inbound_.clear();
  if (hump_is_saved_) hump_.swap(kept_hump_);
  for (Lanes& lanes : lanes_) lanes.undo();
  for (; !inbound_journal_.empty(); inbound_journal_.pop_back()) {
    inbound_[inbound_journal_.back().first] = inbound_journal_.back().second;
  }
  for (; !outbound_journal_.empty(); outbound_journal_.pop_back()) {
    outbound_[outbound_journal_.back().first] = outbound_journal_.back().second;
  }
  // The waits first: a pull-back that comes back weighs the cars by them.
  for (const MixingChange& change : std::views::reverse(mixing_journal_)) {
    if (change.group != none) mixing_.set_wait(change.group, change.wait, score_);
  }
  for (const MixingChange& change : std::views::reverse(mixing_journal_)) {
    if (change.group == none) book_pullback(change.wait.from, !change.added);
  }
  score_ = kept_score_;
  keep();
}

}  // namespace yardplan::formation
