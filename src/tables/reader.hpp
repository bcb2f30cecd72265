// Reads a table by column name. Every problem reads its scenarios and plans through this.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/indices.hpp"
#include "tables/cell.hpp"
#include "yardplan/tables.hpp"

namespace yardplan {

enum class Need : std::uint8_t { required, optional };

struct Column {
  int index = none;
  Need need = Need::optional;  ///< A required column must be there and have no empty cell.
};

/// A required length, under a header that ends in `_m` or `_ft`.
struct LengthColumn {
  Column in_metres;
  Column in_feet;
};

/// Ask for the columns, then walk rows(). A missing table or column is reported once and then reads as empty, so
/// that reading goes on and finds the other faults.
class TableReader {
 public:
  TableReader(const Tables& tables, std::string_view name, Need need, Diagnostics& diagnostics);

  [[nodiscard]] bool exists() const { return table_ != nullptr; }
  /// Whether it exists and every row could be read.
  [[nodiscard]] bool is_whole() const { return exists() && table_->faults().empty(); }
  [[nodiscard]] std::size_t size() const { return exists() ? table_->row_count() : 0; }
  /// The table's file, or what it would be.
  [[nodiscard]] const std::string& source() const { return source_; }

  [[nodiscard]] Column column(const std::string& name, Need need = Need::required);
  /// One that must be there, but may have empty cells.
  [[nodiscard]] Column sparse_column(const std::string& name) { return {column(name).index, Need::optional}; }
  [[nodiscard]] LengthColumn length_column(const std::string& stem);
  /// For columns that a plan has for people only, and that need no warning.
  void ignore(std::initializer_list<std::string> names) { asked_.insert(asked_.end(), names); }

  /// The number of rows. Warns of the columns that were not asked for.
  [[nodiscard]] int rows();
  [[nodiscard]] Cell cell(int row, Column column) const;
  [[nodiscard]] std::optional<Length> length(int row, const LengthColumn& column) const;

 private:
  void report_missing(const std::string& name, std::string remedy);

  const Table* table_;
  std::string source_;
  std::vector<std::string> headers_;
  std::vector<std::string> asked_;
  Diagnostics* diagnostics_;
};

void warn_of_unused_tables(const Tables& tables, std::span<const std::string> used, Diagnostics& diagnostics);

}  // namespace yardplan
