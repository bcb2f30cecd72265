#pragma once

#include <cstdint>

#include "core/run.hpp"

namespace yardplan::transshipment {

/// Work in units of a few nanoseconds. It is also used up when the run ends.
class Budget {
 public:
  Budget(std::int64_t work, const Run& run) : left_(work), next_look_(work), run_(&run) {}

  /// Returns whether there is any left.
  bool spend(std::int64_t work) {
    left_ -= work;
    if (left_ < next_look_) {
      next_look_ = left_ - work_per_look_at_clock;
      if (run_->must_stop()) left_ = 0;
    }
    return left_ > 0;
  }
  [[nodiscard]] bool is_spent() const { return left_ <= 0; }
  [[nodiscard]] std::int64_t left() const { return left_; }

 private:
  static constexpr std::int64_t work_per_look_at_clock = 200'000;

  std::int64_t left_;
  std::int64_t next_look_;
  const Run* run_;
};

}  // namespace yardplan::transshipment
