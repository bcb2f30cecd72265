// Comma-separated UTF-8 text (RFC 4180), to and from a Table.
#pragma once

#include <string>
#include <string_view>

#include "yardplan/tables.hpp"

namespace yardplan {

/// Rows with nothing in them are passed over, but counted.
[[nodiscard]] Table parse_csv(std::string_view text, const std::string& name, const std::string& source);

[[nodiscard]] std::string to_csv(const Table& table);

}  // namespace yardplan
