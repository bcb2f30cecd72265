// A plan that is being worked on. It may break rules, and keeps its score up to date as it changes.
//
// What is chosen is the time of each roll-in and pull-back, and the order of the trains on each track. The rest
// follows: a train arrives when its arrival track is free, and rolls out as soon as it is complete and its departure
// track is free. Each task takes the first gap on its engine, and a move can let one train go ahead of another there.
// Most shortages so turn into delay, which leads a search out of them.
#pragma once

#include <array>
#include <vector>

#include "formation/rules/building.hpp"
#include "formation/rules/timelines.hpp"
#include "formation/search/lanes.hpp"
#include "formation/search/mixing_ledger.hpp"

namespace yardplan::formation {

struct DraftInbound {
  Time roll_in;
  Time arrival;
  Time ready;  ///< For its roll-in.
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

struct TrainRef {
  int train = none;
  bool is_inbound = false;

  friend bool operator==(TrainRef, TrainRef) = default;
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
  [[nodiscard]] const Timeline& hump() const { return timelines_.hump(); }
  [[nodiscard]] const Timelines& timelines() const { return timelines_; }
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
  /// Lets the train's tasks go ahead of those that they wait for on their engines.
  bool serve_first(TrainRef train);

  /// Works out what follows from the changes. Gives up if that goes on for too long, as it does when trains wait for
  /// each other.
  bool settle();
  /// A train that the changes have made worse off.
  [[nodiscard]] TrainRef victim() const { return victim_; }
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
  void time_roll_out(int index, DraftOutbound& state);
  void count_changes(int train, DraftOutbound& state) const;
  void touch_outbound(int train);
  void touch(TrainRef train);

  /// Calls visit(operation, start) for each of the train's operations that takes the first gap.
  template <class Visit>
  void for_each_loose_operation(TrainRef train, Visit visit);
  [[nodiscard]] Time& start_of(TrainRef train, int task);
  void fill_tasks(const Plan& plan);
  void note_roll_out(int train, Time time);
  /// Gives the stage's tasks their starts, and returns when the last ends. They must have been released.
  Time place_tasks(Stage stage, int train, Time from);
  void book_tasks(TrainRef train);
  void release_tasks(TrainRef train);
  /// Books the tasks that were released last, and touches the trains that waited for one that has moved.
  void rebook_tasks(TrainRef train);
  void touch_waiting(const Operation& operation, Time start, TrainRef but = {});

  bool make_way(int train, Time start, Time parting);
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
  std::vector<int> present_;  // The outbound trains that may have cars in the yard during the window.
  std::vector<Time> latest_roll_out_;

  std::vector<DraftInbound> inbound_;
  std::vector<DraftOutbound> outbound_;
  std::array<Lanes, 4> lanes_;
  MixingLedger mixing_;
  Timelines timelines_;
  std::vector<Time> task_starts_;  // By train, the inbound ones first, and then by task.
  Score score_;

  std::vector<int> stale_inbound_;
  std::vector<int> stale_outbound_;
  std::vector<char> is_stale_;
  std::vector<int> waiting_;
  std::vector<Time> released_;
  std::vector<std::pair<Hold, Time>> pushed_;
  TrainRef victim_;

  Score kept_score_;

  std::vector<std::pair<int, DraftInbound>> inbound_journal_;
  std::vector<std::pair<int, DraftOutbound>> outbound_journal_;
  std::vector<MixingChange> mixing_journal_;
  std::vector<std::pair<Time*, Time>> task_journal_;
};

}  // namespace yardplan::formation
