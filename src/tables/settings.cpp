#include "tables/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "tables/ids.hpp"
#include "tables/reader.hpp"
#include "tables/values.hpp"

namespace yardplan {

void Settings::read_table(const Tables& tables) {
  TableReader in(tables, "settings", Need::required, *diagnostics_);
  const Column setting = in.column("setting");
  const Column value = in.sparse_column("value");
  if (setting.index != none && value.index != none) readable_table_ = in.source();
  Ids names("setting", in.source());
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, setting);
    names.add(name);
    if (name.empty()) continue;
    entries_.push_back({std::string(name.text()), std::string(in.cell(row, value).text()), in.source(), name.row()});
  }
}

void Settings::override_with(const NamedValues& values, const std::string& prefix) {
  for (const auto& [name, value] : values) {
    if (trim(value).empty()) {
      diagnostics_->error({prefix + name, 0, "", "The value is empty.", "Give one, or leave this out."});
    } else {
      entries_.push_back({name, value, prefix + name, 0});
    }
  }
}

Cell Settings::get(const std::string& name) {
  if (std::ranges::count(known_, name) == 0) known_.push_back(name);
  for (const Entry& entry : std::views::reverse(entries_)) {
    if (entry.name == name) return {entry.value, {entry.file, entry.row, entry.row == 0 ? "" : "value"}, *diagnostics_};
  }
  return {"", {}, *diagnostics_};
}

Cell Settings::require(const std::string& name, const std::string& remedy) {
  const Cell value = get(name);
  if (!value.empty() || readable_table_.empty()) return value;
  Diagnostic missing{readable_table_, 0, "setting", fmt::format("The setting '{}' is missing.", name), remedy};
  for (const Entry& entry : entries_) {
    if (entry.name == name || closest_name(entry.name, {&name, 1}).empty()) continue;
    missing.row = entry.row;
    missing.remedy = fmt::format("Did you mean it by '{}'?", entry.name);
  }
  diagnostics_->error(std::move(missing));
  return value;
}

void Settings::finish() {
  for (const Entry& entry : entries_) {
    if (std::ranges::find(known_, entry.name) != known_.end()) continue;
    diagnostics_->error({entry.file, entry.row, entry.row == 0 ? "" : "setting",
                         fmt::format("The setting '{}' is unknown.", entry.name), suggest(entry.name, known_)});
  }
  diagnostics_->throw_errors();
}

}  // namespace yardplan
