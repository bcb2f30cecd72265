#include "formation/proofs/snapshot_bound.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <ranges>

#include "core/parallel.hpp"
#include "formation/check/replay.hpp"
#include "formation/rules/building.hpp"
#include "mip/solver.hpp"

namespace yardplan::formation {
namespace {

using namespace std::chrono_literals;

/// Moments that are further apart share few cars, and get a programme each.
constexpr Duration longest_gap = 24h;
/// More raise the bound little, and take seconds.
constexpr int most_moments = 40;

/// A 0/1 variable, or a value that is known.
struct Flag {
  int variable = none;
  int value = 0;
};

/// A sum of flags that is at least `need`.
class Row {
 public:
  explicit Row(int need) : need_(need) {}

  Row& add(Flag flag, int sign) {
    need_ -= sign * flag.value;
    if (flag.variable != none) weights_[flag.variable] += sign;
    return *this;
  }
  [[nodiscard]] bool always_holds() const {
    int least = 0;
    for (const auto& [variable, weight] : weights_) least += std::min(0, weight);
    return least >= need_;
  }
  void require(mip::Model& model) const {
    if (always_holds()) return;
    std::vector<mip::Term> terms;
    for (const auto& [variable, weight] : weights_) terms.push_back({variable, static_cast<double>(weight)});
    model.rows.add(need_, terms, mip::infinity);
  }

 private:
  std::map<int, int> weights_;
  int need_;
};

/// A train holds a track if `holds` is 1 and `unless` is 0.
struct Demand {
  Length length;
  Flag holds;
  Flag unless;
};

/// A moment is the last second before its time. Add them in order.
class SnapshotModel {
 public:
  /// `is_charged` marks the groups whose cost this programme counts.
  SnapshotModel(const Scenario& scenario, const Leeway& leeway, std::vector<bool> is_charged)
      : scenario_(&scenario),
        leeway_(&leeway),
        is_charged_(std::move(is_charged)),
        rolled_in_(scenario.inbound.size()),
        started_(scenario.outbound.size()),
        rolled_out_(scenario.outbound.size()) {}

  [[nodiscard]] const mip::Model& model() const { return model_; }

  void add_moment(Time time) {
    std::vector<Demand> arrival;
    for (int index = 0; index < count(rolled_in_); ++index) {
      advance(rolled_in_[index], leeway_->earliest_roll_in[index] < time, leeway_->latest_roll_in[index] < time);
      // One that has not begun to roll in is still there when that would end.
      const Inbound& train = scenario_->inbound[index];
      if (rolled_in_[index].value == 0 && leeway_->latest_arrival[index] < time + scenario_->rollin_time) {
        arrival.push_back({train.length, {.value = 1}, rolled_in_[index]});
      }
    }
    std::vector<Demand> formation;
    std::vector<Demand> departure;
    for (int index = 0; index < count(started_); ++index) {
      const Outbound& train = scenario_->outbound[index];
      advance(rolled_out_[index], leeway_->earliest_roll_out[index] < time, leeway_->latest_roll_out[index] < time);
      if (train.departure >= time) departure.push_back({train.length, rolled_out_[index], {}});
      if (train.is_built() || rolled_out_[index].value == 1 || !add_train(index, time)) continue;
      formation.push_back({train.length, started_[index], rolled_out_[index]});
    }
    count_tracks(Role::arrival, std::move(arrival), time + scenario_->rollin_time - 1s);
    count_tracks(Role::formation, std::move(formation), time - 1s);
    count_tracks(Role::departure, std::move(departure), time - 1s);
  }

 private:
  /// For something that stays so once it has happened.
  void advance(Flag& flag, bool may_have, bool must_have) {
    if (must_have || !may_have) {
      flag = {.value = must_have ? 1 : 0};
      return;
    }
    const Flag before = std::exchange(flag, {model_.add_variable(0)});
    Row(0).add(flag, 1).add(before, -1).require(model_);
  }

