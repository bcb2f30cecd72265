#include "dwell/search/annealing.hpp"

#include <cmath>

#include "core/cooling.hpp"

namespace yardplan::dwell {
namespace {

constexpr double first_temperature = 10 * 3600;
constexpr double last_temperature = 0.2 * 3600;
constexpr int farthest_move = 4;
constexpr double share_of_departure_moves = 0.25;
/// Also charged for a move that is not tried, so that a yard without queues gets through its budget.
constexpr int work_per_move = 20;
constexpr int moves_per_look_at_clock = 16;

/// Returns whether it changed anything.
bool try_hump_move(Outline& outline, Random& random) {
  const int earlier = random.below(outline.places());
  const int later = earlier + 1 + (random.chance(0.5) ? 0 : random.below(farthest_move));
  if (later >= outline.places() || !outline.compete(later - 1, later)) return false;
  if (random.chance(0.5)) {
    outline.move_inbound(earlier, later);
  } else {
    outline.move_inbound(later, earlier);
  }
  return true;
}

}  // namespace

void anneal(const Scenario& scenario, Outline& outline, std::int64_t work, Random& random, const Run& run) {
  const std::int64_t work_before = outline.work();
  Cooling cooling(first_temperature, last_temperature, run);
  for (std::int64_t moves = 0;; ++moves) {
    const auto done = static_cast<double>(outline.work() - work_before + moves * work_per_move);
    if (moves % moves_per_look_at_clock == 0 && !cooling.advance(done / static_cast<double>(work))) return;
    const double before = outline.cost();
    if (scenario.max_delay > Duration{} && random.chance(share_of_departure_moves)) {
      const int train = random.below(count(scenario.outbound));
      outline.set_keenness(train, std::exp2(4 * random.fraction() - 2));
    } else if (!try_hump_move(outline, random)) {
      continue;
    }
    if (cooling.accepts(outline.cost() - before, random)) {
      outline.keep();
    } else {
      outline.undo();
    }
  }
}

}  // namespace yardplan::dwell
