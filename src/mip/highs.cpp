#include "mip/highs.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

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

void call_listener(int kind, const char* /*message*/, const HighsCallbackDataOut* out, HighsCallbackDataIn* in,
                   void* listener) {
  const bool stop = (*static_cast<const Highs::Listener*>(listener))(kind, *out);
  if (in != nullptr && kind != kHighsCallbackMipImprovingSolution) in->user_interrupt = stop ? 1 : 0;
}

}  // namespace

Highs::Highs(const Model& model, bool integer, Listener listener) : listener_(std::move(listener)) {
  require(Highs_setBoolOptionValue(get(), "output_flag", 0), "output_flag");
  set("threads", 1);
  const std::vector<double> lower(model.costs.size(), 0);
  std::vector<HighsInt> kinds(model.costs.size(), kHighsVarTypeInteger);
  for (const int variable : model.continuous) kinds[variable] = kHighsVarTypeContinuous;
  const PackedRows rows = pack(model.rows, 0);
  require(Highs_passMip(get(), model.variable_count(), model.rows.size(), count(rows.variables),
                        kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, model.costs.data(), lower.data(),
                        model.upper.data(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                        rows.variables.data(), rows.coefficients.data(), integer ? kinds.data() : nullptr),
          "a model");
  require(Highs_setCallback(get(), &call_listener, &listener_), "a callback");
  for (const HighsInt kind :
       {kHighsCallbackSimplexInterrupt, kHighsCallbackMipInterrupt, kHighsCallbackMipImprovingSolution}) {
    Highs_startCallback(get(), kind);
  }
}

void Highs::set(const char* option, int value) const { require(Highs_setIntOptionValue(get(), option, value), option); }

void Highs::set(const char* option, double value) const {
  require(Highs_setDoubleOptionValue(get(), option, value), option);
}

void Highs::set(const char* option, const char* value) const {
  require(Highs_setStringOptionValue(get(), option, value), option);
}

void Highs::set_bounds(int variable, double lower, double upper) const {
  require(Highs_changeColBounds(get(), variable, lower, upper), "bounds");
}

void Highs::set_cost(int variable, double cost) const { require(Highs_changeColCost(get(), variable, cost), "a cost"); }

void Highs::add_column(double cost, std::span<const int> rows, std::span<const double> coefficients) const {
  require(Highs_addCol(get(), cost, 0, infinity, count(rows), rows.data(), coefficients.data()), "a column");
}

void Highs::catch_up(const Model& model) const {
  const PackedRows rows = pack(model.rows, Highs_getNumRow(get()));
  if (rows.starts.empty()) return;
  require(Highs_addRows(get(), count(rows.starts), rows.lower.data(), rows.upper.data(), count(rows.variables),
                        rows.starts.data(), rows.variables.data(), rows.coefficients.data()),
          "rows");
}

Verdict Highs::solve(double seconds) const {
  set("time_limit", Highs_getRunTime(get()) + std::max(1e-3, seconds));
  Highs_run(get());
  const HighsInt status = Highs_getModelStatus(get());
  if (status == kHighsModelStatusOptimal) return Verdict::optimal;
  const bool infeasible = status == kHighsModelStatusInfeasible || status == kHighsModelStatusUnboundedOrInfeasible;
  return infeasible ? Verdict::infeasible : Verdict::stopped;
}

}  // namespace yardplan::mip
