#include "formation/rules/timelines.hpp"

namespace yardplan::formation {

Timelines::Timelines(const Scenario& scenario) : scenario_(&scenario) {
  for (const Resource& engine : scenario.work.engines) {
    Timeline& timeline = engines_.emplace_back(engine.count);
    for (const Window taken : engine.unavailable()) timeline.book({taken.from, taken.until});
  }
  keep();
}

template <class Self, class Visit>
void Timelines::for_each_hold(Self& self, const Operation& operation, Time start, Visit visit) {
  const int train = operation.train();
  const Stage stage = operation.stage();
  if (operation.is_on_hump()) visit(self.hump_, Hold{start, start + operation.length(), train}, 1);
  operation.for_each_engine(start, [&](int engine, Window window) {
    int units = 0;
    operation.for_each_engine(start, [&](int other, Window its) {
      units += other == engine && its.from <= window.from && window.until <= its.until ? 1 : 0;
    });
    const bool is_firm =
        operation.is_on_hump() || (stage == Stage::roll_out && self.scenario_->outbound[train].roll_out);
    visit(self.engines_[engine], Hold{window.from, window.until, train, is_outbound(stage), is_firm}, units);
  });
}

Time Timelines::first_start(const Operation& operation, Time from, Heed heed) const {
  for (Time start = dawn_of_time; from != start && from < end_of_time;) {
    start = from = operation.earliest(from);
    for_each_hold(*this, operation, start, [&](const Timeline& timeline, const Hold& hold, int units) {
      const Time free = timeline.first_free(hold.from, hold.until - hold.from, units, heed);
      from = std::max(from, free == end_of_time ? free : start + (free - hold.from));
    });
  }
  return std::min(from, end_of_time);
}

Time Timelines::last_start(const Operation& operation, Time by, Heed heed) const {
  for (Time start = end_of_time; by != start && by > dawn_of_time;) {
    start = by = operation.latest(by);
    for_each_hold(*this, operation, start, [&](const Timeline& timeline, const Hold& hold, int units) {
      by = std::min(by, start + (timeline.last_free(hold.from, hold.until - hold.from, units, heed) - hold.from));
    });
  }
  return std::max(by, dawn_of_time);
}

Duration Timelines::book(const Operation& operation, Time start) {
  Duration overload{};
  for_each_hold(*this, operation, start,
                [&](Timeline& timeline, const Hold& hold, int /*units*/) { overload += timeline.book(hold); });
  return overload;
}

Duration Timelines::cancel(const Operation& operation, Time start) {
  Duration overload{};
  for_each_hold(*this, operation, start,
                [&](Timeline& timeline, const Hold& hold, int /*units*/) { overload += timeline.cancel(hold); });
  return overload;
}

void Timelines::keep() {
  hump_.keep();
  for (Timeline& engine : engines_) engine.keep();
}

void Timelines::undo() {
  hump_.undo();
  for (Timeline& engine : engines_) engine.undo();
}

}  // namespace yardplan::formation
