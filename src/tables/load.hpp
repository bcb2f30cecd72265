// Reads scenarios and plans, from folders or workbooks. read_tables and read_tables_in are public.
#pragma once

#include <string>

#include "yardplan/tables.hpp"

namespace yardplan {

/// The value of the setting `encoding`; empty if it is not there, or not valid.
[[nodiscard]] std::string encoding_named_in(const Tables& tables);

}  // namespace yardplan
