#include "mip/highs.hpp"

namespace yardplan::mip {

Lp::Lp(const Model& model, const Run& run)
    : highs_(std::make_unique<Highs>(model, false,
                                     [&run](int /*kind*/, const auto& /*data*/) { return run.must_stop(); })),
      run_(&run) {
  // Presolve costs more than it saves on small models, and "infeasible" is only to be trusted without it.
  highs_->set("presolve", "off");
}

Lp::~Lp() = default;

void Lp::catch_up(const Model& model) { highs_->catch_up(model); }

void Lp::set_bounds(int variable, double lower, double upper) { highs_->set_bounds(variable, lower, upper); }

int Lp::add_column(double cost, std::span<const int> rows, std::span<const double> coefficients) {
  constexpr int primal_simplex = 4;  // New columns leave the basis feasible.
  highs_->set("simplex_strategy", primal_simplex);
  highs_->add_column(cost, rows, coefficients);
  return Highs_getNumCol(highs_->get()) - 1;
}

void Lp::set_cost(int variable, double cost) { highs_->set_cost(variable, cost); }

Verdict Lp::solve() {
  const Verdict verdict = run_->must_stop() ? Verdict::stopped : highs_->solve(run_->seconds_left());
  if (verdict != Verdict::optimal) return verdict;
  objective_ = Highs_getObjectiveValue(highs_->get());
  values_.resize(Highs_getNumCol(highs_->get()));
  duals_.resize(Highs_getNumRow(highs_->get()));
  Highs_getSolution(highs_->get(), values_.data(), nullptr, nullptr, duals_.data());
  return verdict;
}

}  // namespace yardplan::mip
