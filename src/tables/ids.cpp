#include "tables/ids.hpp"

#include <fmt/format.h>

namespace yardplan {

int Ids::enter(Entry entry) {
  entries_.push_back(entry);
  for (std::uint64_t key = std::hash<std::string_view>{}(entry.id);; ++key) {
    const int number = numbers_.find_or_add(key, count(entries_) - 1);
    if (entries_[number].id == entry.id) return number;
  }
}

void Ids::add(const Cell& cell) {
  const int first = enter({cell.text(), cell.row()});
  if (first + 1 < count(entries_) && !cell.empty()) {
    cell.error(fmt::format("The {} '{}' is a duplicate of row {}.", noun_, cell.text(), entries_[first].row),
               "Give each row its own id, or remove one.");
  }
}

std::optional<int> Ids::find(const Cell& cell) const {
  if (cell.empty()) return std::nullopt;
  for (std::uint64_t key = std::hash<std::string_view>{}(cell.text()); numbers_.find(key) != none; ++key) {
    if (entries_[numbers_.find(key)].id == cell.text()) return numbers_.find(key);
  }
  if (report_unknown_) {
    cell.error(fmt::format("The {} '{}' is unknown.", noun_, cell.text()),
               fmt::format("Correct the id, or add it to {}.", home_));
  }
  return std::nullopt;
}

}  // namespace yardplan
