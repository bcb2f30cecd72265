#include "tables/store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "core/summary.hpp"
#include "tables/csv.hpp"
#include "tables/files.hpp"
#include "tables/text.hpp"
#include "tables/vocabulary.hpp"
#include "tables/xlsx/workbook.hpp"
#include "yardplan/report.hpp"

namespace yardplan {
namespace {

namespace fs = std::filesystem;

constexpr const char* summary_file = "summary.json";
constexpr const char* page_file = "report.html";

[[noreturn]] void refuse(const fs::path& path, std::string message, std::string remedy) {
  throw InputError({path.string(), 0, "", std::move(message), std::move(remedy)});
}

[[noreturn]] void refuse_to_overwrite(const fs::path& destination) {
  refuse(destination, "This exists and is not a plan that yardplan wrote, so it is not overwritten.",
         "Name a new folder or workbook, an empty folder or an earlier plan.");
}

fs::path destination_for(const fs::path& path) {
  fs::path destination = resolved(path);
  std::error_code ignored;
  if (fs::equivalent(destination, ".", ignored)) {
    refuse(path, "The current folder cannot be replaced.", "Name a folder inside it.");
  }
  if (is_among(extension_of(destination), ".xls|.xlsm|.xlsb|.ods") && !fs::is_directory(destination, ignored)) {
    refuse(path, "This kind of spreadsheet cannot be written.", "Name an .xlsx workbook, or a folder.");
  }
  return destination;
}

/// The tables of the plan at the destination; nothing if it is vacant. Refuses anything else.
std::optional<std::vector<std::string>> tables_to_replace(const fs::path& destination) {
  if (is_vacant(destination)) return std::nullopt;
  std::error_code ignored;
  if (fs::is_regular_file(destination / summary_file, ignored) && !fs::exists(destination / "settings.csv", ignored)) {
    if (auto summary = parse_summary(read_file(destination / summary_file))) return std::move(summary->tables);
  }
  refuse_to_overwrite(destination);
}

bool is_workbook(const fs::path& destination) {
  std::error_code ignored;
  return extension_of(destination) == ".xlsx" && !fs::is_directory(destination, ignored);
}

/// Refuses anything but an earlier plan with only the sheets that it was written with.
void check_workbook_to_replace(const fs::path& destination) {
  if (is_vacant(destination)) return;
  Tables earlier;
  try {
    earlier = parse_workbook(read_file(destination), destination.string());
  } catch (const InputError&) {
    refuse_to_overwrite(destination);
  }
  const Table* summary = earlier.find(summary_sheet);
  const auto stored = summary == nullptr ? std::nullopt : parse_summary(*summary);
  if (!stored) refuse_to_overwrite(destination);
  for (const Table& sheet : earlier.all()) {
    if (&sheet == summary || std::ranges::count(stored->tables, sheet.name()) > 0) continue;
    refuse(destination,
           fmt::format("The sheet '{}' has been added to this plan, so it is not overwritten.", sheet.name()),
           "Name a new workbook.");
  }
}

void require_whole(const Tables& tables) {
  for (const Table& table : tables.all()) {
    if (!table.faults().empty()) throw InputError(table.faults());
  }
}

void stage(StagedFolder& folder, const Tables& tables) {
  for (const Table& table : tables.all()) {
    if (table.name().find('/') != std::string::npos) throw std::invalid_argument("a table's name must not be a path");
    folder.write(table.name() + ".csv", to_csv(table));
  }
}

bool is_report(const fs::path& file) {
  return start_of(file).find(R"(<meta name="generator" content="yardplan")") != std::string::npos;
}

/// Whether all that is there is a table with the name and the columns of one of the lists.
bool holds_only(const Tables& lists, const fs::path& path) {
  std::error_code ignored;
  if (!is_workbook(path) && !fs::is_directory(path, ignored)) return false;
  const Tables earlier = read_tables(path);
  if (!is_workbook(path) && entries_of(path).size() != earlier.all().size()) return false;
  return std::ranges::all_of(earlier.all(), [&](const Table& table) {
    const Table* list = lists.find(table.name());
    return list != nullptr && list->columns() == table.columns();
  });
}

/// The report of an earlier plan goes with that. `page`, unless it is empty, is the new one for a folder.
void store_plan(const Result& result, const fs::path& path, std::string_view page) {
  if (!result.plan) throw std::invalid_argument("the result has no plan to write");
  const fs::path destination = destination_for(path);
  require_whole(*result.plan);
  if (is_workbook(destination)) {
    check_workbook_to_replace(destination);
    Tables sheets;
    sheets.set(summary_table(result));
    for (const Table& table : result.plan->all()) sheets.set(table);
    const bool replaces = !is_vacant(destination);
    replace_file(destination, to_workbook(sheets));
    if (std::error_code ignored; replaces && is_report(page_of_plan(path))) fs::remove(page_of_plan(path), ignored);
    return;
  }
  const auto earlier = tables_to_replace(destination);
  StagedFolder folder(destination);
  stage(folder, *result.plan);
  folder.write(summary_file, to_json(result));
  if (!page.empty()) folder.write(page_file, page);
  if (!earlier) {
    folder.commit();
    return;
  }
  for (const fs::path& entry : entries_of(destination)) {
    const bool outdated = entry.extension() == ".csv" && std::ranges::count(*earlier, entry.stem().string()) > 0;
    if (!outdated && (entry.filename() != page_file || !is_report(entry))) folder.keep(entry);
  }
  folder.commit_over();
}

}  // namespace

void write_tables(const Tables& tables, const fs::path& path) {
  const fs::path destination = destination_for(path);
  if (!is_vacant(destination)) {
    refuse(destination, "This exists already, so it is not overwritten.", "Choose a new name, or remove this first.");
  }
  require_whole(tables);
  if (is_workbook(destination)) {
    replace_file(destination, to_workbook(tables));
    return;
  }
  StagedFolder folder(destination);
  stage(folder, tables);
  folder.commit();
}

void check_plan_destination(const fs::path& path) {
  const fs::path destination = destination_for(path);
  if (is_workbook(destination)) {
    check_workbook_to_replace(destination);
  } else {
    tables_to_replace(destination);
  }
  const StagedFolder trial(destination);
}

void write_plan(const Result& result, const fs::path& path) { store_plan(result, path, ""); }

fs::path page_of_plan(const fs::path& plan) {
  return is_workbook(plan) ? fs::path(plan).replace_extension(".html") : plan / page_file;
}

void check_page_destination(const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored) || is_report(path)) return;
  refuse(path, "This exists and is not a report that yardplan wrote, so it is not overwritten.", "Name a new file.");
}

