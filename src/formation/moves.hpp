// Every car's way through the yard, on physical tracks.
#pragma once

#include <span>
#include <vector>

#include "formation/plan.hpp"

namespace yardplan::formation {

/// Cars went to that mixing track then.
struct MixingUse {
  Time time;
  int track;
};

/// The plan's `moves` table, for a valid plan.
///
/// The rules count the mixing tracks as one. Here they are filled in the order of the tracks table, so pulling them
/// back in that order keeps the cuts in theirs; a group is parted between two cars where a track is full. The gaps
/// that this leaves can make the last track too short, and `warnings` then says when and by how much. Tracks that an
/// earlier plan has `used`, in order of time, are filled as they were.
[[nodiscard]] Table moves_table(const Scenario& scenario, const Plan& plan, std::span<const MixingUse> used,
                                std::vector<Diagnostic>& warnings);

}  // namespace yardplan::formation
