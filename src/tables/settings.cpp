#include "tables/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <unordered_map>

#include "tables/input.hpp"
#include "tables/notation_settings.hpp"
#include "tables/text.hpp"
#include "tables/vocabulary.hpp"

namespace yardplan {

Settings::Settings(Input& input, const NamedValues& overrides) : surroundings_(input.surroundings()) {
  read_table(input);
  override_with(overrides, "--set ");
  input.use(read_notation(*this));
}

void Settings::read_table(Input& input) {
  TableReader in = input.table("settings");
  const Column setting = in.column("setting");
  const Column value = in.sparse_column("value");
  if (setting.index != none && value.index != none) readable_table_ = in.source();
  std::unordered_map<std::string, std::size_t> rows_by_key;
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, setting);
    if (name.empty()) continue;
    if (const auto [first, is_new] = rows_by_key.emplace(name_key(name.text()), name.row()); !is_new) {
      name.error(fmt::format("The setting '{}' is a duplicate of row {}.", shortened(name.text()), first->second),
                 "Remove one of the two.");
    }
    const Cell given = in.cell(row, value);
    entries_.push_back({shortened(name.text()), name_key(name.text()), std::string(given.text()), in.source(),
                        name.row(), given.surroundings()});
  }
}

void Settings::override_with(const NamedValues& values, const std::string& prefix) {
  for (const auto& [name, value] : values) {
    if (trim(value).empty()) {
      surroundings_.diagnostics->error({prefix + name, 0, "", "The value is empty.", "Give one, or leave this out."});
    } else {
      entries_.push_back({name, name_key(name), value, prefix + name, 0, surroundings_});
    }
  }
}

Cell Settings::get(const std::string& name) {
  if (std::ranges::count(known_, name) == 0) known_.push_back(name);
  const std::string key = name_key(name);
  for (const Entry& entry : std::views::reverse(entries_)) {
    if (entry.key == key)
      return {entry.value, {entry.file, entry.row, entry.row == 0 ? "" : "value"}, entry.surroundings};
  }
  return {"", {}, surroundings_};
}

Cell Settings::require(const std::string& name, const std::string& remedy) {
  const Cell value = get(name);
  if (!value.empty() || readable_table_.empty()) return value;
  Diagnostic missing{readable_table_, 0, "setting", fmt::format("The setting '{}' is missing.", name), remedy};
  for (const Entry& entry : entries_) {
    if (entry.key == name_key(name) || closest_name(entry.name, {&name, 1}).empty()) continue;
    missing.row = entry.row;
    missing.remedy = fmt::format("Did you mean it by '{}'?", entry.name);
  }
  surroundings_.diagnostics->error(std::move(missing));
  return value;
}

void Settings::finish() {
  std::vector<std::string> keys;
  for (const std::string& name : known_) keys.push_back(name_key(name));
  for (const Entry& entry : entries_) {
    if (std::ranges::count(keys, entry.key) > 0) continue;
    surroundings_.diagnostics->error({entry.file, entry.row, entry.row == 0 ? "" : "setting",
                                      fmt::format("The setting '{}' is unknown.", entry.name),
                                      suggest(entry.name, known_)});
  }
  surroundings_.diagnostics->throw_errors();
}

}  // namespace yardplan
