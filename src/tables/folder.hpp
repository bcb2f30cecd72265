// Scenarios and plans as folders of CSV files. read_tables, write_tables and write_plan are public.
#pragma once

#include <filesystem>

namespace yardplan {

/// Throws InputError if write_plan would refuse the path, so that a long run need not end in vain.
void check_plan_destination(const std::filesystem::path& path);

}  // namespace yardplan
