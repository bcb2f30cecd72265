// What the exact MIP models share: variables that place a job, each job placed, and the mixing room.
#pragma once

#include <functional>
#include <vector>

#include "formation/allocation/allocation.hpp"
#include "mip/solver.hpp"

namespace yardplan::formation {

class PlacementModel {
 public:
  explicit PlacementModel(const Allocation& allocation);

  /// Adds a variable that gives the job this start and this place, which is a track or a kind of track.
  int add_placement(int job, int start, int place);
  /// For the caller's own variables and rows.
  [[nodiscard]] mip::Model& model() { return model_; }

  using ToTracks = std::function<Assignment(const Selection& starts, const std::vector<int>& places)>;
  /// Adds that each job is placed once, or up to `most_times`, and that mixing has room, and solves. A job that is
  /// placed several times keeps one place, which only frees the others sooner.
  [[nodiscard]] Allocated solve(double most_times, const ToTracks& to_tracks, const Run& run,
                                const mip::IntegerOptions& options) &&;

 private:
  struct Placement {
    int job;
    int start;
    int place;
    int variable;
  };

  void add_shared_rows(double most_times);

  const Allocation* allocation_;
  mip::Model model_;
  std::vector<Placement> placements_;
};

}  // namespace yardplan::formation
