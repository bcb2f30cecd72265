#include "core/assignment.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/random.hpp"

namespace yardplan {
namespace {

TEST(Assignment, IsTheCheapestOfAllPermutations) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<int> columns(1 + trial % 6);
    CostMatrix costs(trial % 7 % (columns.size() + 1), std::vector<double>(columns.size()));
    for (auto& row : costs) std::ranges::generate(row, [&] { return static_cast<double>(random.below(9)); });
    const auto cost_of = [&](const std::vector<int>& chosen) {
      double total = 0;
      for (std::size_t row = 0; row < costs.size(); ++row) total += costs[row][chosen[row]];
      return total;
    };
    std::iota(columns.begin(), columns.end(), 0);
    double least = cost_of(columns);
    while (std::ranges::next_permutation(columns).found) least = std::min(least, cost_of(columns));
    const std::vector<int> found = cheapest_assignment(costs);
    ASSERT_EQ(std::set(found.begin(), found.end()).size(), costs.size());
    ASSERT_EQ(cost_of(found), least) << trial;
  }
}

}  // namespace
}  // namespace yardplan
