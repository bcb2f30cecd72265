#include "tables/ids.hpp"

#include <fmt/format.h>

namespace yardplan {

void Ids::add(const Cell& cell) {
  const int number = size_++;
  if (cell.empty()) return;
  const auto [entry, is_new] = entries_.emplace(cell.text(), Entry{number, cell.row()});
  if (!is_new) {
    cell.error(fmt::format("The {} '{}' is a duplicate of row {}.", noun_, cell.text(), entry->second.row),
               "Give each row its own id, or remove one.");
  }
}

std::optional<int> Ids::find(const Cell& cell) const {
  if (const auto entry = entries_.find(cell.text()); entry != entries_.end()) return entry->second.number;
  if (!cell.empty() && report_unknown_) {
    cell.error(fmt::format("The {} '{}' is unknown.", noun_, cell.text()),
               fmt::format("Correct the id, or add it to {}.", home_));
  }
  return std::nullopt;
}

}  // namespace yardplan
