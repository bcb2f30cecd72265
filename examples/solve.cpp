// Usage: solve_example SCENARIO [REPORT.html]
#include <iostream>
#include <yardplan/report.hpp>
#include <yardplan/yardplan.hpp>

int main(int argc, char** argv) try {
  if (argc < 2) return 2;
  const yardplan::Scenario scenario(yardplan::read_tables(argv[1]), {{"rollout_setup", "20 min"}});
  const yardplan::Result result = yardplan::solve(scenario, {.time_limit = std::chrono::seconds{10}});
  std::cout << to_string(result.status) << '\n';
  if (!result.plan) return 1;

  const yardplan::Table& trains = *result.plan->find("outbound");
  for (std::size_t row = 0; row < trains.row_count(); ++row) {
    std::cout << trains.cell(row, 0) << " on " << trains.cell(row, 3) << '\n';
  }
  if (argc > 2) write_page(yardplan::report(scenario, *result.plan, {.solved = &result}), argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
