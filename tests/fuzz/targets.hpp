// What libFuzzer drives. A target may refuse its input, and throws only if a property does not hold.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace yardplan::test {

struct FuzzTarget {
  void (*run)(std::string_view input);
  std::vector<std::string> (*seeds)();
};

/// By name: csv, workbook, time and plan.
const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace yardplan::test
