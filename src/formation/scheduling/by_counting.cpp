#include "formation/scheduling/by_counting.hpp"

#include <algorithm>

#include "formation/exact/allocate_tracks.hpp"
#include "formation/scheduling/counting_model.hpp"

namespace yardplan::formation {
namespace {

constexpr std::int64_t steps_per_train = 5000;
constexpr unsigned rounds_per_allocation = 4;
constexpr Duration first_stride = std::chrono::minutes{30};
/// Beyond this, times have so much room that any delay is no harder to ask for.
constexpr Duration longest_stride = std::chrono::days{30};

/// What the model says of the plans with at most some delay.
struct Answer {
  cp::Verdict verdict;
  Duration delay{};  ///< Of its solution.
};

class Inquiry {
 public:
  Inquiry(const Scenario& scenario, const Request& request, std::int64_t steps, Attempt& attempt, const Run& run)
      : scenario_(&scenario),
        request_(&request),
        steps_(steps),
        attempt_(&attempt),
        run_(&run),
        serves_both_(one_model_serves_both(scenario)) {}

  Answer ask(Duration most_delay) {
    const Answer strict = solve(most_delay, Strictness::for_plans);
    const bool is_answered = serves_both_ || strict.verdict == cp::Verdict::solved;
    const Answer answer = is_answered ? strict : solve(most_delay, Strictness::for_proofs);
    if (answer.verdict != cp::Verdict::infeasible) return strict.verdict == cp::Verdict::unknown ? strict : answer;
    if (!counting_model_validity.covers(*scenario_)) return {cp::Verdict::unknown};
    attempt_->rule_out(*scenario_, most_delay);
    return answer;
  }

 private:
  Answer solve(Duration most_delay, Strictness strictness) {
    if (run_->must_stop()) return {cp::Verdict::unknown};
    const Plan* wished = request_->earlier != nullptr ? request_->earlier : request_->first;
    WorkModel model(*scenario_, most_delay, attempt_->plan && request_->earlier == nullptr ? &*attempt_->plan : wished);
    count_resources(model, strictness);
    const cp::Verdict verdict = model.solver().solve(steps_, *run_);
    if (getenv("CPLOG"))
      fprintf(stderr, "%.4f K=%d D=%ld strict=%d verdict=%d steps=%ld\n", run_->seconds_used(),
              count(scenario_->tracks_of(Role::formation)), most_delay.count(), strictness == Strictness::for_plans,
              int(verdict), model.solver().steps_taken());
    if (verdict != cp::Verdict::solved) return {verdict};
    const Plan schedule = model.plan();
    if (strictness == Strictness::for_plans) {
      Run quiet = run_->unreported();
      const Request tracks{.earlier = request_->earlier, .most_rounds = rounds_per_allocation};
      if (auto plan = allocate_tracks(*scenario_, schedule, tracks, quiet).plan)
        attempt_->offer(*scenario_, *std::move(plan));
    }
    return {verdict, total_delay(*scenario_, schedule)};
  }

  const Scenario* scenario_;
  const Request* request_;
  std::int64_t steps_;
  Attempt* attempt_;
  const Run* run_;
  bool serves_both_;
};

}  // namespace

std::int64_t usual_steps(const Scenario& scenario) {
  constexpr int trains_in_a_week = 200;
  return steps_per_train * std::max(trains_in_a_week, count(scenario.inbound) + count(scenario.outbound));
}

bool try_by_counting(const Scenario& scenario, const Request& request, Duration most_delay, std::int64_t steps,
                     Attempt& attempt, const Run& run) {
  return Inquiry(scenario, request, steps, attempt, run).ask(most_delay).verdict != cp::Verdict::unknown;
}

void close_in_by_counting(const Scenario& scenario, const Request& request, std::int64_t steps, Attempt& attempt,
                          const Run& run) {
  Inquiry inquiry(scenario, request, steps, attempt, run);
  if (request.most_delay) {
    inquiry.ask(*request.most_delay);
    return;
  }
  // The model has a solution with `enough`, and none has been found with less than `too_little`.
  Duration enough = attempt.plan ? attempt.merit.delay : any_delay + Duration{1};
  Duration least = attempt.bound.delay;
  int failures = 0;
  bool has_improved = false;
  for (Duration stride{}; least < enough && failures < 2 && !request.is_met_by(attempt);) {
    Duration tried = std::min(least + stride, (least + enough) / 2);
    if (enough > any_delay && stride > longest_stride) tried = any_delay;
    // A solution is often the best, and one question then settles it.
    if (has_improved) tried = enough - Duration{1};
    const Answer answer = inquiry.ask(tried);
    has_improved = answer.verdict == cp::Verdict::solved && !has_improved;
    if (answer.verdict == cp::Verdict::solved) {
      enough = answer.delay;
    } else {
      least = tried + Duration{1};
      failures += answer.verdict == cp::Verdict::unknown ? 1 : 0;
    }
    stride = std::min(any_delay, std::max(first_stride, 4 * stride));
  }
}

}  // namespace yardplan::formation
