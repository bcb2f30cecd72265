// One cell, read as a typed value. A cell that cannot be read reports why and where, and returns nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/diagnostics.hpp"
#include "core/units.hpp"

namespace yardplan {

struct Place {
  std::string_view file;
  std::size_t row = 0;
  std::string_view column;
};

/// An empty cell gives nothing and no error: whether it may be empty is its column's business.
class Cell {
 public:
  Cell(std::string_view text, Place place, Diagnostics& diagnostics);

  [[nodiscard]] bool empty() const { return text_.empty(); }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::size_t row() const { return place_.row; }

  [[nodiscard]] std::optional<Time> time() const;
  [[nodiscard]] std::optional<Duration> duration() const;
  [[nodiscard]] std::optional<Length> length(std::int64_t units_per_number) const;
  [[nodiscard]] std::optional<int> integer(int least, int most) const;
  [[nodiscard]] std::optional<double> number(double least, double most) const;
  [[nodiscard]] std::optional<bool> yes_or_no() const;
  /// The index of the word that the cell holds.
  [[nodiscard]] std::optional<int> one_of(std::span<const std::string> words) const;

  /// The pieces between separators, of which an empty cell has one.
  [[nodiscard]] std::vector<Cell> parts(char separator) const;

  void error(std::string message, std::string remedy) const;
  void warn(std::string message, std::string remedy) const;

 private:
  /// Reports, unless the cell is empty, that it is not `wanted`.
  [[nodiscard]] std::nullopt_t is_not(std::string_view wanted, std::string remedy) const;

  std::string_view text_;
  Place place_;
  Diagnostics* diagnostics_;
};

}  // namespace yardplan
