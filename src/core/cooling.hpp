// The temperature of an annealing run.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "core/run.hpp"

namespace yardplan {

/// Falls with the work that is done, or with the time if that would run out first. The clock only counts in the last
/// half of the time, so a run with time to spare does not depend on it.
class Cooling {
 public:
  Cooling(double first, double last, const Run& run)
      : first_(first), last_(last), run_(&run), seconds_(run.seconds_left()) {}

  /// `done` is a share of the work. Returns false when it is time to stop.
  bool advance(double done) {
    if (done >= 1 || run_->must_stop()) return false;
    temperature_ = first_ * std::pow(last_ / first_, std::max(done, 1 - 2 * run_->seconds_left() / seconds_));
    return true;
  }

  [[nodiscard]] bool accepts(double rise, Random& random) const {
    constexpr double hopeless = 20;
    return rise <= 0 || (rise < hopeless * temperature_ && random.fraction() < std::exp(-rise / temperature_));
  }

 private:
  double first_;
  double last_;
  const Run* run_;
  double seconds_;
  double temperature_ = 0;
};

}  // namespace yardplan
