#include "formation/scenario.hpp"

#include <algorithm>

namespace yardplan::formation {

std::string describe(const Closure& closure, const YardClock& clock) {
  const std::string until = closure.until == end_of_time ? "" : " until " + clock.format(closure.until);
  if (!closure.train.empty()) return closure.train + " holds it" + until;
  return "it is closed" + (closure.from == dawn_of_time ? "" : " from " + clock.format(closure.from)) + until;
}

void Track::close(Closure closure) {
  std::erase_if(closures, [&](const Closure& other) {
    if (other.from >= closure.until || other.until <= closure.from) return false;
    closure = {std::min(closure.from, other.from), std::max(closure.until, other.until),
               other.until > closure.until ? other.train : closure.train};
    return true;
  });
  closures.insert(std::ranges::upper_bound(closures, closure.from, {}, &Closure::from), closure);
}

void Scenario::add_track(Role role, Length length) {
  std::string id = "new " + name_of(role);
  for (int number = 2; std::ranges::count(tracks, id, &Track::id) > 0; ++number) {
    id = "new " + name_of(role) + " " + std::to_string(number);
  }
  tracks.push_back({id, role, length});
}

std::vector<int> Scenario::tracks_of(Role role) const {
  std::vector<int> found;
  for (int track = 0; track < count(tracks); ++track) {
    if (tracks[track].role == role) found.push_back(track);
  }
  return found;
}

std::vector<int> Scenario::tracks_by_length(Role role) const {
  std::vector<int> found = tracks_of(role);
  std::ranges::stable_sort(found, {}, [&](int track) { return tracks[track].length; });
  return found;
}

Length Scenario::mixing_room() const {
  Length room;
  for (const int track : tracks_of(Role::mixing)) room += tracks[track].length;
  return room;
}

Length Scenario::mixing_room_at(Time time) const {
  Length room;
  for (const Track& track : tracks) {
    if (track.role == Role::mixing && track.closure_during(time, time + Duration{1}) == nullptr) room += track.length;
  }
  return room;
}

std::vector<Time> Scenario::mixing_reopenings() const {
  std::vector<Time> times;
  for (const int track : tracks_of(Role::mixing)) {
    for (const Closure& closure : tracks[track].closures) times.push_back(closure.until);
  }
  std::ranges::sort(times);
  return times;
}

Length Scenario::longest_track(Role role) const {
  Length longest;
  for (const int track : tracks_of(role)) longest = std::max(longest, tracks[track].length);
  return longest;
}

Scenario with_outbound(const Scenario& scenario, const std::vector<bool>& keep) {
  Scenario part = scenario;
  part.outbound.clear();
  part.groups.clear();
  for (int train = 0; train < count(keep); ++train) {
    if (!keep[train]) continue;
    for (int& group : part.outbound.emplace_back(scenario.outbound[train]).groups) {
      part.groups.push_back(scenario.groups[group]);
      part.groups.back().outbound = count(part.outbound) - 1;
      group = count(part.groups) - 1;
    }
  }
  return part;
}

}  // namespace yardplan::formation
