// A yard and its traffic. Trains, tracks and cars are numbered by their rows; docs/format.md has the rules.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.hpp"
#include "core/indices.hpp"
#include "core/units.hpp"
#include "yardplan/tables.hpp"

namespace yardplan {
class Settings;
class TableReader;
}  // namespace yardplan

namespace yardplan::formation {

enum class Role : std::uint8_t { formation, mixing, arrival, departure };

[[nodiscard]] const std::string& name_of(Role role);

struct Track {
  std::string id;
  Role role = Role::formation;
  Length length;
};

struct Inbound {
  std::string id;
  Time arrival;
  std::optional<Time> roll_in;
  Length length;
};

struct Outbound {
  std::string id;
  Time departure;
  std::optional<Time> roll_out;
  int pinned_track = none;
  Length length;
  std::vector<int> groups;  ///< By rising block.
};

/// A row of the cars table: one car, or several that move as one.
struct Group {
  std::string id;
  int inbound = none;
  int outbound = none;
  int cars = 1;
  Length length;
  int block = 1;
};

struct Scenario {
  Duration inspection_time{};
  Duration rollin_time{};
  Duration pullback_time{};
  Duration rollout_setup{};
  Duration departure_prep{};
  std::vector<Track> tracks;
  std::vector<Inbound> inbound;
  std::vector<Outbound> outbound;
  std::vector<Group> groups;
  std::optional<std::vector<Time>> pullbacks;  ///< Sorted.
  /// Where times are left out, as errors for a method that needs them all.
  std::vector<Diagnostic> open_times;

  /// Empty for `none`.
  [[nodiscard]] std::string_view track_id(int track) const {
    return track == none ? std::string_view() : tracks[track].id;
  }
  /// In the order of the table.
  [[nodiscard]] std::vector<int> tracks_of(Role role) const;
  [[nodiscard]] Length mixing_room() const;
  /// 0 if there is no track of the role.
  [[nodiscard]] Length longest_track(Role role) const;
};

/// The result means nothing if an error was reported.
[[nodiscard]] Scenario read_scenario(const Tables& tables, Settings& settings, Diagnostics& diagnostics);

[[nodiscard]] Tables to_tables(const Scenario& scenario);

// Scenarios and plans have the same pullbacks table.
[[nodiscard]] std::optional<std::vector<Time>> read_pullbacks(TableReader& in);
[[nodiscard]] Table pullback_table(const std::vector<Time>& pullbacks);

}  // namespace yardplan::formation
