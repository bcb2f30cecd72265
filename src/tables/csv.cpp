#include "tables/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <vector>

#include "tables/values.hpp"

namespace yardplan {
namespace {

bool ends_cell(char c) { return c == ',' || c == '\n' || c == '\r'; }

/// Cuts text into rows of cells.
class Splitter {
 public:
  explicit Splitter(std::string_view text) : rest_(text) {}

  bool next_row() {
    if (rest_.empty()) return false;
    cells_.clear();
    unquoted_.clear();
    badly_quoted_ = false;
    ++row_;
    while (true) {
      cells_.push_back(rest_.starts_with('"') ? quoted_cell() : plain_cell());
      if (!skip(',')) break;
    }
    skip('\r');
    skip('\n');
    return true;
  }

  [[nodiscard]] std::vector<std::string_view>& cells() { return cells_; }
  [[nodiscard]] std::size_t row() const { return row_; }
  [[nodiscard]] bool badly_quoted() const { return badly_quoted_; }
  [[nodiscard]] std::size_t bad_cell() const { return bad_cell_; }

 private:
  bool skip(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view plain_cell() {
    return take(std::ranges::find_if(rest_, [](char c) { return ends_cell(c); }) - rest_.begin());
  }

  std::string_view quoted_cell() {
    std::string& cell = unquoted_.emplace_back();
    skip('"');
    bool closed = false;
    while (true) {
      cell += take(rest_.find('"'));
      closed = skip('"');
      if (!skip('"')) break;
      cell += '"';
    }
    if (!trim(plain_cell()).empty() || !closed) {
      badly_quoted_ = true;
      bad_cell_ = cells_.size();
    }
    return cell;
  }

  std::string_view rest_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;  // A deque, because cells_ points into its strings.
  std::size_t row_ = 0;
  bool badly_quoted_ = false;
  std::size_t bad_cell_ = 0;
};

bool all_blank(std::span<const std::string_view> cells) {
  return std::ranges::all_of(cells, [](std::string_view cell) { return trim(cell).empty(); });
}

Diagnostic not_utf8(std::string_view text, const std::string& source) {
  Splitter rows(text.substr(0, valid_utf8_prefix(text) + 1));
  std::size_t column = 0;
  while (rows.next_row()) column = rows.cells().size();
  return {source, rows.row(), std::to_string(column), "This is not UTF-8 text.", "Save the file as 'CSV UTF-8'."};
}

void append_cell(std::string& text, std::string_view cell) {
  if (std::ranges::none_of(cell, [](char c) { return ends_cell(c) || c == '"'; })) {
    text += cell;
    return;
  }
  text += '"';
  for (const char c : cell) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

}  // namespace

Table parse_csv(std::string_view text, const std::string& name, const std::string& source) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  Table table(name, {}, source);
  if (valid_utf8_prefix(text) < text.size()) {
    table.add_fault(not_utf8(text, source));
    return table;
  }

  for (Splitter rows(text); rows.next_row();) {
    std::vector<std::string_view>& cells = rows.cells();
    const std::size_t width = table.columns().size();
    if (rows.badly_quoted()) {
      const std::size_t cell = rows.bad_cell();
      table.add_fault({source, rows.row(), cell < width ? table.columns()[cell] : std::to_string(cell + 1),
                       "A cell opens with a quotation mark but does not end with one.",
                       "Close it, and double any quotation mark inside it."});
      if (width == 0) break;
    } else if (all_blank(cells)) {
      continue;
    } else if (width == 0 && cells.size() == 1 && cells[0].find_first_of(";\t") != std::string_view::npos) {
      table.add_fault({source, rows.row(), "", "The columns are not separated by commas.",
                       "Save the file with commas between cells and points in numbers."});
      break;
    } else if (width == 0) {
      table = Table(name, {cells.begin(), cells.end()}, source);
    } else if (cells.size() > width && !all_blank(std::span(cells).subspan(width))) {
      table.add_fault({source, rows.row(), std::to_string(width + 1),
                       fmt::format("The row has {} cells and the header {}.", cells.size(), width),
                       "Write numbers with a decimal point, and put quotation marks around text with a comma."});
    } else {
      cells.resize(width);
      table.add_row(cells, rows.row());
    }
  }
  return table;
}

std::string to_csv(const Table& table) {
  std::string text;
  const std::size_t width = table.columns().size();
  const auto append_row = [&](auto cell_at) {
    for (std::size_t column = 0; column < width; ++column) {
      append_cell(text, cell_at(column));
      text += column + 1 < width ? ',' : '\n';
    }
  };
  append_row([&](std::size_t column) -> std::string_view { return table.columns()[column]; });
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    append_row([&](std::size_t column) { return table.cell(row, column); });
  }
  return text;
}

}  // namespace yardplan
