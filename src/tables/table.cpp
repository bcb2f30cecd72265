#include <algorithm>
#include <stdexcept>

#include "yardplan/tables.hpp"

namespace yardplan {

Table::Table(std::string name, std::vector<std::string> columns, std::string source)
    : name_(std::move(name)), source_(source.empty() ? name_ : std::move(source)), columns_(std::move(columns)) {}

void Table::add_row(std::span<const std::string_view> cells, std::size_t source_row) {
  if (cells.size() != columns_.size()) throw std::invalid_argument("a row of " + name_ + " needs one cell per column");
  for (const std::string_view cell : cells) {
    text_ += cell;
    cell_bounds_.push_back(text_.size());
  }
  const std::size_t row_before = source_rows_.empty() ? 1 : source_rows_.back();
  source_rows_.push_back(source_row != 0 ? source_row : row_before + 1);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  if (row >= row_count() || column >= columns_.size()) throw std::out_of_range("no such cell in " + name_);
  const std::size_t index = row * columns_.size() + column;
  return std::string_view(text_).substr(cell_bounds_[index], cell_bounds_[index + 1] - cell_bounds_[index]);
}

void Tables::set(Table table) {
  const auto same = std::ranges::find(tables_, table.name(), &Table::name);
  if (same == tables_.end()) {
    tables_.push_back(std::move(table));
  } else {
    *same = std::move(table);
  }
}

const Table* Tables::find(std::string_view name) const {
  const auto found = std::ranges::find(tables_, name, &Table::name);
  return found == tables_.end() ? nullptr : &*found;
}

}  // namespace yardplan
