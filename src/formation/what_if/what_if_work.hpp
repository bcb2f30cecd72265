// The settings that change engines and tasks from what their tables say. docs/studies.md lists them.
#pragma once

#include "core/profile.hpp"
#include "formation/model/work.hpp"
#include "tables/settings.hpp"

namespace yardplan::formation {

/// Faults are reported to the settings.
void change_work(Settings& settings, Work& work);

/// One more engine of each kind.
[[nodiscard]] std::vector<Profile::Improvement> further_engines(const Work& work);

}  // namespace yardplan::formation