void check_report_destination(const fs::path& plan) {
  check_page_destination(page_of_plan(plan));
  const auto earlier = is_workbook(plan) ? std::nullopt : tables_to_replace(destination_for(plan));
  if (!earlier) return;
  for (const fs::path& file : entries_of(plan)) {
    const std::string name = file.stem().string();
    if (file.extension() != ".csv" || !is_work_list(name) || std::ranges::count(*earlier, name) > 0) continue;
    refuse(file, "This did not come with the plan, so it is not overwritten by a work list.", "Rename it.");
  }
}

void write_page(const Report& report, const fs::path& path) {
  const fs::path destination = resolved(path);
  check_page_destination(destination);
  replace_file(destination, report.html);
}

void write_work_lists(const Report& report, const fs::path& path) {
  const fs::path destination = destination_for(path);
  if (is_vacant(destination)) {
    write_tables(report.work_lists, destination);
  } else if (!holds_only(report.work_lists, destination)) {
    refuse(destination, "This holds other things than work lists, so it is not overwritten.",
           "Name a new folder or workbook.");
  } else if (is_workbook(destination)) {
    replace_file(destination, to_workbook(report.work_lists));
  } else {
    StagedFolder folder(destination);
    stage(folder, report.work_lists);
    folder.commit_over();
  }
}

fs::path write_plan_and_report(Result result, const Report& report, const fs::path& path) {
  if (!result.plan) throw std::invalid_argument("the result has no plan to write");
  check_report_destination(path);
  fs::path page = page_of_plan(path);
  for (const Table& list : report.work_lists.all()) result.plan->set(list);
  store_plan(result, path, report.html);
  if (is_workbook(path)) write_page(report, page);
  return page;
}

std::optional<Result> read_summary(const fs::path& plan) {
  std::error_code ignored;
  std::optional<StoredSummary> stored;
  if (fs::is_regular_file(plan / summary_file, ignored)) {
    stored = parse_summary(read_file(plan / summary_file));
  } else if (fs::is_regular_file(plan, ignored)) {
    const Tables sheets = read_tables(plan);
    if (const Table* summary = sheets.find(summary_sheet)) stored = parse_summary(*summary);
  }
  return stored ? std::optional(std::move(stored->result)) : std::nullopt;
}

}  // namespace yardplan
