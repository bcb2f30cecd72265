// One HiGHS instance. It goes through the C API, which is the same whatever C++ ABI HiGHS was built with.
#pragma once

#include <interfaces/highs_c_api.h>

#include <functional>
#include <memory>

#include "mip/solver.hpp"

namespace yardplan::mip {

class Highs {
 public:
  /// Gets each callback of HiGHS, and returns whether to stop.
  using Listener = std::function<bool(int kind, const HighsCallbackDataOut& data)>;

  Highs(const Model& model, bool integer, Listener listener);
  Highs(const Highs&) = delete;
  Highs(Highs&&) = delete;
  Highs& operator=(const Highs&) = delete;
  Highs& operator=(Highs&&) = delete;
  ~Highs() = default;

  /// For the C API.
  [[nodiscard]] void* get() const { return highs_.get(); }
  void set(const char* option, int value) const;
  void set(const char* option, double value) const;
  void set(const char* option, const char* value) const;
  void set_bounds(int variable, double lower, double upper) const;
  void set_cost(int variable, double cost) const;
  void add_column(double cost, std::span<const int> rows, std::span<const double> coefficients) const;
  /// Adds the model's rows that the instance does not have yet.
  void catch_up(const Model& model) const;

  [[nodiscard]] Verdict solve(double seconds) const;

 private:
  std::unique_ptr<void, void (*)(void*)> highs_{Highs_create(), &Highs_destroy};
  Listener listener_;
};

}  // namespace yardplan::mip
