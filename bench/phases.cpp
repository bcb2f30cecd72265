// Prints the seconds that one process takes to read and validate a scenario, and then to solve it.
#include <chrono>
#include <iostream>
#include <span>

#include "yardplan/yardplan.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): bad input may end a benchmark.
int main(int argc, char** argv) {
  const std::span arguments(argv, argc);
  if (arguments.size() < 2) {
    std::cerr << "usage: phases SCENARIO [--only-read]\n";
    return 2;
  }
  const auto began = std::chrono::steady_clock::now();
  const yardplan::Tables tables = yardplan::read_tables(arguments[1]);
  const yardplan::Scenario scenario(tables);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() << '\n';
  if (arguments.size() == 2) std::cout << yardplan::solve(scenario).seconds << '\n';
}
