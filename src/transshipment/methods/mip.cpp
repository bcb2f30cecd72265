// The paper's model (1)-(6) on HiGHS. The absolute value in (5) is two rows, and (12) leaves variables out.
#include <cmath>

#include "mip/solver.hpp"
#include "transshipment/methods/methods.hpp"

namespace yardplan::transshipment {
namespace {

/// HiGHS needs some hundred bytes for each, and finds little in a model of this size.
constexpr double most_entries = 1e6;

}  // namespace

Attempt published_mip(const Request& request) {
  const Scenario& scenario = request.network->scenario;
  double entries = 0;
  for (const Flow& flow : scenario.flows) {
    for (const int train : {flow.from, flow.to})
      entries += 3.0 * (scenario.trains[train].latest - scenario.trains[train].earliest + 1);
  }
  if (entries > most_entries) {
    throw InputError({"--method", 0, "", "For this scenario the model of 'mip' would have over a million entries.",
                      "Use the default method."});
  }
  const Cost grain = std::max<Cost>(1, std::gcd(scenario.revisit_weight, scenario.split_weight));
  const auto in_grains = [&](Cost cost) {
    const Cost grains = cost / grain;
    return static_cast<double>(grains);
  };
  mip::Model model;
  std::vector<std::vector<mip::Term>> slot_of(scenario.trains.size());
  std::vector<std::vector<mip::Term>> in_slot(scenario.slots);
  std::vector<int> revisits;
  for (int train = 0; train < count(slot_of); ++train) {
    std::vector<mip::Term> once;
    for (int slot = scenario.trains[train].earliest; slot <= scenario.trains[train].latest; ++slot) {
      in_slot[slot].push_back(once.emplace_back(mip::Term{model.add_variable(0), 1}));
      slot_of[train].push_back({once.back().variable, slot + 1.0});
    }
    model.rows.add(1, once, 1);
    revisits.push_back(model.add_variable(in_grains(scenario.revisit_weight)));
  }
  for (const std::vector<mip::Term>& terms : in_slot) model.rows.add(-mip::infinity, terms, scenario.tracks);
  const auto add_not_later = [&](int train, int other, int unless) {
    std::vector<mip::Term> terms = slot_of[other];
    for (const mip::Term& term : slot_of[train]) terms.push_back({term.variable, -term.coefficient});
    terms.push_back({unless, std::max(1, scenario.slots - 1) * 1.0});
    model.rows.add(0, terms, mip::infinity);
  };
  for (const Flow& flow : scenario.flows) {
    const int split = model.add_variable(in_grains(scenario.split_weight * flow.containers));
    add_not_later(flow.from, flow.to, revisits[flow.to]);
    add_not_later(flow.from, flow.to, split);
    add_not_later(flow.to, flow.from, split);
  }

  const auto cost_of = [&](std::int64_t bound) { return std::max<std::int64_t>(0, bound) * grain; };
  const auto report = [&](double best, std::int64_t bound) {
    if (std::isfinite(best)) request.run->report_plan(in_units(cost_of(std::llround(best))));
    request.run->report_bound(in_units(cost_of(bound)));
  };
  const mip::IntegerSolution solution = mip::solve_integer(model, *request.deadline, {.on_progress = report});
  if (!solution.values) return {.bound = cost_of(solution.bound)};
  Plan plan(slot_of.size());
  for (int train = 0; train < count(plan); ++train) {
    for (const mip::Term& term : slot_of[train]) {
      if ((*solution.values)[term.variable] == 1) plan[train] = static_cast<int>(term.coefficient) - 1;
    }
  }
  return {plan, cost_of(solution.bound)};
}

}  // namespace yardplan::transshipment
