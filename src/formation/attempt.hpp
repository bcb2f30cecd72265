// What the planners of this problem are asked for, and what they come to.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formation/model/goals.hpp"
#include "formation/model/plan.hpp"
#include "yardplan/results.hpp"

namespace yardplan::formation {

struct Request {
  std::string_view method = "counting";
  /// Among equal plans, the one that differs least from this is wanted. It need not be valid, or complete.
  const Plan* earlier = nullptr;
  bool any_plan_will_do = false;
  /// If not, a search for times spends nothing on a better bound than comes quickly.
  bool wants_bound = true;
  /// A work budget for the allocation of tracks.
  unsigned most_rounds = std::numeric_limits<unsigned>::max();
};

struct Attempt {
  std::optional<Plan> plan;
  Merit bound;
  bool infeasible = false;
  Role short_of = Role::formation;  ///< The tracks for which that was proven.
  /// Why there is neither a plan nor a proof, if not for lack of time.
  std::vector<std::string> reasons;
  std::vector<Measure> measures;
  std::vector<std::string> notes;
};

}  // namespace yardplan::formation
