#pragma once

#include <gtest/gtest.h>

#include "support/inputs.hpp"

namespace yardplan::test {

/// Each test starts from a valid plan and breaks one rule.
class RuleTest : public testing::Test {
 protected:
  RuleTest(Texts first_scenario, Texts first_plan) : scenario(std::move(first_scenario)), plan(std::move(first_plan)) {}

  void change_scenario(const char* table, const char* from, const char* to) {
    scenario = edited(scenario, table, from, to);
  }
  void change_plan(const char* table, const char* from, const char* to) { plan = edited(plan, table, from, to); }
  [[nodiscard]] CheckResult checked() const { return check(Scenario(tables_from(scenario)), tables_from(plan)); }

  [[nodiscard]] std::vector<std::string> broken() const {
    std::vector<std::string> rules;
    for (const Violation& found : checked().violations) rules.push_back(found.rule);
    return rules;
  }

  Texts scenario;
  Texts plan;
};

}  // namespace yardplan::test
