#include "formation/scenario.hpp"

#include <algorithm>

namespace yardplan::formation {

std::vector<int> Scenario::tracks_of(Role role) const {
  std::vector<int> found;
  for (int track = 0; track < count(tracks); ++track) {
    if (tracks[track].role == role) found.push_back(track);
  }
  return found;
}

Length Scenario::mixing_room() const {
  Length room;
  for (const int track : tracks_of(Role::mixing)) room += tracks[track].length;
  return room;
}

Length Scenario::longest_track(Role role) const {
  Length longest;
  for (const int track : tracks_of(role)) longest = std::max(longest, tracks[track].length);
  return longest;
}

}  // namespace yardplan::formation
