#include "formation/timing/rough_tracks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace yardplan::formation {
namespace {

using Costs = std::vector<std::vector<double>>;

/// The Hungarian method, one shortest augmenting path per row. There are no more rows than columns.
class Matching {
 public:
  explicit Matching(const Costs& costs)
      : costs_(&costs),
        columns_(count(costs.front())),
        row_price_(costs.size()),
        column_price_(columns_ + 1),
        row_at_(columns_ + 1, none) {
    for (int row = 0; row < count(costs); ++row) add(row);
  }

  [[nodiscard]] int column_of(int row) const {
    return static_cast<int>(std::ranges::find(row_at_, row) - row_at_.begin());
  }

 private:
  void add(int new_row) {
    std::vector<double> slack(columns_, std::numeric_limits<double>::infinity());
    std::vector<int> reached_from(columns_, none);
    std::vector<bool> in_tree(columns_ + 1, false);
    int column = columns_;  // A spare one, from which the path starts.
    for (row_at_[column] = new_row; row_at_[column] != none;) {
      in_tree[column] = true;
      const int row = row_at_[column];
      int nearest = none;
      for (int other = 0; other < columns_; ++other) {
        if (in_tree[other]) continue;
        const double reduced = (*costs_)[row][other] - row_price_[row] - column_price_[other];
        if (reduced < slack[other]) std::tie(slack[other], reached_from[other]) = std::pair(reduced, column);
        if (nearest == none || slack[other] < slack[nearest]) nearest = other;
      }
      reprice(slack[nearest], in_tree, slack);
      column = nearest;
    }
    for (; column != columns_; column = reached_from[column]) row_at_[column] = row_at_[reached_from[column]];
  }

  void reprice(double step, const std::vector<bool>& in_tree, std::vector<double>& slack) {
    for (int column = 0; column <= columns_; ++column) {
      if (in_tree[column]) {
        row_price_[row_at_[column]] += step;
        column_price_[column] -= step;
      } else {
        slack[column] -= step;
      }
    }
  }

  const Costs* costs_;
  int columns_;
  std::vector<double> row_price_;
  std::vector<double> column_price_;
  std::vector<int> row_at_;
};

constexpr double ruled_out = 1e7;
/// No car comes so early that a longer gap would matter.
constexpr Duration longest_gap = std::chrono::days{3};

class RoughTracks {
 public:
  RoughTracks(const Scenario& scenario, Plan& plan)
      : scenario_(&scenario),
        plan_(&plan),
        tracks_(scenario.tracks_by_length(Role::formation)),
        free_(scenario.tracks.size(), dawn_of_time) {
    for (const Outbound& train : scenario.outbound) {
      if (train.holds_track) free_[train.pinned_track] = end_of_time;
    }
  }

  /// Returns how many of the trains it gave a track.
  int assign_some(std::span<const int> trains) {
    Costs costs;
    for (int row = 0; row < count(trains); ++row) {
      std::vector<double>& of_train = costs.emplace_back();
      // If some train must go without, let it be a late one.
      for (const int track : tracks_)
        of_train.push_back(cost(trains[row], track).value_or(ruled_out * (count(trains) - row)));
    }
    const Matching matching(costs);
    int row = 0;
    for (; 2 * row < count(trains); ++row) {
      const int track = tracks_[matching.column_of(row)];
      if (row > 0 && !cost(trains[row], track)) break;
      plan_->outbound[trains[row]].track = track;
      if (free_[track] != end_of_time || scenario_->outbound[trains[row]].holds_track) {
        free_[track] = plan_->outbound[trains[row]].roll_out;
      }
    }
    return row;
  }

 private:
  [[nodiscard]] std::optional<double> cost(int index, int track) const {
    const Outbound& train = scenario_->outbound[index];
    if (!scenario_->fits(train, track)) return std::nullopt;
    const Time roll_out = plan_->outbound[index].roll_out;
    const Time free = train.holds_track ? dawn_of_time : scenario_->tracks[track].free_for(free_[track], roll_out);
    const auto gap = static_cast<double>(std::clamp(roll_out - free, -longest_gap, longest_gap).count());
    return gap > 0 ? -std::sqrt(gap) : -gap;
  }

  const Scenario* scenario_;
  Plan* plan_;
  std::vector<int> tracks_;
  std::vector<Time> free_;
};

}  // namespace

void assign_rough_tracks(const Scenario& scenario, Plan& plan) {
  const std::vector<int> order = roll_out_order(scenario, plan);
  const std::size_t tracks = scenario.tracks_of(Role::formation).size();
  RoughTracks rough(scenario, plan);
  for (std::span<const int> rest = order; !rest.empty();) {
    rest = rest.subspan(rough.assign_some(rest.first(std::min(tracks, rest.size()))));
  }
}

}  // namespace yardplan::formation
