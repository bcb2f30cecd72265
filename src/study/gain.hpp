// One variant against another, with regard to the gaps of both runs.
#pragma once

#include <string>
#include <tuple>

#include "study/workbench.hpp"

namespace yardplan::study {

inline constexpr const char* within_the_gaps = "within the gaps";

/// `better`, `worse` and `same` are proven. Otherwise it is `within the gaps`, or speaks of delay or of having a plan.
/// Empty if there is nothing to compare.
[[nodiscard]] std::string verdict_on(const Row& row, const Row& against, const Profile& profile);

/// Lower is better.
[[nodiscard]] std::tuple<bool, double, double> rank_of(const Row& row, const Profile& profile);

/// Such as "98 extra roll-ins (optimal)".
[[nodiscard]] std::string in_words(const Row& row, const Workbench& bench);

/// Enters what each line gains on the first, and draws and says that, best first. Lines are named by their last label.
void rank_against_first(const Workbench& bench, Findings& findings, int most_said = 20);

}  // namespace yardplan::study
