// The LP and MIP solver. Each solve uses one core, and different threads may solve at once.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/run.hpp"
#include "mip/model.hpp"

namespace yardplan::mip {

/// `stopped` covers the deadline, an interruption and numerical trouble: nothing is proven.
enum class Verdict : std::uint8_t { optimal, infeasible, stopped };

/// The whole number that a solver's lower bound on a whole objective proves, allowing for its tolerances.
[[nodiscard]] std::int64_t whole_bound(double bound);

[[nodiscard]] std::vector<int> rounded(std::span<const double> values);

class Highs;

/// The model with its variables continuous. Each solve starts from the basis of the one before.
class Lp {
 public:
  Lp(const Model& model, const Run& run);
  Lp(const Lp&) = delete;
  Lp(Lp&&) = delete;
  Lp& operator=(const Lp&) = delete;
  Lp& operator=(Lp&&) = delete;
  ~Lp();

  /// Takes in the rows that the model has gained.
  void catch_up(const Model& model);
  /// Adds a variable with no upper bound, and returns its number. Later solves use the primal simplex method.
  int add_column(double cost, std::span<const int> rows, std::span<const double> coefficients);
  void set_bounds(int variable, double lower, double upper);
  void set_cost(int variable, double cost);
  Verdict solve();

  // These describe the last optimal solve.
  [[nodiscard]] double objective() const { return objective_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  /// How the objective changes per unit of each row's binding limit.
  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }

 private:
  std::unique_ptr<Highs> highs_;
  const Run* run_;
  double objective_ = 0;
  std::vector<double> values_;
  std::vector<double> duals_;
};

struct IntegerOptions {
  std::vector<int> start;  ///< A known solution, or empty.
  /// Called now and then with the best objective, which is infinite at first, and the bound.
  std::function<void(double best, std::int64_t bound)> on_progress;
  double good_enough = 0;  ///< The solve may end, as `stopped`, with a solution this close to its bound.
  int most_nodes = 0;      ///< A work budget; 0 for none.
};

struct IntegerSolution {
  Verdict verdict = Verdict::stopped;
  std::optional<std::vector<int>> values;  ///< Feasible within tolerances only: check them in integers.
  std::int64_t bound = std::numeric_limits<std::int64_t>::min();
};

/// Solves the model in whole numbers, to a gap of zero. The bound holds only if the best objective is whole too, and
/// continuous variables come back rounded.
[[nodiscard]] IntegerSolution solve_integer(const Model& model, const Run& run, const IntegerOptions& options = {});

/// Whether a solve that was told to stop has ever been left running. A normal exit would wait for it.
[[nodiscard]] bool has_solves_left_behind();

}  // namespace yardplan::mip
