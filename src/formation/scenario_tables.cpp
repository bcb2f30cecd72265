// Scenarios from and to tables.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formation/scenario.hpp"
#include "tables/ids.hpp"
#include "tables/reader.hpp"
#include "tables/settings.hpp"

namespace yardplan::formation {
namespace {

constexpr int most_cars_in_group = 100'000;
constexpr int highest_block = 1'000'000'000;

const std::array<std::string, 4>& role_names() {
  static const std::array<std::string, 4> names{"formation", "mixing", "arrival", "departure"};
  return names;
}

constexpr std::array<std::pair<const char*, Duration Scenario::*>, 5> duration_settings{{
    {"inspection_time", &Scenario::inspection_time},
    {"rollin_time", &Scenario::rollin_time},
    {"pullback_time", &Scenario::pullback_time},
    {"rollout_setup", &Scenario::rollout_setup},
    {"departure_prep", &Scenario::departure_prep},
}};

Ids ids_for(const TableReader& in, Column id, std::string noun) {
  Ids ids(std::move(noun), in.source());
  if (id.index == none || !in.is_whole()) ids.stop_reporting_unknown();
  return ids;
}

/// Reads a time that may be left out, and notes where it is.
std::optional<Time> read_open_time(const TableReader& in, int row, Column column, const char* name,
                                   Scenario& scenario) {
  const Cell cell = in.cell(row, column);
  if (cell.empty() && (column.index != none || row == 0)) {
    const bool whole_column = column.index == none;
    scenario.open_times.push_back({in.source(), whole_column ? 1 : cell.row(), name,
                                   whole_column ? "The column is missing." : "The cell is empty.",
                                   fmt::format("Planning needs a {} time for every train.", name)});
  }
  return cell.time();
}

Ids read_tracks(TableReader in, Scenario& scenario) {
  const Column id = in.column("track");
  const Column role = in.column("role");
  const LengthColumn length = in.length_column("length");
  Ids ids = ids_for(in, id, "track");
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, id);
    ids.add(name);
    scenario.tracks.push_back({std::string(name.text()),
                               static_cast<Role>(in.cell(row, role).one_of(role_names()).value_or(0)),
                               in.length(row, length).value_or(Length{})});
  }
  return ids;
}

Ids read_inbound(TableReader in, Scenario& scenario) {
  const Column id = in.column("train");
  const Column arrival = in.column("arrival");
  const Column roll_in = in.column("roll_in", Need::optional);
  Ids ids = ids_for(in, id, "inbound train");
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, id);
    ids.add(name);
    const Inbound train{std::string(name.text()), in.cell(row, arrival).time().value_or(dawn_of_time),
                        read_open_time(in, row, roll_in, "roll_in", scenario)};
    if (train.roll_in && *train.roll_in < train.arrival) {
      in.cell(row, roll_in)
          .error(fmt::format("{} rolls in at {}, before it arrives at {}.", train.id, format_time(*train.roll_in),
                             format_time(train.arrival)),
                 "Correct one of the two times.");
    }
    scenario.inbound.push_back(train);
  }
  return ids;
}

int read_pin(const Cell& cell, const Ids& tracks, const Scenario& scenario) {
  const int track = tracks.find(cell).value_or(none);
  if (track != none && scenario.tracks[track].role != Role::formation) {
    cell.error(fmt::format("The track '{}' has the role {}.", cell.text(), name_of(scenario.tracks[track].role)),
               "Pin the train to a formation track, or leave the cell empty.");
  }
  return track;
}

Ids read_outbound(TableReader in, const Ids& tracks, Scenario& scenario) {
  const Column id = in.column("train");
  const Column departure = in.column("departure");
  const Column roll_out = in.column("roll_out", Need::optional);
  const Column pin = in.column("track", Need::optional);
  Ids ids = ids_for(in, id, "outbound train");
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, id);
    ids.add(name);
    scenario.outbound.push_back({std::string(name.text()), in.cell(row, departure).time().value_or(Time{}),
                                 read_open_time(in, row, roll_out, "roll_out", scenario),
                                 read_pin(in.cell(row, pin), tracks, scenario)});
  }
  return ids;
}

