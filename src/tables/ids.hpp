// The ids of one table, numbered in the order of its rows.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/key_index.hpp"
#include "tables/reader.hpp"

namespace yardplan {

/// Holds views: the text of the ids must outlive it.
class Ids {
 public:
  /// `noun` is what an id names ("inbound train") and `home` where such ids are listed.
  Ids(std::string noun, std::string home) : noun_(std::move(noun)), home_(std::move(home)) {}

  /// For the ids in a column of the table, which are yet to be added.
  Ids(std::string noun, const TableReader& in, Column id)
      : noun_(std::move(noun)), home_(in.source()), report_unknown_(id.index != none && in.is_whole()) {
    reserve(in.size());
  }

  /// The ids of items that have been read already.
  template <class Item>
  Ids(std::string noun, std::string home, const std::vector<Item>& items) : Ids(std::move(noun), std::move(home)) {
    reserve(items.size());
    for (const Item& item : items) enter({item.id, 0});
  }

  /// Gives the cell's id the next number, and reports it if it has one already.
  void add(const Cell& cell);
  /// The number of the cell's id. Reports an unknown one.
  [[nodiscard]] std::optional<int> find(const Cell& cell) const;
  /// The same, and quicker if it is the expected number.
  [[nodiscard]] std::optional<int> find(const Cell& cell, int expected) const {
    return expected < count(entries_) && entries_[expected].id == cell.text() ? expected : find(cell);
  }
  /// For a table whose ids could not be read: one error about that is of more use than one per reference.
  void stop_reporting_unknown() { report_unknown_ = false; }

 private:
  struct Entry {
    std::string_view id;
    std::size_t row;
  };

  void reserve(std::size_t ids) {
    entries_.reserve(ids);
    numbers_.reserve(ids);
  }
  /// Returns the number of the first entry with that id.
  int enter(Entry entry);

  std::string noun_;
  std::string home_;
  std::vector<Entry> entries_;
  KeyIndex numbers_;  ///< By the id's hash, or the next free value after it.
  bool report_unknown_ = true;
};

}  // namespace yardplan
