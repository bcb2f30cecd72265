#include "cp/cumulative.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace yardplan::cp {

Cumulative::Cumulative(const Trail& trail, std::vector<Interval> intervals, Value capacity)
    : intervals_(std::move(intervals)),
      capacity_(capacity),
      parts_(intervals_.size()),
      profile_{{std::numeric_limits<Value>::min(), 0}},
      is_stale_(intervals_.size(), 1) {
  std::ranges::stable_sort(intervals_, {}, [&](const Interval& interval) { return trail.lower(interval.start); });
  for (const Interval& interval : intervals_) {
    stale_.push_back(count(stale_));
    earliest_.push_back(trail.lower(interval.start));
    reach_.push_back(std::max(trail.upper(interval.end), reach_.empty() ? earliest_.back() : reach_.back()));
    heaviest_ = std::max(heaviest_, interval.weight);
  }
}

std::vector<Propagator::Interest> Cumulative::interests() const {
  std::vector<Interest> all;
  for (int item = 0; item < count(intervals_); ++item) {
    all.push_back({(-intervals_[item].start).view, item});
    all.push_back({intervals_[item].end.view, item});
  }
  return all;
}

void Cumulative::notice(int item) {
  if (std::exchange(is_stale_[item], 1) == 0) stale_.push_back(item);
}

std::pair<int, int> Cumulative::around(Period period) const {
  return {count_up_to(reach_, period.from), count_below(earliest_, period.until)};
}

int Cumulative::segment_at(Value time) const {
  return static_cast<int>(std::ranges::upper_bound(profile_, time, {}, &Segment::from) - profile_.begin()) - 1;
}

int Cumulative::split_at(Value time) {
  const int segment = segment_at(time);
  if (profile_[segment].from == time) return segment;
  profile_.insert(profile_.begin() + segment + 1, {time, profile_[segment].height});
  return segment + 1;
}

Cumulative::Period Cumulative::add(Period period, Value weight) {
  Period full;
  if (period.empty()) return full;
  const int first = split_at(period.from);
  const int end = split_at(period.until);
  for (int segment = first; segment < end; ++segment) {
    profile_[segment].height += weight;
    if (profile_[segment].height + heaviest_ <= capacity_) continue;
    full = {full.empty() ? profile_[segment].from : full.from, profile_[segment + 1].from};
  }
  return full;
}

bool Cumulative::grow(Trail& trail, int self, int item) {
  const Interval& interval = intervals_[item];
  const Period part{trail.upper(interval.start), trail.lower(interval.end)};
  const Period before = parts_[item].empty() ? Period{part.from, part.from} : parts_[item];
  if (part.empty() || (part.from == before.from && part.until == before.until)) return true;
  journal_.push_back({item, trail.level(), before});
  parts_[item] = part;
  for (const Period full :
       {add({part.from, before.from}, interval.weight), add({before.until, part.until}, interval.weight)}) {
    if (full.empty()) continue;
    for (int segment = segment_at(full.from); profile_[segment].from < full.until; ++segment) {
      if (profile_[segment].height <= capacity_) continue;
      const Value time = profile_[segment + 1].from - 1;
      return trail.raise(at_least(interval.start, time + 1), {Reason::Kind::propagator, self, item, time});
    }
    for (auto [other, end] = around(full); other < end; ++other) {
      const Interval& next = intervals_[other];
      const bool is_covered = parts_[other].from <= full.from && full.until <= parts_[other].until;
      if (!is_covered && trail.lower(next.start) < full.until && trail.upper(next.end) > full.from) notice(other);
    }
  }
  return true;
}

bool Cumulative::push(Trail& trail, int self, int item) {
  const Interval& interval = intervals_[item];
  const Period part = parts_[item];
  const Value room = capacity_ - interval.weight;

  // It ends after every time in this period, so it must start after the last one that is full.
  const Period head{trail.lower(interval.start), part.empty() ? trail.lower(interval.end) : part.from};
  for (int segment = head.empty() ? none : segment_at(head.until - 1); segment != none; --segment) {
    if (profile_[segment].height > room) {
      const bool is_last = segment + 1 == count(profile_);
      const Value time = (is_last ? head.until : std::min(head.until, profile_[segment + 1].from)) - 1;
      if (!trail.raise(at_least(interval.start, time + 1), {Reason::Kind::propagator, self, item, time})) return false;
      break;
    }
    if (profile_[segment].from <= head.from) break;
  }

  const Period tail{part.empty() ? trail.upper(interval.start) : part.until, trail.upper(interval.end)};
  if (tail.empty()) return true;
  for (int segment = segment_at(tail.from); segment < count(profile_) && profile_[segment].from < tail.until;
       ++segment) {
    if (profile_[segment].height <= room) continue;
    const Value time = std::max(tail.from, profile_[segment].from);
    return trail.raise(at_most(interval.end, time), {Reason::Kind::propagator, self, item, time});
  }
  return true;
}

bool Cumulative::propagate(Trail& trail, int self) {
  while (!stale_.empty()) {
    const int item = stale_.back();
    stale_.pop_back();
    is_stale_[item] = 0;
    if (!grow(trail, self, item) || !push(trail, self, item)) return false;
  }
  return true;
}

void Cumulative::explain(const Trail& trail, Literal literal, const Reason& reason, int step,
                         std::vector<Literal>& causes) const {
  const Value time = reason.detail;
  const Interval& pushed = intervals_[reason.item];
  causes.push_back(literal.view == pushed.start.view ? at_least(pushed.end, time + 1) : at_most(pushed.start, time));
  Value room = capacity_ - pushed.weight;
  for (auto [item, end] = around({time, time + 1}); item < end && room >= 0; ++item) {
    if (item == reason.item || time < parts_[item].from || time >= parts_[item].until) continue;
    const Interval& other = intervals_[item];
    if (-trail.lower_before(-other.start, step) > time || trail.lower_before(other.end, step) <= time) continue;
    causes.push_back(at_most(other.start, time));
    causes.push_back(at_least(other.end, time + 1));
    room -= other.weight;
  }
}

void Cumulative::back_to(int level) {
  for (const int item : stale_) is_stale_[item] = 0;
  stale_.clear();
  for (; !journal_.empty() && journal_.back().level > level; journal_.pop_back()) {
    const Growth& growth = journal_.back();
    const Period part = std::exchange(parts_[growth.item], growth.before);
    add({part.from, growth.before.from}, -intervals_[growth.item].weight);
    add({growth.before.until, part.until}, -intervals_[growth.item].weight);
  }
  // Times that were only tried would otherwise pile up.
  constexpr int segments_per_interval = 16;
  if (count(profile_) > segments_per_interval * count(intervals_)) {
    profile_.erase(std::ranges::unique(profile_, {}, &Segment::height).begin(), profile_.end());
  }
}

}  // namespace yardplan::cp
