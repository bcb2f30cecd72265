// Who holds the hump and each engine when.
#pragma once

#include <vector>

#include "formation/rules/operation.hpp"
#include "formation/rules/timeline.hpp"

namespace yardplan::formation {

class Timelines {
 public:
  using Heed = Timeline::Heed;

  /// With the work that began before the start.
  explicit Timelines(const Scenario& scenario);

  [[nodiscard]] const Timeline& hump() const { return hump_; }

  /// The first start from `from` on that the calendars and the time step allow, and at which all that the operation
  /// needs is free; `end_of_time` if there is none.
  [[nodiscard]] Time first_start(const Operation& operation, Time from, Heed heed = Heed::all) const;
  /// The last up to `by`; `dawn_of_time` if there is none.
  [[nodiscard]] Time last_start(const Operation& operation, Time by, Heed heed = Heed::all) const;

  /// Both return by how much they change the overload of the hump and the engines.
  Duration book(const Operation& operation, Time start);
  Duration cancel(const Operation& operation, Time start);

  /// Calls visit(hold, window) for each hold that is not firm and lies within a time step of one of the operation's
  /// tasks on the same engine, with that task's time.
  template <class Visit>
  void for_each_neighbour(const Operation& operation, Time start, Visit visit) const {
    const Duration step = scenario_->work.time_step;
    operation.for_each_engine(start, [&](int engine, Window window) {
      for (const Hold& hold : engines_[engine].near(window.from - step, window.until + step)) {
        if (!hold.is_firm && hold.meets(window.from - step, window.until + step)) visit(hold, window);
      }
    });
  }

  void keep();
  void undo();

 private:
  /// Calls visit(timeline, hold, units) for all that the operation holds. `units` counts its tasks that have the
  /// engine for all of that time.
  template <class Self, class Visit>
  static void for_each_hold(Self& self, const Operation& operation, Time start, Visit visit);

  const Scenario* scenario_;
  Timeline hump_;
  std::vector<Timeline> engines_;
};

}  // namespace yardplan::formation
