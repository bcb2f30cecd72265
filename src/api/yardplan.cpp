// The path that every problem takes: tables, scenario, method, checker, result.
#include "yardplan/yardplan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "api/problems.hpp"
#include "tables/reader.hpp"
#include "tables/settings.hpp"
#include "tables/values.hpp"

namespace yardplan {

struct Scenario::Content {
  const Problem* problem;
  std::unique_ptr<Instance> instance;
  std::vector<Diagnostic> warnings;
};

namespace {

constexpr double objective_tolerance = 1e-6;

/// Throws at once where the format or the problem is unknown, since nothing else can be judged then.
const Problem& read_problem(Settings& settings, Diagnostics& diagnostics) {
  const Cell format = settings.get("format");
  if (format.integer(1, std::numeric_limits<int>::max()).value_or(file_format) > file_format) {
    format.error(fmt::format("The scenario is in format {}, and yardplan {} reads up to format {}.", format.text(),
                             version(), file_format),
                 "Use a newer yardplan.");
    diagnostics.throw_errors();
  }
  const std::vector<std::string> names = problem_names();
  const auto index =
      settings.require("problem", fmt::format("Add a row such as 'problem,{}'.", names.front())).one_of(names);
  if (!index) diagnostics.throw_errors();
  return problems().at(index.value_or(0));
}

std::string choose_method(const Problem& problem, const std::string& name) {
  if (name.empty() || name == "default") return problem.methods.front();
  if (std::ranges::count(problem.methods, name) > 0) return name;
  throw InputError({.message = fmt::format("The {} problem has no method '{}'.", problem.name, name),
                    .remedy = suggest(name, problem.methods)});
}

/// For a replan: what it has added keeps the rules, so one that is broken before `now` is the input's fault.
void refuse_broken_past(const std::vector<Violation>& violations, Time now) {
  Diagnostics diagnostics;
  for (const Violation& violation : violations) {
    if (parse_time(violation.time).value_or(now) >= now) continue;
    diagnostics.error(
        {.message =
             "What the plan did before --now breaks a rule of the scenario as it now stands: " + violation.message,
         .remedy = fmt::format("Correct the scenario, or replan with --now at {} or earlier.", violation.time)});
  }
  diagnostics.throw_errors();
}

/// Takes the plan into the result on the checker's word. A method that is caught out is a fault in yardplan.
void accept_plan(Result& result, Tables plan, const Outcome& outcome, const Instance& instance) {
  CheckResult checked = instance.check(plan);
  if (!checked.violations.empty()) {
    refuse_broken_past(checked.violations, outcome.kept_before);
    throw std::logic_error("the method's plan breaks a rule: " + checked.violations.front().message);
  }
  const double gap = checked.objective - outcome.bound;
  if (gap < -objective_tolerance) throw std::logic_error("the method's bound is above its plan");
  result.status = gap <= 0 && !outcome.leading_goal_is_open ? Status::optimal : Status::feasible;
  result.objective = checked.objective;
  result.measures = std::move(checked.measures);
  result.measures.insert(result.measures.end(), outcome.measures.begin(), outcome.measures.end());
  result.plan = std::move(plan);
}

/// `plan` is called with the method's name and the run.
template <class Plan>
Result result_of(const Scenario& scenario, const Instance& instance, const SolveOptions& options, Plan plan) {
  Run run(options);
  Result result{.problem = scenario.problem(),
                .method = choose_method(problem_named(scenario.problem()), options.method),
                .seed = options.seed,
                .warnings = scenario.warnings()};

  Outcome outcome = plan(result.method, run);
  result.reasons = std::move(outcome.reasons);
  result.notes = std::move(outcome.notes);
  result.conflicts = std::move(outcome.conflicts);
  result.repairs = std::move(outcome.repairs);
  result.warnings.insert(result.warnings.end(), outcome.warnings.begin(), outcome.warnings.end());
  result.interrupted = run.interrupted();
  if (outcome.infeasible) {
    result.status = Status::infeasible;
  } else if (outcome.plan) {
    Tables tables = *std::move(outcome.plan);
    accept_plan(result, std::move(tables), outcome, instance);
  } else if (result.reasons.empty() || run.must_stop()) {
    result.reasons.emplace_back(result.interrupted
                                    ? "The run was stopped before it found a plan."
                                    : "The time limit passed before a plan was found; there may be one.");
  }
  if (!outcome.infeasible) result.bound = outcome.bound;
  result.seconds = run.seconds_used();
  return result;
}

}  // namespace

Scenario::Scenario(const Tables& tables, const NamedValues& overrides) {
  Diagnostics diagnostics;
  Settings settings(diagnostics);
  settings.read_table(tables);
  settings.override_with(overrides, "--set ");
  const Problem& problem = read_problem(settings, diagnostics);
  if (overrides.contains("pareto") && problem.name != "transshipment") {
    throw InputError({"--pareto", 0, "", "Only transshipment scenarios have a trade-off.", "Leave it out."});
  }
  warn_of_unused_tables(tables, problem.tables, diagnostics);
  std::unique_ptr<Instance> instance = problem.read(tables, settings, diagnostics);
  settings.finish();
  content_ = std::make_shared<const Content>(Content{&problem, std::move(instance), diagnostics.warnings()});
}

const std::string& Scenario::problem() const { return content_->problem->name; }
const std::vector<Diagnostic>& Scenario::warnings() const { return content_->warnings; }

Result solve(const Scenario& scenario, const SolveOptions& options) {
  if (const auto& rolling = options.rolling;
      rolling && (rolling->step <= Duration{} || rolling->step > rolling->horizon)) {
    throw InputError({.message = fmt::format("The step, {}, must be above zero and at most the horizon, {}.",
                                             format_duration(rolling->step), format_duration(rolling->horizon)),
                      .remedy = "Write them like --horizon 3d --step 1d."});
  }
  const Instance& instance = *scenario.content_->instance;
  return result_of(scenario, instance, options,
                   [&](const std::string& method, Run& run) { return instance.solve(method, run); });
}

Result replan(const Scenario& scenario, const Tables& plan, std::string_view now, const SolveOptions& options) {
  const std::optional<Time> time = parse_time(trim(now));
  if (!time)
    throw InputError({"--now", 0, "", fmt::format("'{}' is not a time.", now), "Write it like 2025-01-06T06:30."});
  if (options.rolling)
    throw InputError(Diagnostic{.message = "A replan has no rolling horizon.", .remedy = "Leave it out."});
  const Instance& instance = *scenario.content_->instance;
  return result_of(scenario, instance, options,
                   [&](const std::string& method, Run& run) { return instance.replan(plan, *time, method, run); });
}

CheckResult check(const Scenario& scenario, const Tables& plan) {
  CheckResult result = scenario.content_->instance->check(plan);
  result.problem = scenario.problem();
  result.warnings.insert(result.warnings.begin(), scenario.warnings().begin(), scenario.warnings().end());
  return result;
}

Tables generate(std::string_view problem, const NamedValues& options, std::uint64_t seed) {
  Diagnostics diagnostics;
  Settings settings(diagnostics);
  settings.override_with(options, "--");
  return problem_named(problem).generator.generate(settings, seed);
}

}  // namespace yardplan
