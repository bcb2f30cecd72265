// mip/solver.hpp on HiGHS. It goes through the C API, which is the same whatever C++ ABI HiGHS was built with.
#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <stdexcept>
#include <string>
#include <thread>

#include "mip/solver.hpp"

namespace yardplan::mip {
namespace {

static_assert(std::is_same_v<HighsInt, int>, "HiGHS must be built with 32-bit indices, as it is by default");

void require(HighsInt status, const char* what) {
  if (status == kHighsStatusError) throw std::runtime_error(std::string("HiGHS refused ") + what);
}

/// The rows from `first` on, in the arrays that HiGHS takes.
struct PackedRows {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<HighsInt> starts;
  std::vector<HighsInt> variables;
  std::vector<double> coefficients;
};

PackedRows pack(const Rows& rows, int first) {
  PackedRows packed;
  for (int row = first; row < rows.size(); ++row) {
    packed.lower.push_back(rows.lower(row));
    packed.upper.push_back(rows.upper(row));
    packed.starts.push_back(count(packed.variables));
    for (const Term& term : rows.terms(row)) {
      packed.variables.push_back(term.variable);
      packed.coefficients.push_back(term.coefficient);
    }
  }
  return packed;
}

}  // namespace

/// One HiGHS instance that holds one model, and stops when the run must.
class Engine {
 public:
  Engine(const Model& model, const Run& run, bool integer) : run_(&run) {
    require(Highs_setBoolOptionValue(get(), "output_flag", 0), "output_flag");
    set("threads", 1);
    const std::vector<double> lower(model.costs.size(), 0);
    const std::vector<HighsInt> kinds(integer ? model.costs.size() : 0, kHighsVarTypeInteger);
    const PackedRows rows = pack(model.rows, 0);
    require(Highs_passMip(get(), model.variable_count(), model.rows.size(), count(rows.variables),
                          kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, model.costs.data(), lower.data(),
                          model.upper.data(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                          rows.variables.data(), rows.coefficients.data(), integer ? kinds.data() : nullptr),
            "a model");
    require(Highs_setCallback(get(), &Engine::on_callback, this), "a callback");
    for (const HighsInt kind :
         {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt, kHighsCallbackMipInterrupt}) {
      Highs_startCallback(get(), kind);
    }
  }

  [[nodiscard]] void* get() const { return highs_.get(); }
  void set(const char* option, int value) const { require(Highs_setIntOptionValue(get(), option, value), option); }
  void set(const char* option, double value) const {
    require(Highs_setDoubleOptionValue(get(), option, value), option);
  }
  void set(const char* option, const char* value) const {
    require(Highs_setStringOptionValue(get(), option, value), option);
  }
  void watch(std::function<void(double, double)> on_progress) { on_progress_ = std::move(on_progress); }

  [[nodiscard]] Verdict solve() const {
    if (run_->must_stop()) return Verdict::stopped;
    set("time_limit", Highs_getRunTime(get()) + std::max(1e-3, run_->seconds_left()));
    Highs_run(get());
    const HighsInt status = Highs_getModelStatus(get());
    if (status == kHighsModelStatusOptimal) return Verdict::optimal;
    const bool infeasible = status == kHighsModelStatusInfeasible || status == kHighsModelStatusUnboundedOrInfeasible;
    return infeasible ? Verdict::infeasible : Verdict::stopped;
  }

 private:
  static void on_callback(int kind, const char* /*message*/, const HighsCallbackDataOut* out, HighsCallbackDataIn* in,
                          void* self) {
    const Engine& engine = *static_cast<const Engine*>(self);
    if (kind == kHighsCallbackMipInterrupt && engine.on_progress_) {
      engine.on_progress_(out->mip_primal_bound, out->mip_dual_bound);
    }
    if (in != nullptr) in->user_interrupt = engine.run_->must_stop() ? 1 : 0;
  }

  std::unique_ptr<void, void (*)(void*)> highs_{Highs_create(), &Highs_destroy};
  const Run* run_;
  std::function<void(double, double)> on_progress_;
};

std::int64_t whole_bound(double bound) {
  constexpr double lowest = -0x1p62;
  return static_cast<std::int64_t>(std::ceil(std::max(lowest, bound - 1e-4 - 1e-9 * std::abs(bound))));
}

std::vector<int> rounded(const std::vector<double>& values) {
  std::vector<int> whole(values.size());
  std::ranges::transform(values, whole.begin(), [](double value) { return static_cast<int>(std::lround(value)); });
  return whole;
}

Lp::Lp(const Model& model, const Run& run) : engine_(std::make_unique<Engine>(model, run, false)) {
  // Presolve costs more than it saves on small models, and "infeasible" is only to be trusted without it.
  engine_->set("presolve", "off");
}

Lp::~Lp() = default;

void Lp::catch_up(const Model& model) {
  const PackedRows rows = pack(model.rows, Highs_getNumRow(engine_->get()));
  if (rows.starts.empty()) return;
  require(Highs_addRows(engine_->get(), count(rows.starts), rows.lower.data(), rows.upper.data(), count(rows.variables),
                        rows.starts.data(), rows.variables.data(), rows.coefficients.data()),
          "rows");
}

void Lp::set_bounds(int variable, double lower, double upper) {
  require(Highs_changeColBounds(engine_->get(), variable, lower, upper), "bounds");
}

Verdict Lp::solve() {
  const Verdict verdict = engine_->solve();
  if (verdict != Verdict::optimal) return verdict;
  objective_ = Highs_getObjectiveValue(engine_->get());
  values_.resize(Highs_getNumCol(engine_->get()));
  duals_.resize(Highs_getNumRow(engine_->get()));
  Highs_getSolution(engine_->get(), values_.data(), nullptr, nullptr, duals_.data());
  return verdict;
}

namespace {

/// HiGHS calls nothing back during MIP presolve, which can take half a minute, but it does look at its time limit. So
/// on an interruption this thread takes that limit to zero: the one write to an instance while it solves.
std::jthread interrupt_presolve(const Engine& engine, const Run& run) {
  return std::jthread([&engine, &run](const std::stop_token& solved) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any wake;
    while (!wake.wait_for(lock, solved, std::chrono::milliseconds{100}, [&] { return solved.stop_requested(); })) {
      if (run.interrupted()) Highs_setDoubleOptionValue(engine.get(), "time_limit", 0);
    }
  });
}

IntegerSolution solve_once(const Model& model, const Run& run, const IntegerOptions& options, const char* presolve) {
  Engine engine(model, run, true);
  engine.set("presolve", presolve);
  engine.set("mip_rel_gap", 0.0);
  engine.set("random_seed", static_cast<int>(run.seed() % 2'000'000'000));
  engine.watch(options.on_progress);
  std::vector<double> values(options.start.begin(), options.start.end());
  if (!values.empty()) Highs_setSolution(engine.get(), values.data(), nullptr, nullptr, nullptr);

  std::jthread watcher = interrupt_presolve(engine, run);
  IntegerSolution solution{.verdict = engine.solve()};
  watcher = {};
  if (solution.verdict == Verdict::infeasible || Highs_getModelStatus(engine.get()) == kHighsModelStatusNotset) {
    return solution;
  }
  HighsInt found = kHighsSolutionStatusNone;
  Highs_getIntInfoValue(engine.get(), "primal_solution_status", &found);
  if (found == kHighsSolutionStatusFeasible) {
    values.resize(model.costs.size());
    Highs_getSolution(engine.get(), values.data(), nullptr, nullptr, nullptr);
    solution.values = rounded(values);
  }
  double bound = 0;
  if (solution.verdict == Verdict::optimal) {
    solution.bound = std::round(Highs_getObjectiveValue(engine.get()));
  } else if (Highs_getDoubleInfoValue(engine.get(), "mip_dual_bound", &bound) == kHighsStatusOk && bound < infinity) {
    solution.bound = bound;
  }
  return solution;
}

}  // namespace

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