  [[nodiscard]] Flag is_in(const Group& group) const {
    return group.inbound == none ? Flag{.value = 1} : rolled_in_[group.inbound];
  }

  /// Whether the group is mixed at some moment; with given pull-backs, at some moment before the same pull-back.
  Flag is_mixed(int index, Time time) {
    const Group& group = scenario_->groups[index];
    Time pullback = time;
    int stage = 0;
    if (const auto& given = scenario_->pullbacks) {
      stage = pulls_before(*given, time);
      pullback = stage < count(*given) ? (*given)[stage].start : end_of_time;
    }
    const Time back = pullback + scenario_->pullback_time + scenario_->rollout_setup;
    if (back > leeway_->latest_roll_out[group.booking.outbound]) return {};
    if (!is_charged_[index]) return {.value = 1};
    const auto [entry, is_new] = mixed_.try_emplace({index, stage});
    if (is_new) entry->second = {model_.add_variable(group.cars)};
    return entry->second;
  }

  /// Returns whether any of its cars can be in the bowl.
  bool add_train(int index, Time time) {
    const Outbound& train = scenario_->outbound[index];
    const auto may_be_in = [&](int group) { return leeway_->earliest_roll_in_of(scenario_->groups[group]) < time; };
    if (std::ranges::none_of(train.groups, may_be_in)) return false;
    advance(started_[index], true, train.holds_track);
    Row(0).add(started_[index], 1).add(rolled_out_[index], -1).require(model_);
    for (const int number : train.groups) {
      const Group& group = scenario_->groups[number];
      Row(0).add(is_in(group), 1).add(rolled_out_[index], -1).require(model_);
      if (!may_be_in(number) || !scenario_->needs_hump(group)) continue;
      const Flag mixed = is_mixed(number, time);
      Row(0).add(mixed, 1).add(started_[index], 1).add(is_in(group), -1).require(model_);
      for (const int lower : groups_ahead_of(*scenario_, group)) {
        Row(0).add(mixed, 1).add(is_in(scenario_->groups[lower]), 1).add(is_in(group), -1).require(model_);
      }
    }
    return true;
  }

  void count_tracks(Role role, std::vector<Demand> demands, Time second) {
    const std::vector<int> tracks = scenario_->tracks_of(role);
    const Length longest = scenario_->longest_track(role);
    const auto tracks_for = [&](const Demand& demand) {
      return static_cast<int>(std::ranges::count_if(tracks, [&](int index) {
        const Track& track = scenario_->tracks[index];
        return track.length >= std::min(demand.length, longest) &&
               track.calendar.closure_during(second, second + 1s) == nullptr;
      }));
    };
    std::ranges::stable_sort(demands, std::greater(), &Demand::length);
    for (int last = 0; last < count(demands) && !tracks.empty(); ++last) {
      const int room = tracks_for(demands[last]);
      if (last < room || (last + 1 < count(demands) && tracks_for(demands[last + 1]) == room)) continue;
      Row row(-room);
      for (int index = 0; index <= last; ++index) row.add(demands[index].holds, -1).add(demands[index].unless, 1);
      row.require(model_);
    }
  }

