#include "tables/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "core/summary.hpp"
#include "tables/csv.hpp"
#include "tables/files.hpp"
#include "yardplan/yardplan.hpp"

namespace yardplan {
namespace {

namespace fs = std::filesystem;

constexpr const char* summary_file = "summary.json";

[[noreturn]] void refuse(const fs::path& path, std::string message, std::string remedy) {
  throw InputError({path.string(), 0, "", std::move(message), std::move(remedy)});
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code error;
  std::vector<fs::path> entries(fs::directory_iterator(folder, error), fs::directory_iterator());
  if (error) {
    refuse(folder, fmt::format("This cannot be opened as a folder: {}.", error.message()),
           "Name a folder of CSV files.");
  }
  std::ranges::sort(entries);
  return entries;
}

/// The tables of the plan at the path; none if the path is vacant. Refuses anything else.
std::vector<std::string> tables_to_replace(const fs::path& path) {
  std::error_code ignored;
  if (fs::equivalent(path, ".", ignored)) {
    refuse(path, "The current folder cannot be replaced by a plan.", "Name a folder inside it, such as 'plan'.");
  }
  if (is_vacant(path)) return {};
  if (fs::is_regular_file(path / summary_file, ignored) && !fs::exists(path / "settings.csv", ignored)) {
    if (auto names = tables_in_summary(read_file(path / summary_file))) return *std::move(names);
  }
  refuse(path, "This exists and is not a plan that yardplan wrote, so it is not overwritten.",
         "Name a new folder, an empty one or an earlier plan.");
}

void stage(StagedFolder& folder, const Tables& tables) {
  for (const Table& table : tables.all()) {
    if (table.name().find('/') != std::string::npos) throw std::invalid_argument("a table's name must not be a path");
    folder.write(table.name() + ".csv", to_csv(table));
  }
}

}  // namespace

Tables read_tables(const fs::path& path) {
  Tables tables(path.string());
  Diagnostics diagnostics;
  for (const fs::path& file : entries_of(path)) {
    const std::string name = file.stem().string();
    const bool hidden = name.starts_with('.') || name.starts_with("~$");
    if (file.extension() != ".csv" || hidden) continue;
    tables.set(parse_csv(read_file(file), name, file.string(), diagnostics));
  }
  diagnostics.throw_errors();
  return tables;
}

void write_tables(const Tables& tables, const fs::path& path) {
  std::error_code ignored;
  if (!is_vacant(path) || fs::equivalent(path, ".", ignored)) {
    refuse(path, "This exists already, so it is not overwritten.", "Name a new folder, or remove this one first.");
  }
  StagedFolder folder(path);
  stage(folder, tables);
  folder.commit();
}

void check_plan_destination(const fs::path& path) {
  tables_to_replace(path);
  const StagedFolder trial(path);
}

void write_plan(const Result& result, const fs::path& path) {
  if (!result.plan) throw std::invalid_argument("the result has no plan to write");
  const std::vector<std::string> earlier = tables_to_replace(path);
  StagedFolder folder(path);
  stage(folder, *result.plan);
  folder.write(summary_file, to_json(result));
  if (!is_vacant(path)) {
    for (const fs::path& entry : entries_of(path)) {
      const bool outdated = entry.extension() == ".csv" && std::ranges::count(earlier, entry.stem().string()) > 0;
      if (!outdated) folder.keep(entry);
    }
  }
  folder.commit();
}

}  // namespace yardplan
