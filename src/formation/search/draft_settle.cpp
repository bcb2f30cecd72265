// What follows from a draft's choices: arrivals, roll-outs, departures and the mixed cars.
#include <algorithm>

#include "formation/search/draft.hpp"

namespace yardplan::formation {
namespace {

constexpr int most_steps_per_change = 300;

/// A time that never comes counts as a long one.
Duration excess(Time time, Time limit) {
  return time >= end_of_time ? 10 * flat_violation : std::max(Duration{}, time - limit);
}

}  // namespace

bool Draft::settle() { return settle(most_steps_per_change); }

bool Draft::settle(std::int64_t most_steps) {
  victim_ = {};
  // The lists grow as they are worked through.
  for (int inbound = 0, outbound = 0; inbound < count(stale_inbound_) || outbound < count(stale_outbound_);) {
    if (inbound + outbound > most_steps) return false;
    if (inbound < count(stale_inbound_)) {
      revise_inbound(stale_inbound_[inbound++]);
    } else {
      const int train = stale_outbound_[outbound++];
      is_stale_[train] = 0;
      revise_outbound(train);
    }
  }
  stale_inbound_.clear();
  stale_outbound_.clear();
  return true;
}

void Draft::revise_inbound(int index) {
  const Inbound& train = scenario_->inbound[index];
  const Lanes& arrival = lanes(Role::arrival);
  const int track = arrival.track(index);
  DraftInbound& state = inbound_[index];
  DraftInbound revised{state.roll_in, train.arrival};
  if (const int before = arrival.before(index); before != none) {
    revised.arrival = std::max(revised.arrival, inbound_[before].roll_in + scenario_->hump_time(before));
  }
  const Time gone = state.roll_in + scenario_->hump_time(index);
  while (const Closure* closure =
             track == none ? nullptr : scenario_->tracks[track].calendar.closure_during(revised.arrival, gone)) {
    revised.arrival = std::min(closure->until, gone + flat_violation);
    if (revised.arrival != closure->until) break;
  }
  if (!scenario_->may_delay(train)) revised.violation = std::exchange(revised.arrival, train.arrival) - train.arrival;
  release_tasks({index, true});
  revised.ready = std::max(revised.arrival + (train.roll_in ? Duration{} : scenario_->inspection_time),
                           place_tasks(Stage::arrival, index, revised.arrival));
  rebook_tasks({index, true});
  revised.violation += excess(revised.ready, state.roll_in);
  if (earlier_ != nullptr) {
    const PlannedInbound& was = earlier_->inbound[index];
    revised.changes = static_cast<int>(was.roll_in != state.roll_in) + static_cast<int>(was.track != track);
  }

  if (revised.arrival > state.arrival || revised.violation > state.violation) victim_ = {index, true};
  score_.merit.delay += revised.arrival - state.arrival;
  score_.violation += (revised.violation - state.violation).count();
  score_.changes += revised.changes - state.changes;
  inbound_journal_.emplace_back(index, std::exchange(state, revised));
}

DraftOutbound Draft::build_outbound(int index, Time free) {
  const Outbound& train = scenario_->outbound[index];
  const Pulls& pullbacks = mixing_.pullbacks();
  DraftOutbound state{.first_roll_in = Time::max(), .free = free};
  const auto roll_in_of = [&](const Group& group) {
    return group.inbound == none ? roll_in_before_start(group) : inbound_[group.inbound].roll_in;
  };
  state.built = build_train(*scenario_, train, pullbacks, free, roll_in_of, [&](int group, Time roll_in, int last) {
    state.first_roll_in = std::min(state.first_roll_in, roll_in);
    Wait wait;
    if (last != none) {
      wait = {roll_in, last < count(pullbacks) ? pullbacks[last].start : end_of_time};
      state.last_mixed = std::max(state.last_mixed, wait.until);
    }
    if (wait == mixing_.wait(group)) return;
    mixing_journal_.push_back({group, mixing_.wait(group)});
    mixing_.set_wait(group, wait, score_);
  });
  if (state.built.stranded()) state.violation = flat_violation;

  time_roll_out(index, state);
  return state;
}

void Draft::time_roll_out(int index, DraftOutbound& state) {
  const Outbound& train = scenario_->outbound[index];
  const Operation operation = Operation::roll_out(*scenario_, index);
  Time least = std::max(std::max(state.built.complete, state.free) + scenario_->rollout_setup, scenario_->opening());
  if (train.has_rolled_out) least = dawn_of_time;
  if (has_work_in_bowl(*scenario_, index)) {
    least = std::max(
        least, place_tasks(Stage::formation, index, std::max(state.built.loaded, state.free)) + operation.length());
  }
  const Lanes& departure = lanes(Role::departure);
  if (const int before = departure.before(index); before != none) least = std::max(least, outbound_[before].departure);

  const auto first_from = [&](Time time) {
    if (train.roll_out || scenario_->work.empty()) return std::max(time, train.roll_out.value_or(time));
    return timelines_.first_start(operation, std::max(time - operation.length(), scenario_->opening())) +
           operation.length();
  };
  const auto departs = [&](Time time) {
    return std::max({train.departure, time + scenario_->departure_prep, place_tasks(Stage::departure, index, time)});
  };
  // Of two trains that leave a track in the same second, the rules give it first to the one whose cars come first.
  const auto precedence = [&](int number, const DraftOutbound& of) {
    return std::pair(scenario_->outbound[number].first_came.value_or(of.first_roll_in), number);
  };
  Time roll_out = first_from(least);
  const int before = lanes(Role::formation).before(index);
  if (before != none && roll_out == outbound_[before].roll_out &&
      precedence(index, state) < precedence(before, outbound_[before])) {
    roll_out = first_from(roll_out + Duration{1});
  }
  if (const int track = departure.track(index); track != none && !scenario_->tracks[track].calendar.closures.empty()) {
    while (const Closure* closure = scenario_->tracks[track].calendar.closure_during(roll_out, departs(roll_out))) {
      roll_out = first_from(closure->until);
    }
  }
  if (roll_out >= end_of_time) {
    state.violation += 10 * flat_violation;
    roll_out = train.roll_out.value_or(train.departure);
  }
  state.violation += excess(roll_out, latest_roll_out_[index]);
  state.roll_out = std::min(roll_out, latest_roll_out_[index]);
  state.departure = departs(state.roll_out);
  if (state.departure >= end_of_time) {
    state.violation += 10 * flat_violation;
    state.departure = std::max(train.departure, state.roll_out);
  }
}

void Draft::count_changes(int train, DraftOutbound& state) const {
  const PlannedOutbound& was = earlier_->outbound[train];
  const int before = lanes(Role::formation).before(train);
  const bool hurries_other = before != none && earlier_->outbound[before].roll_out > state.built.first_landing;
  for (const bool changed :
       {was.track != lanes(Role::formation).track(train), was.departure_track != lanes(Role::departure).track(train),
        was.roll_out < state.roll_out, hurries_other}) {
    state.changes += changed ? 1 : 0;
  }
}

void Draft::revise_outbound(int index) {
  const Outbound& train = scenario_->outbound[index];
  const Lanes& formation = lanes(Role::formation);
  const int before = formation.before(index);
  release_tasks({index, false});
  DraftOutbound revised = build_outbound(index, before == none ? dawn_of_time : outbound_[before].roll_out);
  const int track = formation.track(index);
  while (const Closure* closure =
             track == none ? nullptr
                           : scenario_->tracks[track].calendar.closure_during(revised.free, revised.roll_out)) {
    if (train.holds_track) {
      revised.violation += std::min(revised.roll_out - closure->from, 10 * flat_violation);
      break;
    }
    revised = build_outbound(index, closure->until);
  }
  note_roll_out(index, revised.roll_out);
  rebook_tasks({index, false});
  if (train.holds_track && before != none) revised.violation += 10 * flat_violation;
  if (earlier_ != nullptr) count_changes(index, revised);

  DraftOutbound& state = outbound_[index];
  if (revised.roll_out != state.roll_out || revised.first_roll_in != state.first_roll_in) {
    touch_outbound(formation.after(index));
  }
  if (revised.departure != state.departure) touch_outbound(lanes(Role::departure).after(index));
  const bool is_late = revised.departure > state.departure || revised.violation > state.violation;
  if (is_late || (victim_.train == none && revised.last_mixed > state.last_mixed)) victim_ = {index, false};
  score_.merit.delay += revised.departure - state.departure;
  score_.violation += (revised.violation - state.violation).count();
  score_.changes += revised.changes - state.changes;
  outbound_journal_.emplace_back(index, std::exchange(state, revised));
}

}  // namespace yardplan::formation