  const Scenario* scenario_;
  const Leeway* leeway_;
  std::vector<bool> is_charged_;
  mip::Model model_;
  std::vector<Flag> rolled_in_;
  std::vector<Flag> started_;
  std::vector<Flag> rolled_out_;
  std::map<std::pair<int, int>, Flag> mixed_;
};

/// The yard is at its fullest just before a train leaves it, or once a train has had to roll in. Cars are dearest just
/// before a pull-back.
std::vector<Time> busy_moments(const Scenario& scenario, const Leeway& leeway, const SortingBound& sorting,
                               const Plan& known) {
  std::vector<Time> from;
  std::vector<Time> until;
  for (const Passage& passage : replay(scenario, known).passages) {
    if (sorting.counted[passage.group]) continue;
    const bool is_pulled = passage.move == Move::pull_back;
    if (!is_pulled && passage.to_mixing) from.push_back(passage.time);
    if (is_pulled && !passage.to_mixing) until.push_back(passage.time);
  }
  std::ranges::sort(from);
  std::ranges::sort(until);
  std::vector<Time> times = starts_of(known.pullbacks);
  const bool has_departure_tracks = !scenario.tracks_of(Role::departure).empty();
  for (int train = 0; train < count(scenario.outbound); ++train) {
    const bool is_limited = has_departure_tracks && !scenario.outbound[train].roll_out;
    times.push_back(is_limited ? scenario.outbound[train].departure : known.outbound[train].roll_out);
  }
  for (const Time time : leeway.latest_roll_in) times.push_back(time + 1s);
  for (const Time time : leeway.latest_arrival) times.push_back(time - scenario.rollin_time + 1s);
  std::erase_if(times, [&](Time time) { return count_below(from, time) == count_below(until, time); });
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  return times;
}

/// Moments that are solved together, and the groups whose cost is theirs.
struct Cluster {
  std::vector<std::pair<Cost, Time>> moments;  ///< With the bound that each gives alone.
  std::vector<bool> is_charged;
};

/// No group is charged in two clusters, so their bounds add up.
void share_out_groups(const Scenario& scenario, const Leeway& leeway, std::vector<bool> is_taken,
                      std::vector<Cluster>& clusters) {
  for (Cluster& cluster : clusters) {
    for (int index = 0; index < count(scenario.groups); ++index) {
      const Group& group = scenario.groups[index];
      cluster.is_charged.push_back(!is_taken[index] &&
                                   leeway.earliest_roll_in_of(group) < cluster.moments.back().second &&
                                   leeway.latest_roll_out[group.booking.outbound] >= cluster.moments.front().second);
      if (cluster.is_charged.back()) is_taken[index] = true;
    }
  }
}

}  // namespace

Cost snapshot_bound(const Scenario& scenario, const Leeway& leeway, const SortingBound& sorting, const Plan& known,
                    const Run& run) {
  if (!snapshot_bound_validity.covers(scenario)) return 0;
  const auto solve = [&](std::span<const Time> moments, const std::vector<bool>& is_charged) -> Cost {
    if (run.must_stop()) return 0;
    SnapshotModel snapshots(scenario, leeway, is_charged);
    for (const Time time : moments) snapshots.add_moment(time);
    return std::max<Cost>(0, mip::solve_integer(snapshots.model(), run).bound);
  };
  std::vector<bool> uncounted = sorting.counted;
  uncounted.flip();
  const std::vector<Time> busy = busy_moments(scenario, leeway, sorting, known);
  std::vector<Cost> alone(busy.size());
  parallel_for(count(busy), run.threads(), [&](int moment) { alone[moment] = solve({&busy[moment], 1}, uncounted); });

  std::vector<Cluster> clusters;
  for (int moment = 0; moment < count(busy); ++moment) {
    if (alone[moment] == 0) continue;
    if (clusters.empty() || busy[moment] - clusters.back().moments.back().second > longest_gap) clusters.emplace_back();
    clusters.back().moments.emplace_back(alone[moment], busy[moment]);
  }
  share_out_groups(scenario, leeway, sorting.counted, clusters);
  for (Cluster& cluster : clusters) std::ranges::sort(cluster.moments, std::greater());

  // Few moments first, in case the time runs out.
  std::vector<Cost> bounds(clusters.size(), 0);
  for (const int size : {1, most_moments / 4, most_moments}) {
    parallel_for(count(clusters), run.threads(), [&](int index) {
      const Cluster& cluster = clusters[index];
      std::vector<Time> times;
      for (const auto& [bound, time] : cluster.moments | std::views::take(size)) times.push_back(time);
      std::ranges::sort(times);
      bounds[index] = std::max(bounds[index], solve(times, cluster.is_charged));
    });
  }
  return std::max(std::reduce(bounds.begin(), bounds.end()), alone.empty() ? 0 : std::ranges::max(alone));
}

}  // namespace yardplan::formation
