// What each command does, once its arguments are parsed. Each returns the exit status.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "yardplan/yardplan.hpp"

namespace yardplan::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_no_valid_plan = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_internal_fault = 3;

/// Those of all the commands; each uses its own.
struct Arguments {
  std::string scenario;
  std::string plan;
  std::string output;
  std::string method;
  std::string time_limit = "60s";
  int threads = 0;
  std::uint64_t seed = 0;
  std::vector<std::string> settings;
  bool json = false;
  bool report = false;
  bool pareto = false;
  std::string lists;
  std::string now;
  std::string horizon;
  std::string step;
};

int run_solve(Arguments arguments, std::chrono::steady_clock::time_point started);
int run_replan(const Arguments& arguments, std::chrono::steady_clock::time_point started);
int run_prepare(const Arguments& arguments, const NamedValues& options);
int run_check(const Arguments& arguments);
int run_report(const Arguments& arguments);
int run_export(const Arguments& arguments);
int run_init(const Arguments& arguments, const std::string& problem);
int run_generate(const Arguments& arguments, const std::string& problem, const NamedValues& options);

}  // namespace yardplan::cli
