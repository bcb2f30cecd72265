#include "dwell/search/placements.hpp"

namespace yardplan::dwell {
namespace {

/// Per metre of track that a cut leaves unused, so that long tracks stay free for long cuts.
constexpr double waste_price = 2;
/// A cut of several blocks should save something.
constexpr double line_price = 600;

void close(Sketch& cut, Time clear_by) {
  cut.room = cut.room_later = {};
  cut.latest = std::min(cut.latest, clear_by);
}

}  // namespace

double PlacementFinder::with_new_cut(const Bowl& bowl, int place, Length room, Length room_later, Time cleared) {
  Sketch& cut = own_.cuts[place];
  cut.room = room;
  cut.room_later = room_later;
  cut.cleared = cleared;
  return outlook_->forecast(bowl, own_);
}

double PlacementFinder::closing(const Bowl& bowl, int cut, Time clear_by) {
  outlook_->sketch(bowl, bowl.cut(cut).train, changed_);
  const double before = outlook_->forecast(bowl, changed_);
  close(*std::ranges::find(changed_.cuts, cut, &Sketch::cut), clear_by);
  return outlook_->forecast(bowl, changed_) - before;
}

void PlacementFinder::find_new_cuts(const Bowl& bowl, const Car& car, int place, Placement model,
                                    std::vector<Placement>& found) {
  const Time now = own_.cuts[place].ready;
  const Length to_come = outlook_->to_come(model.call);
  const double roomy = with_new_cut(bowl, place, to_come, to_come, dawn_of_time);
  const Time latest = own_.cuts[place].expected;
  ideal_ = model.cost + with_new_cut(bowl, place, style_->cut_length, style_->cut_length, dawn_of_time) +
           outlook_->track_price() * cost_of(latest - now);
  if (roomy >= Outlook::hopeless) return;
  const bool has_line = car.track != none || bowl.lines() < scenario_->max_lines;

  const double base = model.cost;
  const int end = car.track == none ? count(scenario_->tracks) : car.track + 1;
  for (int number = std::max(0, car.track); number < end; ++number) {
    const BowlTrack& track = bowl.track(number);
    if (track.is_blocked || track.room < car.length || track.free > latest) continue;
    const bool continues_line = bowl.ends_with(number, car.block);
    if (!has_line && !continues_line) continue;
    const Cut* const front = track.last == none ? nullptr : &bowl.cut(track.last);
    const bool shares_train = front != nullptr && front->train == model.call.train;
    if (shares_train ? front->last_rank > model.call.rank
                     : front != nullptr && scenario_->window_start(front->train) > latest)
      continue;
    const Time ready = std::max(now, bowl.earliest_behind(track.last));
    if (ready > latest) continue;
    const Length room = track.room - car.length;
    const Time cleared = front == nullptr ? now : front->start;
    Time expected = latest;
    model.cost = base + roomy;
    if (room < to_come || shares_train || ready > std::max(now, scenario_->window_start(model.call.train))) {
      own_.cuts[place].ready = ready;
      const auto own_front = shares_train ? std::ranges::find(own_.cuts, track.last, &Sketch::cut) : own_.cuts.begin();
      const Sketch as_it_was = *own_front;
      if (shares_train) close(*own_front, end_of_time);
      model.cost = base + with_new_cut(bowl, place, room, scenario_->tracks[number].length - car.length, cleared);
      expected = own_.cuts[place].expected;
      *own_front = as_it_was;
      own_.cuts[place].ready = now;
    }
    model.clear_by = shares_train ? end_of_time : expected - scenario_->pull_time;
    if (front != nullptr && !shares_train) model.cost += closing(bowl, track.last, model.clear_by);
    model.cost +=
        outlook_->track_price() *
            cost_of(std::max(Duration{}, latest - (bowl.is_short_of_lines() && !continues_line ? now : cleared))) +
        waste_price * std::max(Length{}, room - to_come).metres();
    model.track = number;
    if (model.cost < Outlook::hopeless) found.push_back(model);
  }
}

double PlacementFinder::find(const Bowl& bowl, const Car& car, Time now, Call call, double base,
                             std::vector<Placement>& found) {
  outlook_->sketch(bowl, call.train, own_);
  const auto after = std::ranges::upper_bound(own_.cuts, call.rank, {}, &Sketch::last_rank);
  if (call.rank < bowl.train(call.train).last_rank || (after != own_.cuts.end() && after->first_rank < call.rank)) {
    return Outlook::hopeless;
  }
  const auto place = static_cast<int>(after - own_.cuts.begin());
  const Time latest =
      after == own_.cuts.end() ? scenario_->latest_pull(call.train) : after->latest - scenario_->pull_time;
  if (latest < now) return Outlook::hopeless;
  const double unhindered = base;
  base -= outlook_->forecast(bowl, own_);
  own_.load += car.length;
  const int follows = place == 0 ? none : own_.cuts[place - 1].cut;

  double joining = Outlook::hopeless;
  if (follows != none && own_.cuts[place - 1].room >= car.length && own_.cuts[place - 1].latest >= now) {
    const Cut& cut = bowl.cut(follows);
    const bool has_line = cut.last_rank == call.rank || bowl.lines() < scenario_->max_lines;
    if (car.track == none ? has_line : car.track == cut.track) {
      changed_ = own_;
      Sketch& joined = changed_.cuts[place - 1];
      joined.last_rank = call.rank;
      joined.ready = now;
      joined.room -= car.length;
      joined.room_later -= car.length;
      const double cost = outlook_->forecast(bowl, changed_);
      if (cost < Outlook::hopeless) {
        joining = base + cost;
        if (cut.last_rank != call.rank) {
          joining += bowl.is_short_of_lines() ? outlook_->track_price() * cost_of(joined.expected - now) : line_price;
        }
        found.push_back({joining, call, cut.track, follows, true});
        if (joining <= unhindered) return joining;
      }
    }
  }
  own_.cuts.insert(own_.cuts.begin() + place, {none, call.rank, call.rank, latest, now});
  find_new_cuts(bowl, car, place, {base + style_->pull_price, call, none, follows}, found);
  return std::min(joining, ideal_);
}

}  // namespace yardplan::dwell
