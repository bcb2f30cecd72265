// What solving and checking return.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "yardplan/errors.hpp"
#include "yardplan/tables.hpp"

namespace yardplan {

/// `optimal` and `infeasible` are proven. `unknown` means that the run ended with neither a plan nor a proof.
enum class Status : std::uint8_t { optimal, feasible, infeasible, unknown };

[[nodiscard]] std::string_view to_string(Status status);

/// A figure that describes a plan.
struct Measure {
  std::string name;   ///< Its field in the JSON summary.
  std::string label;  ///< For people; the wording may change.
  double value = 0;
};

struct Result {
  std::string problem;
  std::string method;
  Status status = Status::unknown;
  std::optional<double> objective;  ///< Set if there is a plan.
  std::optional<double> bound;      ///< No plan has a lower objective. Not set if infeasible.
  double seconds = 0;
  std::uint64_t seed = 0;
  bool interrupted = false;
  std::vector<Measure> measures;
  std::vector<std::string> reasons;  ///< Why there is no plan.
  std::vector<Diagnostic> warnings;
  std::optional<Tables> plan;  ///< Has passed the checker.
};

/// One broken rule. Fields that do not apply are empty.
struct Violation {
  std::string rule;  ///< A fixed name, listed in docs/format.md.
  std::string train;
  std::string track;
  std::string time;
  std::string message;
};

struct CheckResult {
  std::string problem;
  double objective = 0;  ///< Counted as the plan stands, even if it breaks rules.
  std::vector<Measure> measures;
  std::vector<Violation> violations;  ///< Empty if the plan is valid.
  std::vector<Diagnostic> warnings;
};

[[nodiscard]] std::string to_json(const Result& result);
[[nodiscard]] std::string to_json(const CheckResult& result);

}  // namespace yardplan
