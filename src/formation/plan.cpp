// Plans from and to tables.
#include "formation/plan.hpp"

#include <fmt/format.h>

#include "tables/ids.hpp"
#include "tables/reader.hpp"

namespace yardplan::formation {
namespace {

void read_time(const Cell& cell, Time& time) {
  if (!cell.empty()) time = cell.time().value_or(Time{});
}

/// Calls read_row(row, train) for each row that names a known train.
template <class Train, class ReadRow>
void for_each_train(TableReader& in, const std::string& direction, const std::vector<Train>& trains, ReadRow read_row) {
  const Column id = in.column("train");
  const Ids known(direction + " train", "the scenario", trains);
  Ids listed(direction + " train", in.source());
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, id);
    listed.add(name);
    if (const auto train = known.find(name)) read_row(row, *train);
  }
}

void require_time(Time time, const TableReader& in, const char* column, const std::string& train,
                  Diagnostics& diagnostics) {
  if (time != dawn_of_time) return;
  diagnostics.error({in.source(), 0, column,
                     fmt::format("Neither the scenario nor the plan gives this time for {}.", train),
                     "Add it to the plan."});
}

void read_inbound(const Scenario& scenario, const Tables& tables, const Ids& tracks, Plan& plan,
                  Diagnostics& diagnostics) {
  TableReader in(tables, "inbound", Need::optional, diagnostics);
  const Column arrival = in.column("arrival", Need::optional);
  const Column roll_in = in.column("roll_in", Need::optional);
  const Column track = in.column("track", Need::optional);
  for_each_train(in, "inbound", scenario.inbound, [&](int row, int train) {
    read_time(in.cell(row, arrival), plan.inbound[train].arrival);
    read_time(in.cell(row, roll_in), plan.inbound[train].roll_in);
    plan.inbound[train].track = tracks.find(in.cell(row, track)).value_or(none);
  });
  for (int train = 0; train < count(plan.inbound); ++train) {
    require_time(plan.inbound[train].roll_in, in, "roll_in", scenario.inbound[train].id, diagnostics);
  }
}

void read_outbound(const Scenario& scenario, const Tables& tables, const Ids& tracks, Plan& plan,
                   Diagnostics& diagnostics) {
  TableReader in(tables, "outbound", Need::required, diagnostics);
  const Column departure = in.column("departure", Need::optional);
  const Column roll_out = in.column("roll_out", Need::optional);
  Column track = in.column("track");
  track.need = Need::optional;  // A train with no track breaks a rule, which is the checker's to say.
  const Column departure_track = in.column("departure_track", Need::optional);
  for_each_train(in, "outbound", scenario.outbound, [&](int row, int train) {
    read_time(in.cell(row, departure), plan.outbound[train].departure);
    read_time(in.cell(row, roll_out), plan.outbound[train].roll_out);
    plan.outbound[train].track = tracks.find(in.cell(row, track)).value_or(none);
    plan.outbound[train].departure_track = tracks.find(in.cell(row, departure_track)).value_or(none);
  });
  for (int train = 0; train < count(plan.outbound); ++train) {
    require_time(plan.outbound[train].roll_out, in, "roll_out", scenario.outbound[train].id, diagnostics);
  }
}

}  // namespace

Plan given_schedule(const Scenario& scenario) {
  Plan plan;
  for (const Inbound& train : scenario.inbound) {
    plan.inbound.push_back({train.arrival, train.roll_in.value_or(dawn_of_time)});
  }
  for (const Outbound& train : scenario.outbound) {
    plan.outbound.push_back({train.departure, train.roll_out.value_or(dawn_of_time)});
  }
  if (scenario.pullbacks) plan.pullbacks = *scenario.pullbacks;
  return plan;
}

std::vector<int> roll_out_order(const Scenario& scenario, const Plan& plan) {
  std::vector<std::pair<Time, Time>> keys;
  for (int train = 0; train < count(plan.outbound); ++train) {
    keys.emplace_back(plan.outbound[train].roll_out, first_roll_in(scenario, plan, train));
  }
  return order_by(count(keys), [&](int train) { return keys[train]; });
}

Time first_roll_in(const Scenario& scenario, const Plan& plan, int train) {
  Time first = Time::max();
  for (const int group : scenario.outbound[train].groups) {
    first = std::min(first, plan.inbound[scenario.groups[group].inbound].roll_in);
  }
  return first;
}

Plan read_plan(const Scenario& scenario, const Tables& tables, Diagnostics& diagnostics) {
  Plan plan = given_schedule(scenario);
  warn_of_unused_tables(tables, std::vector<std::string>{"inbound", "outbound", "pullbacks", "moves"}, diagnostics);
  const Ids tracks("track", "the scenario", scenario.tracks);
  read_inbound(scenario, tables, tracks, plan, diagnostics);
  read_outbound(scenario, tables, tracks, plan, diagnostics);
  TableReader pullbacks(tables, "pullbacks", Need::optional, diagnostics);
  if (auto times = read_pullbacks(pullbacks)) plan.pullbacks = *std::move(times);
  return plan;
}

Tables to_tables(const Scenario& scenario, const Plan& plan) {
  Table inbound("inbound", {"train", "arrival", "roll_in", "track"});
  for (int train = 0; train < count(plan.inbound); ++train) {
    const PlannedInbound& planned = plan.inbound[train];
    inbound.add_row({scenario.inbound[train].id, format_time(planned.arrival), format_time(planned.roll_in),
                     scenario.track_id(planned.track)});
  }
  Table outbound("outbound", {"train", "departure", "roll_out", "track", "departure_track"});
  for (const int train : roll_out_order(scenario, plan)) {
    const PlannedOutbound& planned = plan.outbound[train];
    outbound.add_row({scenario.outbound[train].id, format_time(planned.departure), format_time(planned.roll_out),
                      scenario.track_id(planned.track), scenario.track_id(planned.departure_track)});
  }
  Tables tables;
  tables.set(std::move(inbound));
  tables.set(std::move(outbound));
  tables.set(pullback_table(plan.pullbacks));
  return tables;
}

}  // namespace yardplan::formation
