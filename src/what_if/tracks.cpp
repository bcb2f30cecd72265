#include "what_if/tracks.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

namespace yardplan {
namespace {

constexpr int most_tracks = 10'000;

std::vector<int> by_length(const std::vector<ListedTrack>& tracks) {
  return order_by(count(tracks), [&](int track) { return tracks[track].length; });
}

Length median_length(const std::vector<ListedTrack>& tracks) {
  return tracks[by_length(tracks)[tracks.size() / 2]].length;
}

}  // namespace

double read_factor(Settings& settings, const std::string& name) {
  return settings.get(name).number(0.01, 100).value_or(1);
}

Length scaled(Length length, double factor) {
  return factor == 1 ? length : Length{std::llround(static_cast<double>(length.units) * factor)};
}

LengthChange::LengthChange(Settings& settings, const std::string& name)
    : factor_(read_factor(settings, name + "_factor")) {
  const Cell in_metres = settings.get(name + "_m");
  const Cell in_feet = settings.get(name + "_ft");
  if (!in_metres.empty() && !in_feet.empty()) in_feet.error("It is also given in metres.", "Keep one of the two.");
  all_ = in_feet.empty() ? in_metres.length(Length::per_metre) : in_feet.length(Length::per_foot);
}

std::vector<int> tracks_named(const Cell& list, const std::vector<ListedTrack>& tracks) {
  std::vector<int> named;
  if (list.empty()) return named;
  std::vector<std::string> ids;
  for (const ListedTrack& track : tracks) ids.push_back(track.id);
  for (const Cell& part : std::ranges::count(ids, list.text()) > 0 ? std::vector{list} : list.parts('|')) {
    const auto found = std::ranges::find(ids, part.text());
    if (found != ids.end()) {
      named.push_back(static_cast<int>(found - ids.begin()));
    } else if (!part.is("none")) {
      list.error(fmt::format("'{}' is not a track that this can change.", shortened(part.text())),
                 suggest(part.text(), ids));
    }
  }
  return named;
}

std::vector<ListedTrack> with_number(const Cell& number, std::vector<ListedTrack> tracks, const std::string& kind) {
  const int wanted = number.integer(1, most_tracks).value_or(count(tracks));
  if (wanted == count(tracks)) return tracks;
  if (tracks.empty()) {
    number.error(fmt::format("The yard has no {} track to take the length from.", kind),
                 "Add one to the tracks table.");
    return tracks;
  }
  const Length median = median_length(tracks);
  std::set<std::string> taken;
  for (const ListedTrack& track : tracks) taken.insert(track.id);
  for (int made = 1; count(tracks) < wanted; ++made) {
    const std::string id = fmt::format("added {} {}", kind, made);
    if (!taken.contains(id)) tracks.push_back({none, id, median});
  }

  std::set<int> dropped;
  const std::vector<int> order = by_length(tracks);
  for (const int track : std::span(order).first(order.size() - 1)) {
    if (count(tracks) - count(dropped) > wanted && !tracks[track].is_in_use) dropped.insert(tracks[track].row);
  }
  std::erase_if(tracks, [&](const ListedTrack& track) { return dropped.contains(track.row); });
  if (count(tracks) > wanted) {
    number.error(
        fmt::format("{} tracks must stay: the longest, and those with pinned trains or standing cars.", count(tracks)),
        "Allow that many, or take the pins and the cars out.");
  }
  return tracks;
}

Profile::Improvement one_more(const std::vector<ListedTrack>& tracks, const std::string& setting,
                              const std::string& kind) {
  return {fmt::format("one more {} track, of {:.0f} m", kind, median_length(tracks).metres()),
          {{setting, std::to_string(tracks.size() + 1)}}};
}

std::vector<Profile::Improvement> longer_ones(const std::vector<ListedTrack>& tracks, const std::string& longer) {
  std::vector<Profile::Improvement> improvements;
  if (tracks.empty()) return improvements;
  const std::vector<int> order = by_length(tracks);
  for (const int track : std::set{order.front(), order[order.size() / 2], order.back()}) {
    const Length length = tracks[track].length;
    improvements.push_back({fmt::format("track {} from {:.0f} to {:.0f} m", tracks[track].id, length.metres(),
                                        (length + extension).metres()),
                            {{"longer_tracks", with_item(longer, tracks[track].id)}}});
  }
  return improvements;
}

std::string with_item(const std::string& list, const std::string& item) {
  return list.empty() ? item : fmt::format("{}|{}", list, item);
}

}  // namespace yardplan
