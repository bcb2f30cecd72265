// What the exact MIP models share: variables that place a job, each job placed, and the mixing room.
#pragma once

#include <functional>
#include <vector>

#include "formation/exact/allocation.hpp"
#include "mip/solver.hpp"

namespace yardplan::formation {

class PlacementModel {
 public:
  explicit PlacementModel(const Allocation& allocation);

  /// Adds a variable that gives the job this start and this place, which is a track or a kind of track.
  int add_placement(int job, int start, int place);
  /// For the caller's own variables and rows.
  [[nodiscard]] mip::Model& model() { return model_; }

  /// Adds a row for each job, that it is placed once or up to `most_times`, and then one for each pull-back with any
  /// mixed cars, that they have room. Returns those pull-backs. A job that is placed several times keeps one place,
  /// which only frees the others sooner.
  std::vector<int> add_shared_rows(double most_times);

  struct Solution {
    Selection starts;
    std::vector<int> places;
    std::vector<int> values;  ///< Of all the variables.
  };
  using ToTracks = std::function<Assignment(const Solution&)>;
  /// For a model with its shared rows.
  [[nodiscard]] Allocated solve(const ToTracks& to_tracks, const Run& run, const mip::IntegerOptions& options) &&;

 private:
  struct Placement {
    int job;
    int start;
    int place;
    int variable;
  };

  const Allocation* allocation_;
  mip::Model model_;
  std::vector<Placement> placements_;
};

/// For IntegerOptions::on_progress.
[[nodiscard]] std::function<void(double, std::int64_t)> progress_to(Run& run);

/// Throws InputError past three million, since the solver needs some kilobytes for each.
void limit_model_size(const char* model, int size, const char* unit);

}  // namespace yardplan::formation
