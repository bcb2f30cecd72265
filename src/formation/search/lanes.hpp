// The order of the trains on each track of one role, with a way back from the latest changes.
#pragma once

#include <utility>
#include <vector>

#include "core/indices.hpp"

namespace yardplan::formation {

class Lanes {
 public:
  Lanes() = default;
  Lanes(int trains, int tracks)
      : track_(trains, none), before_(trains, none), after_(trains, none), first_(tracks, none) {}

  /// All three are `none` where there is none.
  [[nodiscard]] int track(int train) const { return track_[train]; }
  [[nodiscard]] int before(int train) const { return before_[train]; }
  [[nodiscard]] int after(int train) const { return after_[train]; }
  /// The train that follows `train` on the track, or its first for `none`.
  [[nodiscard]] int after(int train, int track) const { return train == none ? first_[track] : after_[train]; }

  void set_track(int train, int track) { set(track_[train], track); }
  /// Either train may be `none`, for that end of the track.
  void link(int track, int train, int next) {
    set(train == none ? first_[track] : after_[train], next);
    if (next != none) set(before_[next], train);
  }

  void keep() { journal_.clear(); }
  void undo() {
    for (; !journal_.empty(); journal_.pop_back()) *journal_.back().first = journal_.back().second;
  }

 private:
  void set(int& entry, int value) { journal_.emplace_back(&entry, std::exchange(entry, value)); }

  std::vector<int> track_;
  std::vector<int> before_;
  std::vector<int> after_;
  std::vector<int> first_;
  std::vector<std::pair<int*, int>> journal_;
};

}  // namespace yardplan::formation
