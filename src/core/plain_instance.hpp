// A scenario of a problem that is solved and checked, but has no replanning and no rolling horizon.
#pragma once

#include <utility>

#include "core/problem.hpp"

namespace yardplan {

/// Finds `make_plan`, `read_plan` and `check_plan` in the namespace of `Data`, the problem's scenario.
template <class Data>
class PlainInstance final : public Instance {
 public:
  explicit PlainInstance(Data scenario) : scenario_(std::move(scenario)) {}

  [[nodiscard]] Outcome solve(std::string_view method, Run& run) const override {
    if (run.rolling()) {
      throw InputError({"--horizon", 0, "", "Only formation scenarios have a rolling horizon.", "Leave it out."});
    }
    return make_plan(scenario_, method, run);
  }

  [[nodiscard]] Outcome replan(const Tables& /*earlier*/, Time /*now*/, std::string_view /*method*/,
                               Run& /*run*/) const override {
    throw InputError(Diagnostic{.message = "Only formation scenarios can be replanned.",
                                .remedy = "Enter the yard as it now stands in the scenario, and solve that."});
  }

  [[nodiscard]] CheckResult check(const Tables& tables) const override {
    Diagnostics diagnostics;
    const auto plan = read_plan(scenario_, tables, diagnostics);
    diagnostics.throw_errors();
    CheckResult result = check_plan(scenario_, plan);
    result.warnings = diagnostics.warnings();
    return result;
  }

 private:
  Data scenario_;
};

/// A `Problem::read` from a function that reads the problem's scenario.
template <auto read_scenario>
std::unique_ptr<Instance> read_plain(const Tables& tables, Settings& settings, Diagnostics& diagnostics) {
  auto scenario = read_scenario(tables, settings, diagnostics);
  return std::make_unique<PlainInstance<decltype(scenario)>>(std::move(scenario));
}

/// The names in a list of methods.
template <class Methods>
std::vector<std::string> names_of(const Methods& methods) {
  std::vector<std::string> names;
  names.reserve(methods.size());
  for (const auto& method : methods) names.emplace_back(method.name);
  return names;
}

}  // namespace yardplan
