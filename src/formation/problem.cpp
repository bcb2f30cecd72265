// Formation as the rest of yardplan sees it.
#include "formation/problem.hpp"

#include "formation/allocate_tracks.hpp"
#include "formation/check.hpp"
#include "formation/generate.hpp"
#include "formation/plan_tables.hpp"
#include "formation/planner.hpp"

namespace yardplan::formation {
namespace {

class FormationInstance final : public Instance {
 public:
  explicit FormationInstance(Scenario scenario) : scenario_(std::move(scenario)) {}

  [[nodiscard]] Outcome solve(std::string_view method, Run& run) const override {
    return make_plan(scenario_, method, run);
  }

  [[nodiscard]] Outcome replan(const Tables& earlier, Time now, std::string_view method, Run& run) const override {
    return make_replan(scenario_, earlier, now, method, run);
  }

  [[nodiscard]] CheckResult check(const Tables& tables) const override {
    Diagnostics diagnostics;
    const Plan plan = read_plan(scenario_, tables, diagnostics);
    diagnostics.throw_errors();
    CheckResult result = formation::check(scenario_, plan);
    result.warnings = diagnostics.warnings();
    return result;
  }

 private:
  Scenario scenario_;
};

std::unique_ptr<Instance> read(const Tables& tables, Settings& settings, Diagnostics& diagnostics) {
  return std::make_unique<FormationInstance>(read_scenario(tables, settings, diagnostics));
}

}  // namespace

Problem problem() {
  return {.name = "formation",
          .objective = "extra roll-ins",
          .methods = method_names(),
          .tables = {"settings", "tracks", "inbound", "outbound", "cars", "pullbacks", "closures", "left_out"},
          .read = read,
          .generator = generator()};
}

}  // namespace yardplan::formation
