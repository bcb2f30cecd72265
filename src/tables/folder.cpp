#include "tables/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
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

fs::path destination_for(const fs::path& path) {
  fs::path destination = resolved(path);
  std::error_code ignored;
  if (fs::equivalent(destination, ".", ignored)) {
    refuse(path, "The current folder cannot be replaced.", "Name a folder inside it.");
  }
  return destination;
}

/// The tables of the plan at the destination; nothing if it is vacant. Refuses anything else.
std::optional<std::vector<std::string>> tables_to_replace(const fs::path& destination) {
  if (is_vacant(destination)) return std::nullopt;
  std::error_code ignored;
  if (fs::is_regular_file(destination / summary_file, ignored) && !fs::exists(destination / "settings.csv", ignored)) {
    if (auto names = tables_in_summary(read_file(destination / summary_file))) return names;
  }
  refuse(destination, "This exists and is not a plan that yardplan wrote, so it is not overwritten.",
         "Name a new folder, an empty one or an earlier plan.");
}

bool is_table(const fs::path& file) {
  std::string extension = file.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const std::string name = file.filename().string();
  return extension == ".csv" && !name.starts_with('.') && !name.starts_with("~$");  // Not hidden or lock files.
}

void stage(StagedFolder& folder, const Tables& tables) {
  for (const Table& table : tables.all()) {
    if (table.name().find('/') != std::string::npos) throw std::invalid_argument("a table's name must not be a path");
    if (!table.faults().empty()) throw InputError(table.faults());
    folder.write(table.name() + ".csv", to_csv(table));
  }
}

}  // namespace

Tables read_tables(const fs::path& path) {
  Tables tables(path.string());
  for (const fs::path& file : entries_of(path)) {
    if (!is_table(file)) continue;
    if (const Table* twin = tables.find(file.stem().string())) {
      refuse(file, fmt::format("This is the same table as {}.", twin->source()), "Keep one of the two.");
    }
    tables.set(parse_csv(read_file(file), file.stem().string(), file.string()));
  }
  return tables;
}

void write_tables(const Tables& tables, const fs::path& path) {
  const fs::path destination = destination_for(path);
  if (!is_vacant(destination)) {
    refuse(destination, "This exists already, so it is not overwritten.",
           "Name a new folder, or remove this one first.");
  }
  StagedFolder folder(destination);
  stage(folder, tables);
  folder.commit();
}

void check_plan_destination(const fs::path& path) {
  const fs::path destination = destination_for(path);
  tables_to_replace(destination);
  const StagedFolder trial(destination);
}

void write_plan(const Result& result, const fs::path& path) {
  if (!result.plan) throw std::invalid_argument("the result has no plan to write");
  const fs::path destination = destination_for(path);
  const auto earlier = tables_to_replace(destination);
  StagedFolder folder(destination);
  stage(folder, *result.plan);
  folder.write(summary_file, to_json(result));
  if (!earlier) {
    folder.commit();
    return;
  }
  for (const fs::path& entry : entries_of(destination)) {
    const bool outdated = entry.extension() == ".csv" && std::ranges::count(*earlier, entry.stem().string()) > 0;
    if (!outdated) folder.keep(entry);
  }
  folder.commit_over();
}

}  // namespace yardplan
