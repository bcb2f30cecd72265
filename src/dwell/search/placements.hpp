// The ways to put one car into the bowl, each with what it is likely to cost.
#pragma once

#include <vector>

#include "dwell/search/outlook.hpp"

namespace yardplan::dwell {

struct Placement {
  double cost = 0;
  Call call{};
  int track = none;
  int follows = none;  ///< The cut before it in the train.
  bool joins = false;  ///< Whether it becomes part of that cut, and not the first car of a new one.
  Time clear_by;       ///< For the pull in front of a new cut.
};

class PlacementFinder {
 public:
  PlacementFinder(const Scenario& scenario, const Outlook& outlook, const Style& style)
      : scenario_(&scenario), outlook_(&outlook), style_(&style) {}

  /// Adds the ways onto that call, at `base` and more. Returns what it would cost with a long track to spare.
  double find(const Bowl& bowl, const Car& car, Time now, Call call, double base, std::vector<Placement>& found);
  /// The cost to its train of a cut that gets no more cars and must be pulled by then.
  double closing(const Bowl& bowl, int cut, Time clear_by);

 private:
  /// As it would be on an empty track with room for all.
  struct NewCut {
    int place;  ///< In its train.
    Time now;
    Length to_come;
    double cost = 0;
    Time expected;
  };

  /// The cost of the train with a new cut that has that room.
  double with_new_cut(const Bowl& bowl, int place, Length room, Length room_later, Time cleared);
  [[nodiscard]] bool may_follow(const Bowl& bowl, const Car& car, int number, Call call, Time latest) const;
  /// Adds what the placement's track costs.
  Placement on_track(const Bowl& bowl, const Car& car, const NewCut& cut, Placement placement);
  /// The cost of the train if the car joins its cut in that place.
  double with_car_in(const Bowl& bowl, const Car& car, Time now, int place, int rank);
  /// Returns the cost on an empty track of the usual length.
  double find_new_cuts(const Bowl& bowl, const Car& car, int place, Placement model, std::vector<Placement>& found);

  const Scenario* scenario_;
  const Outlook* outlook_;
  const Style* style_;
  TrainSketch own_;
  TrainSketch changed_;
};

}  // namespace yardplan::dwell
