// A plan that is being worked on. It may break rules, and keeps its score up to date as it changes.
//
// What is chosen is the time of each roll-in and pull-back, and the order of the trains on each track. The rest
// follows: a train arrives when its arrival track is free, and rolls out as soon as it is complete and its departure
// track is free, which is never worse than later. Most shortages so turn into delay, which leads a search out of them.
#pragma once

#include <array>
#include <vector>

#include "formation/rules/building.hpp"
#include "formation/rules/hump_list.hpp"
#include "formation/search/lanes.hpp"
#include "formation/search/mixing_ledger.hpp"

namespace yardplan::formation {

struct DraftInbound {
  Time roll_in;
  Time arrival;
  Duration violation{};
  int changes = 0;
};

struct DraftOutbound {
  Built built;
  Time first_roll_in;
  Time free;
  Time roll_out;
  Time departure;
  Time last_mixed = dawn_of_time;  ///< The last pull-back that its cars are in.
  Duration violation{};
  int changes = 0;
};

/// A train that a change has made worse off.
struct Victim {
  int train = none;
  bool is_inbound = false;
};

class Draft {
 public:
  /// The plan needs all its times, and a track for each train wherever the yard has tracks of the role. `earlier` is
  /// the plan to count changes from, or null. Roll-ins and pull-backs move only within the window.
  Draft(const Scenario& scenario, const Plan& plan, const Plan* earlier, Window window = {});

  /// From now on a train that would leave more than that much later than it does leaves then, and breaks a rule by the
  /// rest. That keeps a bad change from spreading through all the trains behind it.
  void limit_further_delay(Duration limit);

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const Plan* earlier() const { return earlier_; }
  [[nodiscard]] Window window() const { return window_; }
  [[nodiscard]] const Score& score() const { return score_; }
  [[nodiscard]] const DraftInbound& inbound(int train) const { return inbound_[train]; }
  [[nodiscard]] const DraftOutbound& outbound(int train) const { return outbound_[train]; }
  [[nodiscard]] const Lanes& lanes(Role role) const { return lanes_.at(static_cast<std::size_t>(role)); }
  [[nodiscard]] const MixingLedger& mixing() const { return mixing_; }
  /// The jobs in and around the window.
  [[nodiscard]] const Timeline& hump() const { return hump_; }
  /// The outbound trains that may have cars in the yard during the window.
  [[nodiscard]] const std::vector<int>& trains_present() const { return present_; }
  [[nodiscard]] const std::vector<int>& groups_of(int inbound_train) const { return brought_[inbound_train]; }
  /// With every pull-back, and every roll-out at its earliest.
  [[nodiscard]] Plan plan() const;

  // Changes. One that returns false could not be made, and must be undone.

  /// Takes the roll-in off the hump, to be put on it again.
  bool lift_roll_in(int train);
  /// Jobs in the way are pushed aside: those that start before `parting` to earlier, and the others to later.
  bool put_roll_in(int train, Time time, Time parting);
  bool move_roll_in(int train, Time time, Time parting) {
    return lift_roll_in(train) && put_roll_in(train, time, parting);
  }
  bool add_pullback(Time time, Time parting);
  void remove_pullback(Time time);
  void set_track(Role role, int train, int track);
  void link(Role role, int track, int train, int next);

  /// Works out what follows from the changes. Gives up if that goes on for too long, as it does when trains wait for
  /// each other.
  bool settle();
  [[nodiscard]] Victim victim() const { return victim_; }
  void keep();
  void undo();

 private:
  /// A group's earlier wait, or for `none` a pull-back at `wait.from` that was added or removed.
  struct MixingChange {
    int group;
    Wait wait;
    bool added = false;
  };

  void fill_lanes(Role role, const std::vector<int>& order, const Plan& plan);
  void fill_hump(const Plan& plan);
  bool settle(std::int64_t most_steps);
  void revise_inbound(int index);
  void revise_outbound(int index);
  [[nodiscard]] DraftOutbound build_outbound(int index, Time free);
  void count_changes(int train, DraftOutbound& state) const;
  void touch_outbound(int train);

  bool make_way(const Hold& job, Time parting);
  bool retime(const Hold& job, Time time);
  void take_hump(int train, Time start);
  void leave_hump(int train, Time start);
  void set_roll_in(int train, Time time);
  void change_pullback(Time time, bool add);
  void book_pullback(Time time, bool add);

  const Scenario* scenario_;
  const Plan* earlier_;
  Window window_;
  std::vector<std::vector<int>> brought_;
  std::vector<int> present_;
  std::vector<Time> latest_roll_out_;

  std::vector<DraftInbound> inbound_;
  std::vector<DraftOutbound> outbound_;
  std::array<Lanes, 4> lanes_;
  MixingLedger mixing_;
  Timeline hump_;
  Score score_;

  std::vector<int> stale_inbound_;
  std::vector<int> stale_outbound_;
  std::vector<char> is_stale_;
  std::vector<int> waiting_;
  std::vector<std::pair<Hold, Time>> pushed_;
  Victim victim_;

  Score kept_score_;

  std::vector<std::pair<int, DraftInbound>> inbound_journal_;
  std::vector<std::pair<int, DraftOutbound>> outbound_journal_;
  std::vector<MixingChange> mixing_journal_;
};

}  // namespace yardplan::formation
