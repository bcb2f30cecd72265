#include "dwell/search/bowl.hpp"

#include <ranges>
#include <utility>

namespace yardplan::dwell {
namespace {

/// For one new cut. Each may set off others, so their number needs a limit.
constexpr int most_displacements = 24;

}  // namespace

Bowl::Bowl(const Scenario& scenario) : scenario_(&scenario), tracks_(scenario.tracks.size()), engines_(scenario) {
  for (int track = 0; track < count(tracks_); ++track) tracks_[track].room = scenario.tracks[track].length;
}

BowlTrain& Bowl::touch_train(int number) {
  if (number >= end_train()) trains_.resize(number + 1 - first_train_);
  return trains_[number - first_train_];
}

Time Bowl::earliest_start(const Cut& cut) const {
  return std::max({cut.ready, scenario_->window_start(cut.train), train(cut.train).free, tracks_[cut.track].free});
}

Time Bowl::earliest_behind(int number) const {
  if (number == none) return dawn_of_time;
  Time end = dawn_of_time;
  for (int pulls = 1; number != none; number = cuts_[number].before_in_train, ++pulls) {
    end = std::max(end, earliest_start(cuts_[number]) + pulls * scenario_->pull_time);
  }
  return end;
}

int Bowl::empty_tracks(Length car) const {
  const auto empty = std::ranges::count_if(
      tracks_, [&](const BowlTrack& track) { return track.last == none && track.room >= car && !track.is_blocked; });
  return std::clamp(scenario_->max_lines - lines_, 0, static_cast<int>(empty));
}

bool Bowl::ends_with(int track, int block) const {
  const int last = tracks_[track].last;
  return last != none && scenario_->outbound[cuts_[last].train].blocks[cuts_[last].last_rank] == block;
}

Time Bowl::earliest_pull(int number) {
  const Cut& cut = cuts_[number];
  engines_.remove(cut.start);
  const Time start = engines_.earliest(earliest_start(cut));
  engines_.add(cut.start);
  return start;
}

bool Bowl::reserve(int number, Time latest) {
  Cut& cut = cuts_[number];
  const Time earliest = earliest_start(cut);
  // The cuts in front move first, since they may hold the engine that this one needs.
  while (latest >= earliest && hasten(cut.before_in_train, latest - scenario_->pull_time) &&
         hasten(cut.before_on_track, latest - scenario_->pull_time)) {
    if (engines_.latest(latest) == latest) {
      cut.start = latest;
      cut.is_moving = false;
      engines_.add(latest);
      return true;
    }
    if (!displace(cut.train, latest)) latest = std::max(engines_.latest(latest), engines_.before_next(latest));
  }
  return false;
}

bool Bowl::displace(int train, Time start) {
  for (int other = train - 1; other >= first_train_ && scenario_->latest_pull(other) > start - scenario_->pull_time;
       --other) {
    int number = this->train(other).first;
    while (number != none && cuts_[number].start <= start - scenario_->pull_time) number = cuts_[number].after_in_train;
    if (number == none || cuts_[number].start >= start + scenario_->pull_time) continue;
    const int kept = count(moved_);
    if (--displacements_left_ >= 0 && hasten(number, start - scenario_->pull_time)) return true;
    undo_moves(kept);
  }
  return false;
}

bool Bowl::hasten(int number, Time latest) {
  if (number == none) return true;
  Cut& cut = cuts_[number];
  if (cut.is_moving) return false;  // It would have to go before itself.
  if (cut.start <= latest) return true;
  moved_.emplace_back(number, cut.start);
  engines_.remove(cut.start);
  cut.is_moving = true;
  return reserve(number, latest);
}

void Bowl::undo_moves(int kept) {
  for (const auto& [number, start] : moved_ | std::views::drop(kept) | std::views::reverse) {
    Cut& cut = cuts_[number];
    if (!std::exchange(cut.is_moving, false)) engines_.remove(cut.start);
    cut.start = start;
    engines_.add(start);
  }
  moved_.resize(kept);
}

int Bowl::begin(Cut cut, Time clear_by) {
  BowlTrain& train = touch_train(cut.train);
  BowlTrack& track = tracks_[cut.track];
  if (unused_.empty()) {
    unused_.push_back(count(cuts_));
    cuts_.emplace_back();
  }
  const int number = unused_.back();
  int& link_from_before = cut.before_in_train == none ? train.first : cuts_[cut.before_in_train].after_in_train;
  cut.after_in_train = link_from_before;
  int& link_from_after = cut.after_in_train == none ? train.last : cuts_[cut.after_in_train].before_in_train;
  cut.before_on_track = track.last;
  cut.serial = begun_;
  cut.is_moving = true;
  cuts_[number] = cut;

  // The next cut of the train must keep its time, or this one would not fit in before it.
  const bool is_last = cut.after_in_train == none;
  const Time latest =
      is_last ? scenario_->latest_pull(cut.train) : cuts_[cut.after_in_train].start - scenario_->pull_time;
  link_from_after = number;
  displacements_left_ = most_displacements;
  if (!hasten(track.last, clear_by) || !reserve(number, latest)) {
    link_from_after = cut.before_in_train;
    undo_moves();
    return none;
  }
  moved_.clear();
  unused_.pop_back();
  link_from_before = number;
  if (ends_with(cut.track, scenario_->outbound[cut.train].blocks[cut.first_rank])) {
    --cuts_[track.last].lines;
  } else {
    ++lines_;
  }
  (track.last == none ? track.first : cuts_[track.last].after_on_track) = number;
  track.last = number;
  track.room -= cut.length;
  train.load += cut.length;
  ++begun_;
  return number;
}

void Bowl::extend(int number, int rank, Length length, Time now) {
  Cut& cut = cuts_[number];
  if (std::exchange(cut.last_rank, rank) != rank) {
    ++cut.lines;
    ++lines_;
  }
  cut.ready = now;
  cut.length += length;
  tracks_[cut.track].room -= length;
  touch_train(cut.train).load += length;
}

void Bowl::pull(int number, Time start) {
  const Cut& cut = cuts_[number];
  BowlTrack& track = tracks_[cut.track];
  BowlTrain& train = touch_train(cut.train);
  engines_.remove(cut.start);
  engines_.add(start);
  track.first = cut.after_on_track;
  (track.first == none ? track.last : cuts_[track.first].before_on_track) = none;
  train.first = cut.after_in_train;
  (train.first == none ? train.last : cuts_[train.first].before_in_train) = none;
  track.free = train.free = start + scenario_->pull_time;
  track.room += cut.length;
  train.last_rank = cut.last_rank;
  lines_ -= cut.lines;
  unused_.push_back(number);
}

void Bowl::block(int track, int lines) {
  tracks_[track].is_blocked = true;
  lines_ += lines;
}

void Bowl::forget_before(Time now) {
  const int trains = count(scenario_->outbound);
  int first = first_train_;
  while (first < trains && scenario_->latest_pull(first) < now && train(first).first == none) ++first;
  trains_.erase(trains_.begin(), trains_.begin() + std::min(first - first_train_, count(trains_)));
  first_train_ = first;
  if (first < trains) engines_.forget_before(scenario_->window_start(first) - scenario_->pull_time);
}

}  // namespace yardplan::dwell
