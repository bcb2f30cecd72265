// What an outbound train is likely to cost from here on, given its cuts in the bowl and the cars still booked on it.
#pragma once

#include <vector>

#include "dwell/search/bookings.hpp"
#include "dwell/search/bowl.hpp"

namespace yardplan::dwell {

/// A cut as it is or might be.
struct Sketch {
  int cut = none;
  int first_rank = 0;
  int last_rank = 0;
  Time latest;
  Time ready;
  Length room;        ///< For more cars; none if another cut stands behind it.
  Length room_later;  ///< From `cleared` on, when the cuts in front have gone.
  Time cleared;
  Time expected;  ///< When it is likely to be pulled. Set by the forecast.
};

/// A train's cuts in the order of their pulls.
struct TrainSketch {
  int train = none;
  Length load;
  std::vector<Sketch> cuts;
};

class Outlook {
 public:
  /// Above any cost that can be met.
  static constexpr double hopeless = 1e13;

  Outlook(const Scenario& scenario, const Bookings& bookings, const Expected& expected, const Style& style)
      : scenario_(&scenario), bookings_(&bookings), expected_(&expected), style_(&style) {}

  /// Per second. The fewer tracks are empty, the dearer they are.
  void price_tracks(double empty) {
    track_price_ = style_->track_price / (1 + empty * empty / (style_->ample_tracks * style_->ample_tracks));
  }
  [[nodiscard]] double track_price() const { return track_price_; }

  void sketch(const Bowl& bowl, int train, TrainSketch& into) const;
  /// Cars that will miss the train or not fit, the pulls and track time still needed, and delay beyond the outline's.
  [[nodiscard]] double forecast(const Bowl& bowl, TrainSketch& sketch) const;
  /// What the train has left beside its load and the cars still booked on it.
  [[nodiscard]] Length spare(int train, Length load) const;
  [[nodiscard]] Length to_come(Call call) const { return length_of(expected_->of(call.train, call.rank)); }

 private:
  struct Walk;

  [[nodiscard]] Walk walk_back(const BowlTrain& built, TrainSketch& sketch, Time departure) const;
  void add_promises(std::span<const Promise> promises, const Sketch* open, double stake, Walk& walk) const;
  void add_cut(Sketch& cut, Walk& walk) const;

  const Scenario* scenario_;
  const Bookings* bookings_;
  const Expected* expected_;
  const Style* style_;
  double track_price_ = 0;
};

}  // namespace yardplan::dwell
