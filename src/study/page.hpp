#pragma once

#include "study/chart.hpp"
#include "study/study.hpp"

namespace yardplan::study {

/// The answer, the charts and the tables. It needs no other file, no network and no script.
[[nodiscard]] std::string to_page(const std::string& title, const Study& study, const std::vector<Chart>& charts);

}  // namespace yardplan::study
