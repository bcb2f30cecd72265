// The fuzz targets without libFuzzer: their seeds, and seeded damage to those.
#include <gtest/gtest.h>

#include "core/indices.hpp"
#include "core/random.hpp"
#include "fuzz/targets.hpp"

namespace yardplan::test {
namespace {

TEST(Fuzz, DamagedSeedsAreReadOrRefused) {
  Random random(1);
  for (const auto& [name, target] : fuzz_targets()) {
    for (const std::string& seed : target.seeds()) {
      for (int changes = 0; changes < 30; ++changes) {
        std::string input = seed;
        for (int change = 0; change < (changes + 9) / 10; ++change) {
          input[random.below(count(input))] = seed[random.below(count(seed))];
        }
        EXPECT_NO_THROW(target.run(input)) << name << ": " << input;
      }
    }
  }
}

}  // namespace
}  // namespace yardplan::test
