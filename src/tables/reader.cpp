#include "tables/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "tables/values.hpp"

namespace yardplan {

TableReader::TableReader(const Tables& tables, std::string_view name, Need need, Diagnostics& diagnostics)
    : table_(tables.find(name)), diagnostics_(&diagnostics) {
  if (table_ != nullptr) {
    source_ = table_->source();
    for (const Diagnostic& fault : table_->faults()) diagnostics.error(fault);
    for (const std::string& header : table_->columns()) headers_.emplace_back(trim(header));
    return;
  }
  source_ = (std::filesystem::path(tables.source()) / fmt::format("{}.csv", name)).string();
  if (need == Need::optional) return;
  std::vector<std::string> names;
  for (const Table& table : tables.all()) names.push_back(table.name());
  const std::string similar = closest_name(name, names);
  diagnostics.error({source_, 0, "", fmt::format("The table '{}' is missing.", name),
                     similar.empty() ? "Add it." : fmt::format("Add it, or rename '{}' if that is meant.", similar)});
}

void warn_of_unused_tables(const Tables& tables, std::span<const std::string> used, Diagnostics& diagnostics) {
  for (const Table& table : tables.all()) {
    if (std::ranges::count(used, table.name()) > 0) continue;
    const std::string similar = closest_name(table.name(), used);
    diagnostics.warn({table.source(), 0, "", "The table is not used.",
                      similar.empty() ? "" : fmt::format("Did you mean '{}'?", similar)});
  }
}

void TableReader::report_missing(const std::string& name, std::string remedy) {
  const bool header_is_unread = exists() && headers_.empty() && !is_whole();
  if (exists() && !header_is_unread) {
    diagnostics_->error({source_, 1, name, "The column is missing.", std::move(remedy)});
  }
}

Column TableReader::column(const std::string& name, Need need) {
  asked_.push_back(name);
  const auto found = std::ranges::find(headers_, name);
  if (found == headers_.end()) {
    if (need == Need::required) {
      const std::string similar = closest_name(name, headers_);
      report_missing(name, similar.empty() ? "Add it to the header."
                                           : fmt::format("Add it, or rename '{}' if that is meant.", similar));
    }
    return {};
  }
  if (std::ranges::count(headers_, name) > 1) {
    diagnostics_->error({source_, 1, name, "The header has this column more than once.", "Keep one of them."});
  }
  return {static_cast<int>(found - headers_.begin()), need};
}

LengthColumn TableReader::length_column(const std::string& stem) {
  LengthColumn both{column(stem + "_m", Need::optional), column(stem + "_ft", Need::optional)};
  if (both.in_feet.index == none) both.in_metres.need = Need::required;
  if (both.in_metres.index == none) both.in_feet.need = Need::required;
  if (both.in_metres.index == none && both.in_feet.index == none) {
    report_missing(stem + "_m", fmt::format("Head the lengths '{0}_m' for metres or '{0}_ft' for feet.", stem));
  }
  return both;
}

int TableReader::rows() {
  if (!exists()) return 0;
  const int rows = static_cast<int>(table_->row_count());
  for (int index = 0; index < count(headers_); ++index) {
    const std::string& header = headers_[index];
    if (std::ranges::find(asked_, header) != asked_.end()) continue;
    int filled = 0;
    while (filled < rows && trim(table_->cell(filled, index)).empty()) ++filled;
    if (filled == rows) continue;
    const std::string similar = closest_name(header, asked_);
    diagnostics_->warn({source_, 1, header.empty() ? std::to_string(index + 1) : header, "The column is not used.",
                        similar.empty() ? "" : fmt::format("Did you mean '{}'?", similar)});
  }
  return rows;
}

Cell TableReader::cell(int row, Column column) const {
  if (column.index == none) return {"", {source_, table_->source_row(row), ""}, *diagnostics_};
  const Cell found(table_->cell(row, column.index), {source_, table_->source_row(row), headers_[column.index]},
                   *diagnostics_);
  if (found.empty() && column.need == Need::required) found.error("The cell is empty.", "Fill it in.");
  return found;
}

std::optional<Length> TableReader::length(int row, const LengthColumn& column) const {
  const Cell in_metres = cell(row, column.in_metres);
  const Cell in_feet = cell(row, column.in_feet);
  if (column.in_metres.index != none && column.in_feet.index != none && in_metres.empty() == in_feet.empty()) {
    in_metres.error(in_metres.empty() ? "The row has no length." : "The row has a length in both metres and feet.",
                    "Give it in one of the two columns.");
    return std::nullopt;
  }
  return in_metres.empty() ? in_feet.length(Length::per_foot) : in_metres.length(Length::per_metre);
}

}  // namespace yardplan
