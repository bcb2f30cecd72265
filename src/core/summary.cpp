// Results as JSON.
#include "core/summary.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/problem.hpp"
#include "yardplan/results.hpp"

namespace yardplan {
namespace {

using Json = nlohmann::ordered_json;

Json number(std::optional<double> value) {
  if (!value) return nullptr;
  if (*value == std::round(*value) && std::abs(*value) < 0x1p53) return static_cast<std::int64_t>(*value);
  return *value;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json lines(const std::vector<Diagnostic>& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) list.push_back(to_string(diagnostic));
  return list;
}

// File names in warnings need not be UTF-8.
std::string dump(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace

double relative_gap(double objective, double bound) { return objective == 0 ? 0 : (objective - bound) / objective; }

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::feasible:
      return "feasible";
    case Status::infeasible:
      return "infeasible";
    case Status::unknown:
      break;
  }
  return "unknown";
}

std::string to_json(const Result& result) {
  Json json{{"format", file_format},
            {"problem", result.problem},
            {"method", result.method},
            {"status", to_string(result.status)},
            {"objective", number(result.objective)},
            {"bound", number(result.bound)},
            {"gap", result.objective && result.bound ? number(relative_gap(*result.objective, *result.bound)) : Json()},
            {"seconds", std::round(result.seconds * 1e4) / 1e4},
            {"seed", result.seed},
            {"interrupted", result.interrupted}};
  for (const Measure& measure : result.measures) json[measure.name] = number(measure.value);
  json["reasons"] = result.reasons;
  json["warnings"] = lines(result.warnings);
  json["tables"] = Json::array();
  if (result.plan) {
    for (const Table& table : result.plan->all()) json["tables"].push_back(table.name());
  }
  return dump(json);
}

std::string to_json(const CheckResult& result) {
  Json json{{"format", file_format},
            {"problem", result.problem},
            {"valid", result.violations.empty()},
            {"objective", number(result.objective)}};
  for (const Measure& measure : result.measures) json[measure.name] = number(measure.value);
  json["violations"] = Json::array();
  for (const Violation& violation : result.violations) {
    json["violations"].push_back({{"rule", violation.rule},
                                  {"train", text_or_null(violation.train)},
                                  {"track", text_or_null(violation.track)},
                                  {"time", text_or_null(violation.time)},
                                  {"message", violation.message}});
  }
  json["warnings"] = lines(result.warnings);
  return dump(json);
}

std::optional<std::vector<std::string>> tables_in_summary(std::string_view json) {
  const Json summary = Json::parse(json, nullptr, false);
  for (const char* field : {"format", "problem", "method", "status", "objective"}) {
    if (!summary.contains(field)) return std::nullopt;
  }
  std::vector<std::string> names;
  for (const Json& name : summary.value("tables", Json::array())) {
    if (name.is_string()) names.push_back(name.get<std::string>());
  }
  return names;
}

}  // namespace yardplan