void read_groups(TableReader in, const Ids& inbound_ids, const Ids& outbound_ids, Scenario& scenario) {
  const Column id = in.column("car");
  const Column inbound = in.column("inbound");
  const Column outbound = in.column("outbound");
  const Column cars = in.column("count", Need::optional);
  const LengthColumn length = in.length_column("length");
  const Column block = in.column("block", Need::optional);
  Ids ids = ids_for(in, id, "car");
  for (int row = 0, rows = in.rows(); row < rows; ++row) {
    const Cell name = in.cell(row, id);
    ids.add(name);
    const Group& group = scenario.groups.emplace_back(Group{
        .id = std::string(name.text()),
        .inbound = inbound_ids.find(in.cell(row, inbound)).value_or(none),
        .outbound = outbound_ids.find(in.cell(row, outbound)).value_or(none),
        .cars = in.cell(row, cars).integer(1, most_cars_in_group).value_or(1),
        .length = in.length(row, length).value_or(Length{}),
        .block = in.cell(row, block).integer(-highest_block, highest_block).value_or(1),
    });
    if (group.inbound == none || group.outbound == none) continue;
    scenario.inbound[group.inbound].length += group.length;
    scenario.outbound[group.outbound].length += group.length;
    scenario.outbound[group.outbound].groups.push_back(row);
  }
  for (Outbound& train : scenario.outbound) {
    std::ranges::sort(train.groups, {}, [&](int group) { return std::pair(scenario.groups[group].block, group); });
  }
}

}  // namespace

const std::string& name_of(Role role) { return role_names().at(static_cast<std::size_t>(role)); }

std::optional<std::vector<Time>> read_pullbacks(TableReader& in) {
  if (!in.exists()) return std::nullopt;
  const Column time = in.column("time");
  std::vector<Time> times;
  for (int row = 0, rows = in.rows(); row < rows; ++row) times.push_back(in.cell(row, time).time().value_or(Time{}));
  std::ranges::sort(times);
  return times;
}

Table pullback_table(const std::vector<Time>& pullbacks) {
  Table table("pullbacks", {"time"});
  for (const Time time : pullbacks) table.add_row({format_time(time)});
  return table;
}

Scenario read_scenario(const Tables& tables, Settings& settings, Diagnostics& diagnostics) {
  Scenario scenario;
  for (const auto& [name, member] : duration_settings) {
    scenario.*member = settings.get(name).duration().value_or(Duration{});
  }
  const auto table = [&](const char* name) { return TableReader(tables, name, Need::required, diagnostics); };
  const Ids tracks = read_tracks(table("tracks"), scenario);
  const Ids inbound = read_inbound(table("inbound"), scenario);
  const Ids outbound = read_outbound(table("outbound"), tracks, scenario);
  read_groups(table("cars"), inbound, outbound, scenario);

  TableReader pullbacks(tables, "pullbacks", Need::optional, diagnostics);
  scenario.pullbacks = read_pullbacks(pullbacks);
  if (!scenario.pullbacks) {
    scenario.open_times.push_back({pullbacks.source(), 0, "", "The table 'pullbacks' is missing.",
                                   "Planning needs the pull-back times, under the header 'time'; the header alone "
                                   "means that there are none."});
  }
  return scenario;
}

Tables to_tables(const Scenario& scenario) {
  const auto if_given = [](std::optional<Time> time) { return time ? format_time(*time) : std::string(); };
  Table settings("settings", {"setting", "value"});
  settings.add_row({"problem", "formation"});
  for (const auto& [name, member] : duration_settings) settings.add_row({name, format_duration(scenario.*member)});

  Table tracks("tracks", {"track", "role", "length_m"});
  for (const Track& track : scenario.tracks) {
    tracks.add_row({track.id, name_of(track.role), format_metres(track.length)});
  }

  Table inbound("inbound", {"train", "arrival", "roll_in"});
  for (const Inbound& train : scenario.inbound) {
    inbound.add_row({train.id, format_time(train.arrival), if_given(train.roll_in)});
  }
  Table outbound("outbound", {"train", "departure", "roll_out", "track"});
  for (const Outbound& train : scenario.outbound) {
    outbound.add_row(
        {train.id, format_time(train.departure), if_given(train.roll_out), scenario.track_id(train.pinned_track)});
  }
  Table cars("cars", {"car", "inbound", "outbound", "count", "length_m", "block"});
  for (const Group& group : scenario.groups) {
    cars.add_row({group.id, scenario.inbound[group.inbound].id, scenario.outbound[group.outbound].id,
                  std::to_string(group.cars), format_metres(group.length), std::to_string(group.block)});
  }

  Tables tables;
  for (Table* table : {&settings, &tracks, &inbound, &outbound, &cars}) tables.set(std::move(*table));
  if (scenario.pullbacks) tables.set(pullback_table(*scenario.pullbacks));
  return tables;
}

}  // namespace yardplan::formation
