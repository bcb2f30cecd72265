// Integer programmes. HiGHS can go for minutes without a callback, in presolve and in the first LP, and overruns its
// time limit there too. So it solves on a thread of its own, which is left behind if it does not stop when told to.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <mutex>

#include "mip/highs.hpp"

namespace yardplan::mip {
namespace {

constexpr std::chrono::milliseconds look_interval{50};

/// What the solver's thread and the waiting one both see.
struct Shared {
  std::mutex mutex;
  bool stop = false;
  double best = infinity;
  IntegerSolution so_far;
};

bool listen(Shared& shared, int kind, const HighsCallbackDataOut& data) {
  const std::scoped_lock lock(shared.mutex);
  if (kind == kHighsCallbackMipImprovingSolution) {
    const std::span<const double> values(data.mip_solution, data.mip_solution_size);
    shared.so_far.values = rounded(values);
    shared.best = data.objective_function_value;
  } else if (kind == kHighsCallbackMipInterrupt && data.mip_dual_bound < infinity) {
    shared.so_far.bound = std::max(shared.so_far.bound, whole_bound(data.mip_dual_bound));
  }
  return shared.stop;
}

IntegerSolution run_to_end(const Highs& highs, double seconds, bool closes_gap) {
  IntegerSolution solution{.verdict = highs.solve(seconds)};
  if (solution.verdict == Verdict::infeasible) return solution;
  HighsInt found = kHighsSolutionStatusNone;
  Highs_getIntInfoValue(highs.get(), "primal_solution_status", &found);
  if (found == kHighsSolutionStatusFeasible) {
    std::vector<double> values(Highs_getNumCol(highs.get()));
    Highs_getSolution(highs.get(), values.data(), nullptr, nullptr, nullptr);
    solution.values = rounded(values);
  }
  if (!closes_gap) solution.verdict = Verdict::stopped;
  if (solution.verdict == Verdict::optimal) solution.bound = std::llround(Highs_getObjectiveValue(highs.get()));
  return solution;
}

std::atomic<bool> any_left_behind = false;

/// The thread ends at the solver's next callback. A normal exit waits for that, so that HiGHS outlives it.
void leave_behind(std::future<IntegerSolution> solving) {
  static std::mutex mutex;
  static std::vector<std::future<IntegerSolution>> left;
  const std::scoped_lock lock(mutex);
  std::erase_if(left,
                [](const auto& each) { return each.wait_for(std::chrono::seconds{0}) == std::future_status::ready; });
  left.push_back(std::move(solving));
  any_left_behind = true;
}

IntegerSolution solve_once(const Model& model, const Run& run, const IntegerOptions& options, const char* presolve) {
  if (run.must_stop()) return {};
  const auto shared = std::make_shared<Shared>();
  auto highs = std::make_unique<Highs>(model, true,
                                       [shared](int kind, const auto& data) { return listen(*shared, kind, data); });
  highs->set("presolve", presolve);
  highs->set("mip_rel_gap", 0.0);
  if (options.good_enough > 0) highs->set("mip_abs_gap", options.good_enough);
  if (options.most_nodes > 0) highs->set("mip_max_nodes", options.most_nodes);
  highs->set("random_seed", static_cast<int>(run.seed() % 2'000'000'000));
  const std::vector<double> start(options.start.begin(), options.start.end());
  if (!start.empty()) Highs_setSolution(highs->get(), start.data(), nullptr, nullptr, nullptr);

  std::future<IntegerSolution> solving = std::async(
      std::launch::async,
      [](std::unique_ptr<Highs> own, double seconds, bool closes_gap) { return run_to_end(*own, seconds, closes_gap); },
      std::move(highs), run.seconds_left(), options.good_enough == 0);
  while (solving.wait_for(look_interval) != std::future_status::ready) {
    const std::scoped_lock lock(shared->mutex);
    if (options.on_progress) options.on_progress(shared->best, shared->so_far.bound);
    if (shared->stop) {
      leave_behind(std::move(solving));
      return shared->so_far;
    }
    shared->stop = run.must_stop();
  }
  IntegerSolution solution = solving.get();
  if (solution.verdict == Verdict::stopped) solution.bound = shared->so_far.bound;
  return solution;
}

}  // namespace

bool has_solves_left_behind() { return any_left_behind; }

std::int64_t whole_bound(double bound) {
  constexpr double lowest = -0x1p62;
  return static_cast<std::int64_t>(std::ceil(std::max(lowest, bound - 1e-4 - 1e-9 * std::abs(bound))));
}

std::vector<int> rounded(std::span<const double> values) {
  std::vector<int> whole(values.size());
  std::ranges::transform(values, whole.begin(), [](double value) { return static_cast<int>(std::lround(value)); });
  return whole;
}

IntegerSolution solve_integer(const Model& model, const Run& run, const IntegerOptions& options) {
  if (model.variable_count() == 0) {  // HiGHS calls such a model empty, whatever its rows ask for.
    for (int row = 0; row < model.rows.size(); ++row) {
      if (model.rows.lower(row) > 0 || model.rows.upper(row) < 0) return {Verdict::infeasible};
    }
    return {Verdict::optimal, std::vector<int>(), 0};
  }
  const IntegerSolution solution = solve_once(model, run, options, "choose");
  // Presolve has been known to call feasible models infeasible.
  return solution.verdict == Verdict::infeasible ? solve_once(model, run, options, "off") : solution;
}

}  // namespace yardplan::mip
