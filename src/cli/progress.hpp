#pragma once

#include <chrono>
#include <mutex>
#include <thread>

#include "yardplan/yardplan.hpp"

namespace yardplan::cli {

/// While it lives, prints the best objective, the bound and the gap on standard error: after a change at most once a
/// second, and otherwise every ten. A run of under a second prints nothing.
class ProgressPrinter {
 public:
  explicit ProgressPrinter(std::chrono::steady_clock::time_point started);

  void update(const Progress& progress);

 private:
  void print_until(const std::stop_token& stop);

  std::chrono::steady_clock::time_point started_;
  std::mutex mutex_;
  Progress latest_;
  bool changed_ = true;
  std::jthread thread_;  // Last, so that it ends before the members that it reads.
};

}  // namespace yardplan::cli
