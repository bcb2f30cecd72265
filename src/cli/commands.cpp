#include "cli/commands.hpp"

#include <fmt/format.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <future>

#include "cli/progress.hpp"
#include "cli/terminal.hpp"
#include "mip/solver.hpp"
#include "tables/cell.hpp"
#include "tables/files.hpp"
#include "tables/folder.hpp"
#include "tables/values.hpp"

namespace yardplan::cli {
namespace {

std::atomic<bool> stop_requested = false;

std::atomic<std::chrono::steady_clock::time_point> first_signal;

/// The first Ctrl-C or SIGTERM ends the run with its best plan, and a later one ends the process. One that follows at
/// once does not, since wrappers such as `timeout` pass a signal on twice.
void on_signal(int number) {
  const auto now = std::chrono::steady_clock::now();
  if (!stop_requested) first_signal = now;
  if (stop_requested.exchange(true) && now - first_signal.load() > std::chrono::seconds{1}) std::_Exit(128 + number);
}

void stop_on_signals() {
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

std::chrono::milliseconds read_time_limit(const std::string& text) {
  auto limit = parse_duration(text);
  if (!limit) limit = parse_duration(text + "s");
  if (limit && limit->count() > 0) return *limit;
  throw InputError({"--time-limit", 0, "", fmt::format("'{}' is not a duration above zero.", text),
                    "Write it like 500ms, 10s or 2min."});
}

Scenario read_scenario(const Arguments& arguments) {
  NamedValues overrides;
  for (const std::string& setting : arguments.settings) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw InputError({"--set", 0, "", fmt::format("'{}' is not NAME=VALUE.", setting),
                        "Write it like --set rollout_setup=30min."});
    }
    overrides[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
  return Scenario(read_tables(arguments.scenario), overrides);
}

std::string what_was_written(const Result& result, const std::string& output) {
  if (result.plan) return output.empty() ? "Add -o FOLDER to keep the plan." : "The plan is in " + output;
  return output.empty() || is_vacant(output) ? "" : "The earlier plan in " + output + " is left as it was.";
}

std::optional<RollingHorizon> read_rolling(const Arguments& arguments) {
  if (arguments.horizon.empty()) return std::nullopt;
  Diagnostics diagnostics;
  const auto horizon = Cell(arguments.horizon, {"--horizon"}, diagnostics).duration().value_or(Duration{});
  const auto step = Cell(arguments.step, {"--step"}, diagnostics).duration();
  diagnostics.throw_errors();
  return RollingHorizon{horizon, step.value_or(std::min<Duration>(horizon, std::chrono::days{1}))};
}

/// `plan` is called with the scenario and the options.
template <class Plan>
int plan_and_print(const Arguments& arguments, std::chrono::steady_clock::time_point started, Plan plan) {
  stop_on_signals();
  SolveOptions options{.method = arguments.method,
                       .time_limit = read_time_limit(arguments.time_limit),
                       .started = started,
                       .threads = arguments.threads,
                       .seed = arguments.seed,
                       .stop = &stop_requested,
                       .rolling = read_rolling(arguments)};
  const Scenario scenario = read_scenario(arguments);
  if (!arguments.output.empty()) check_plan_destination(arguments.output);

  const Result result = [&] {
    ProgressPrinter printer(started);
    options.on_progress = [&printer](const Progress& progress) { printer.update(progress); };
    return plan(scenario, options);
  }();
  if (result.plan && !arguments.output.empty()) write_plan(result, arguments.output);

  print_diagnostics("warning", result.warnings);
  if (arguments.json) {
    fmt::print("{}", to_json(result));
  } else {
    print_result(result);
    if (const std::string line = what_was_written(result, arguments.output); !line.empty()) print_line(stdout, line);
  }
  const int status = result.plan ? exit_success : exit_no_valid_plan;
  if (!mip::has_solves_left_behind()) return status;
  // A normal exit would wait for a MIP solve that has not yet noticed the stop.
  static_cast<void>(std::fflush(nullptr));
  std::quick_exit(status);
}

}  // namespace

int run_solve(Arguments arguments, std::chrono::steady_clock::time_point started) {
  if (arguments.pareto) arguments.settings.emplace_back("pareto=yes");
  return plan_and_print(arguments, started, solve);
}

int run_replan(const Arguments& arguments, std::chrono::steady_clock::time_point started) {
  // The plan is as large as the scenario, so the two are read side by side.
  std::future<Tables> plan = std::async(std::launch::async, [&] { return read_tables(arguments.plan); });
  return plan_and_print(arguments, started, [&](const Scenario& scenario, const SolveOptions& options) {
    return replan(scenario, plan.get(), arguments.now, options);
  });
}

int run_prepare(const Arguments& arguments, const NamedValues& options) {
  Prepared prepared = prepare(read_tables(arguments.scenario), options);
  write_tables(prepared.scenario, arguments.output);
  print_diagnostics("warning", prepared.warnings);
  if (arguments.json) {
    fmt::print("{}", to_json(prepared));
    return exit_success;
  }
  const auto rows = [&](const char* table) { return prepared.scenario.find(table)->row_count(); };
  print_line(stdout, fmt::format("A scenario with {} cars on {} inbound and {} outbound trains is in {}.", rows("cars"),
                                 rows("inbound"), rows("outbound"), arguments.output));
  std::erase_if(prepared.counts, [](const Measure& counted) { return counted.value == 0; });
  print_measures(prepared.counts);
  print_line(stdout, fmt::format("Its left_out.csv has the {} rows that were not kept, each with its reason.",
                                 rows("left_out")));
  return exit_success;
}

int run_check(const Arguments& arguments) {
  const Scenario scenario = read_scenario(arguments);
  const CheckResult result = check(scenario, read_tables(arguments.plan));
  print_diagnostics("warning", result.warnings);
  if (arguments.json) {
    fmt::print("{}", to_json(result));
  } else {
    print_check(result);
  }
  return result.violations.empty() ? exit_success : exit_no_valid_plan;
}

int run_generate(const Arguments& arguments, const std::string& problem, const NamedValues& options) {
  const Tables tables = generate(problem, options, arguments.seed);
  write_tables(tables, arguments.output);
  std::vector<std::string> sizes;
  for (const Table& table : tables.all()) {
    if (table.name() != "settings") sizes.push_back(fmt::format("{} {}", table.name(), table.row_count()));
  }
  print_line(stdout, fmt::format("A synthetic {} scenario is in {} (rows: {}).", problem, arguments.output,
                                 fmt::join(sizes, ", ")));
  return exit_success;
}

}  // namespace yardplan::cli
