// Scenarios and plans as users hold them: named tables of text.
#pragma once

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "yardplan/errors.hpp"

namespace yardplan {

class Table {
 public:
  /// `source` is what messages call the table, usually its file; the name serves if it is empty.
  Table(std::string name, std::vector<std::string> columns, std::string source = {});

  /// Appends one cell per column, or throws std::invalid_argument. `source_row` is the row's number in its file;
  /// with 0 the row follows the one before it, and the header is row 1.
  void add_row(std::span<const std::string_view> cells, std::size_t source_row = 0);
  void add_row(std::initializer_list<std::string_view> cells) { add_row({cells.begin(), cells.size()}, 0); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] std::size_t row_count() const { return source_rows_.size(); }
  [[nodiscard]] std::size_t source_row(std::size_t row) const { return source_rows_.at(row); }
  /// Rows and columns count from 0. The view lasts until the next add_row.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

  /// What could not be read of its file. Whatever uses the table reports these, together with its other errors.
  [[nodiscard]] const std::vector<Diagnostic>& faults() const { return faults_; }
  void add_fault(Diagnostic fault) { faults_.push_back(std::move(fault)); }

 private:
  std::string name_;
  std::string source_;
  std::vector<std::string> columns_;
  std::string text_;
  std::vector<std::size_t> cell_bounds_{0};
  std::vector<std::size_t> source_rows_;
  std::vector<Diagnostic> faults_;
};

class Tables {
 public:
  Tables() = default;
  /// `source` is what messages call the whole set, usually its folder.
  explicit Tables(std::string source) : source_(std::move(source)) {}

  /// Adds the table, in place of one of the same name.
  void set(Table table);
  /// Null if there is none of that name.
  [[nodiscard]] const Table* find(std::string_view name) const;
  [[nodiscard]] const std::vector<Table>& all() const { return tables_; }
  [[nodiscard]] const std::string& source() const { return source_; }

 private:
  std::string source_;
  std::vector<Table> tables_;
};

/// Reads each CSV file of a folder. Throws InputError if one cannot be opened; see also Table::faults.
[[nodiscard]] Tables read_tables(const std::filesystem::path& path);

/// Writes a new folder of CSV files, whole or not at all. Throws InputError if the path holds anything already.
void write_tables(const Tables& tables, const std::filesystem::path& path);

}  // namespace yardplan
