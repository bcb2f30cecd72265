// Writes scenarios, plans and reports. The functions that do so are public.
#pragma once

#include <filesystem>

namespace yardplan {

/// Throws InputError if write_plan would refuse the path, so that a long run need not end in vain.
void check_plan_destination(const std::filesystem::path& path);
/// The same for write_page.
void check_page_destination(const std::filesystem::path& path);
/// The same for what write_plan_and_report writes besides the plan.
void check_report_destination(const std::filesystem::path& plan);

/// Where write_plan_and_report puts the page.
[[nodiscard]] std::filesystem::path page_of_plan(const std::filesystem::path& plan);

}  // namespace yardplan
