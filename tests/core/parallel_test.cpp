#include "core/parallel.hpp"

#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

namespace yardplan::test {
namespace {

TEST(Parallel, RunsEachTaskOnce) {
  std::vector<int> calls(100, 0);
  parallel_for(100, 3, [&](int index) { ++calls[index]; });
  EXPECT_THAT(calls, testing::Each(1));
}

TEST(Parallel, PassesOnAnException) {
  const auto task = [](int index) {
    if (index == 7) throw std::range_error("seven");
  };
  EXPECT_THROW(parallel_for(10, 3, task), std::range_error);
}

}  // namespace
}  // namespace yardplan::test
