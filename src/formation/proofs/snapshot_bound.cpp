#include "formation/proofs/snapshot_bound.hpp"

#include <algorithm>

#include <numeric>
#include <ranges>

#include "core/parallel.hpp"
#include "formation/check/replay.hpp"
#include "formation/proofs/snapshot_model.hpp"
#include "mip/solver.hpp"

namespace yardplan::formation {
namespace {

using namespace std::chrono_literals;

/// Moments that are further apart share few cars, and get a programme each.
constexpr Duration longest_gap = 24h;
/// More raise the bound little, and take seconds.
constexpr int most_moments = 40;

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

/// The departures just before which most trains have cars in the yard.
std::vector<Time> fullest_moments(const Scenario& scenario, const Leeway& leeway) {
  std::vector<Time> came;
  std::vector<Time> left;
  for (const Outbound& train : scenario.outbound) {
    Time first = train.departure;
    for (const int group : train.groups) first = std::min(first, leeway.earliest_roll_in_of(scenario.groups[group]));
    came.push_back(first);
    left.push_back(train.departure);
  }
  std::ranges::sort(came);
  std::ranges::sort(left);
  std::vector<Time> moments = left;
  std::ranges::stable_sort(moments, {}, [&](Time time) { return count_below(left, time) - count_below(came, time); });
  moments.resize(std::min(count(moments), most_moments));
  return moments;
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
  if (!snapshot_validity.covers(scenario)) return 0;
  const auto solve = [&](std::span<const Time> moments, const std::vector<bool>& is_charged) -> Cost {
    if (run.must_stop()) return 0;
    return std::max<Cost>(0, mip::solve_integer(roll_ins_at(scenario, leeway, moments, is_charged), run).bound);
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

Cost snapshot_track_bound(const Scenario& scenario, Duration most_delay, const Run& run) {
  if (!snapshot_validity.covers(scenario)) return 0;
  const Leeway leeway(scenario, most_delay);
  const std::vector<Time> moments = fullest_moments(scenario, leeway);
  std::vector<Cost> bounds(moments.size() + 1, 0);
  parallel_for(count(moments), run.threads(), [&](int moment) {
    if (!run.must_stop()) bounds[moment] = mip::solve_integer(tracks_at(scenario, leeway, moments[moment]), run).bound;
  });
  return std::ranges::max(bounds);
}

}  // namespace yardplan::formation
