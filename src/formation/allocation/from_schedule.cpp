#include "formation/allocation/from_schedule.hpp"

#include <algorithm>

#include "formation/stays.hpp"

namespace yardplan::formation {
namespace {

/// A place in the order in which cuts pass the hump. Pull-back p is stage 2p + 1, the roll-ins before it are stage 2p,
/// and within a stage cuts go by their roll-in.
struct Turn {
  int stage;
  Time cut;

  friend auto operator<=>(const Turn&, const Turn&) = default;
};

/// Works out what a train costs from the turn at which each block opens, without moving cars as the checker does.
class TrainBuilder {
 public:
  TrainBuilder(const Scenario& scenario, const Plan& schedule, int train)
      : pullbacks_(&schedule.pullbacks),
        ready_(schedule.outbound[train].roll_out - scenario.rollout_setup),
        usable_pullbacks_(count_up_to(schedule.pullbacks, ready_ - scenario.pullback_time)),
        first_pullback_(usable_pullbacks_) {
    for (const int index : scenario.outbound[train].groups) {
      const Group& group = scenario.groups[index];
      const Time roll_in = schedule.inbound[group.inbound].roll_in;
      const int next_pullback = count_up_to(schedule.pullbacks, roll_in);
      pieces_.push_back({&group, {2 * next_pullback, roll_in}});
      first_pullback_ = std::min(first_pullback_, next_pullback);
    }
  }

  [[nodiscard]] int first_pullback() const { return first_pullback_; }

  /// Between two of these it makes no difference when the track becomes free.
  [[nodiscard]] std::vector<Time> deciding_times() const {
    std::vector<Time> times(pullbacks_->begin() + first_pullback_, pullbacks_->begin() + usable_pullbacks_);
    for (const Piece& piece : pieces_) times.push_back(piece.roll_in.cut);
    if (pieces_.empty()) times.push_back(ready_);
    std::ranges::sort(times);
    return times;
  }

  /// The start, but for its `first`, on a track that is free from that time; nothing if the train is then late.
  [[nodiscard]] std::optional<Start> build(Time free) const {
    Start start;
    Turn opened{2 * count_below(*pullbacks_, free), free - Duration{1}};
    Turn completed = opened;
    for (const Piece* before = nullptr; const Piece& piece : pieces_) {
      if (before != nullptr && before->group->block != piece.group->block) opened = completed;
      before = &piece;
      if (piece.roll_in.cut > ready_) return std::nullopt;
      if (piece.roll_in > opened) {
        completed = std::max(completed, piece.roll_in);
        continue;
      }
      const bool behind_in_same_pullback = opened.stage % 2 == 1 && piece.roll_in.cut > opened.cut;
      const int last = behind_in_same_pullback ? opened.stage / 2 : (opened.stage + 1) / 2;
      if (last >= usable_pullbacks_) return std::nullopt;
      completed = std::max(completed, Turn{2 * last + 1, piece.roll_in.cut});
      start.mixed.resize(std::max(count(start.mixed), last + 1 - first_pullback_));
      for (int pullback = piece.roll_in.stage / 2; pullback <= last; ++pullback) {
        start.cost += piece.group->cars;
        start.mixed[pullback - first_pullback_] += piece.group->length;
      }
    }
    return start;
  }

 private:
  struct Piece {
    const Group* group;
    Turn roll_in;
  };

  const std::vector<Time>* pullbacks_;
  Time ready_;
  int usable_pullbacks_;
  int first_pullback_;
  std::vector<Piece> pieces_;
};

std::vector<Start> starts_of(const TrainBuilder& builder, int job, const std::vector<Time>& leaving) {
  std::vector<Start> starts;
  for (const Time free : builder.deciding_times()) {
    const int first = std::min(job, count_up_to(leaving, free));
    if (!starts.empty() && starts.back().first == first) continue;
    std::optional<Start> start = builder.build(free);
    if (!start) break;
    if (starts.empty() || starts.back().cost < start->cost) starts.push_back(*std::move(start));
    starts.back().first = first;
  }
  return starts;
}

YardAllocation with_tracks(const Scenario& scenario, Role role) {
  YardAllocation yard{.tracks = scenario.tracks_of(role)};
  std::ranges::stable_sort(yard.tracks, {}, [&](int track) { return scenario.tracks[track].length; });
  yard.allocation.tracks = count(yard.tracks);
  return yard;
}

int lowest_track(const Scenario& scenario, const YardAllocation& yard, Length needs) {
  const auto length = [&](int track) { return scenario.tracks[track].length; };
  return static_cast<int>(std::ranges::lower_bound(yard.tracks, needs, {}, length) - yard.tracks.begin());
}

}  // namespace

YardAllocation formation_allocation(const Scenario& scenario, const Plan& schedule) {
  YardAllocation yard = with_tracks(scenario, Role::formation);
  yard.trains = roll_out_order(scenario, schedule);
  yard.allocation.pullbacks = count(schedule.pullbacks);
  yard.allocation.mixing_room = scenario.mixing_room();
  std::vector<Time> leaving;
  for (const int train : yard.trains) leaving.push_back(schedule.outbound[train].roll_out);

  for (int index = 0; index < count(yard.trains); ++index) {
    const Outbound& train = scenario.outbound[yard.trains[index]];
    const TrainBuilder builder(scenario, schedule, yard.trains[index]);
    Job job{.lowest_track = lowest_track(scenario, yard, train.length),
            .pinned = train.pinned_track != none,
            .first_pullback = builder.first_pullback(),
            .starts = starts_of(builder, index, leaving)};
    if (job.pinned) {
      const auto pin = std::find(yard.tracks.begin() + job.lowest_track, yard.tracks.end(), train.pinned_track);
      job.lowest_track = static_cast<int>(pin - yard.tracks.begin());
    }
    yard.allocation.jobs.push_back(std::move(job));
  }
  return yard;
}

YardAllocation parking_allocation(const Scenario& scenario, const Plan& schedule, Role role) {
  YardAllocation yard = with_tracks(scenario, role);
  const std::vector<Stay> all = stays(scenario, schedule, role);
  yard.trains = order_by(count(all), [&](int train) { return std::pair(all[train].until, all[train].from); });
  std::vector<Time> leaving;
  for (const int train : yard.trains) {
    yard.allocation.jobs.push_back({.lowest_track = lowest_track(scenario, yard, all[train].needs),
                                    .starts = {Start{.first = count_up_to(leaving, all[train].from)}}});
    leaving.push_back(all[train].until);
  }
  return yard;
}

}  // namespace yardplan::formation
