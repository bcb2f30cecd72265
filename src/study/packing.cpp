#include "study/packing.hpp"

#include <nlohmann/json.hpp>

namespace yardplan {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Measure, name, label, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Diagnostic, file, row, column, message, remedy)

namespace study {
namespace {

using nlohmann::json;

// File names need not be UTF-8.
std::string dump(const json& value) { return value.dump(-1, ' ', false, json::error_handler_t::replace); }

json json_of(const Table& table) {
  json rows = json::array();
  json numbers = json::array();
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    json& cells = rows.emplace_back(json::array({table.source_row(row)}));
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      cells.push_back(table.cell(row, column));
      if (table.is_number(row, column)) numbers.push_back({row, column});
    }
  }
  return {{"name", table.name()},
          {"source", table.source()},
          {"columns", table.columns()},
          {"rows", std::move(rows)},
          {"numbers", std::move(numbers)},
          {"separator", table.layout().separator},
          {"header_row", table.layout().header_row},
          {"faults", table.faults()},
          {"notes", table.notes()}};
}

Table table_of(const json& packed) {
  Table table(packed.at("name"), packed.at("columns"), packed.at("source"));
  for (const json& row : packed.at("rows")) {
    std::vector<std::string_view> cells;
    for (std::size_t cell = 1; cell < row.size(); ++cell)
      cells.emplace_back(row.at(cell).get_ref<const std::string&>());
    table.add_row(cells, row.at(0));
  }
  for (const json& cell : packed.at("numbers")) table.mark_as_number(cell.at(0), cell.at(1));
  table.set_layout({packed.at("separator").get<char>(), packed.at("header_row")});
  for (const json& fault : packed.at("faults")) table.add_fault(fault);
  for (const json& note : packed.at("notes")) table.add_note(note);
  return table;
}

json json_of(const Tables* tables) {
  if (tables == nullptr) return nullptr;
  json packed{{"source", tables->source()}, {"tables", json::array()}};
  for (const Table& table : tables->all()) packed["tables"].push_back(json_of(table));
  return packed;
}

Tables tables_of(const json& packed) {
  Tables tables(packed.at("source").get<std::string>());
  for (const json& table : packed.at("tables")) tables.set(table_of(table));
  return tables;
}

std::shared_ptr<const Tables> tables_if_any(const json& packed) {
  return packed.is_null() ? nullptr : std::make_shared<const Tables>(tables_of(packed));
}

json json_of(std::optional<double> value) { return value ? json(*value) : json(); }
std::optional<double> number_if_any(const json& packed) {
  return packed.is_null() ? std::nullopt : std::optional(packed.get<double>());
}

}  // namespace

std::string pack(const Tables& tables) { return dump(json_of(&tables)); }

std::string pack(const Task& task) {
  return dump({{"settings", task.settings},
               {"method", task.method},
               {"seconds", task.seconds},
               {"seed", task.seed},
               {"keeps_plan", task.keeps_plan},
               {"followed", json_of(task.followed.get())}});
}

std::string pack(const Row& row) {
  return dump({{"status", row.status},
               {"objective", json_of(row.objective)},
               {"bound", json_of(row.bound)},
               {"seconds", row.seconds},
               {"measures", row.measures},
               {"message", row.message},
               {"at_risk", row.at_risk},
               {"plan", json_of(row.plan.get())}});
}

Tables unpack_tables(std::string_view text) { return tables_of(json::parse(text)); }

Task unpack_task(std::string_view text) {
  const json packed = json::parse(text);
  return {packed.at("settings"), packed.at("method"),     packed.at("seconds"),
          packed.at("seed"),     packed.at("keeps_plan"), tables_if_any(packed.at("followed"))};
}

std::optional<Row> unpack_row(std::string_view text) try {
  const json packed = json::parse(text);
  return Row{packed.at("status"),
             number_if_any(packed.at("objective")),
             number_if_any(packed.at("bound")),
             packed.at("seconds"),
             packed.at("measures"),
             packed.at("message"),
             packed.at("at_risk"),
             tables_if_any(packed.at("plan"))};
} catch (const json::exception&) {
  return std::nullopt;
}

}  // namespace study
}  // namespace yardplan
