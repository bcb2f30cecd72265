// The ids of one table, numbered in the order of its rows.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tables/reader.hpp"

namespace yardplan {

/// Holds views: the text of the ids must outlive it.
class Ids {
 public:
  /// `noun` is what an id names ("inbound train") and `home` where such ids are listed.
  Ids(std::string noun, std::string home) : noun_(std::move(noun)), home_(std::move(home)) {}

  /// For the ids in a column of the table, which are yet to be added.
  Ids(std::string noun, const TableReader& in, Column id)
      : noun_(std::move(noun)), home_(in.source()), report_unknown_(id.index != none && in.is_whole()) {}

  /// The ids of items that have been read already.
  template <class Item>
  Ids(std::string noun, std::string home, const std::vector<Item>& items) : Ids(std::move(noun), std::move(home)) {
    for (const Item& item : items) entries_.emplace(item.id, Entry{size_++, 0});
  }

  /// Gives the cell's id the next number, and reports it if it has one already.
  void add(const Cell& cell);
  /// The number of the cell's id. Reports an unknown one.
  [[nodiscard]] std::optional<int> find(const Cell& cell) const;
  /// For a table whose ids could not be read: one error about that is of more use than one per reference.
  void stop_reporting_unknown() { report_unknown_ = false; }

 private:
  struct Entry {
    int number;
    std::size_t row;
  };

  std::string noun_;
  std::string home_;
  std::unordered_map<std::string_view, Entry> entries_;
  int size_ = 0;
  bool report_unknown_ = true;
};

}  // namespace yardplan
