#include "formation/exact/track_shares.hpp"

#include <algorithm>
#include <cmath>

namespace yardplan::formation {
namespace {

// Tuned on generated scenarios with and without pins and tight mixing.
constexpr int passes_per_doubling = 20;
constexpr double error_per_job = 0.001;
constexpr double over_relaxation = 1.4;
constexpr double damping = 0.02;
constexpr double drift_repeated = 0.8;
constexpr double settling_rate = 0.1;
constexpr int most_settling_passes = 1000;
constexpr int passes_per_review = 8;

// These keep every product of a few numbers within the range of a double, and away from denormal ones.
constexpr double negligible = 1e-70;
constexpr double largest_growth = 1e20;
constexpr double largest_step = 2;
constexpr double largest_drift = 10;

double flushed(double odds) { return odds < negligible ? 0 : odds; }

/// Low enough that every start is in play.
double first_sharpness(const Allocation& allocation) {
  Cost widest = 1;
  for (const Job& job : allocation.jobs) widest = std::max(widest, job.starts.back().cost - job.starts.front().cost);
  return std::exp2(2 - std::ilogb(widest));
}

}  // namespace

TrackShares::TrackShares(const Allocation& allocation, const TrackKinds& kinds, double highest_reward)
    : allocation_(&allocation),
      highest_reward_(highest_reward),
      kinds_(kinds.size()),
      entries_(allocation.jobs.size()),
      tolls_(allocation),
      sharpness_(first_sharpness(allocation)),
      skip_(entries_.size() * kinds_, 1),
      visits_(skip_.size() + kinds_),
      growth_(visits_.size()),
      per_total_(kinds_),
      running_(kinds_),
      scratch_(kinds_) {
  for (int kind = 0; kind < kinds.size(); ++kind) kind_sizes_.push_back(kinds.tracks_in(kind));
  int earliest_node = count(entries_);
  for (int index = count(entries_) - 1; index >= 0; --index) {
    const Job& job = allocation.jobs[index];
    const Start& cheapest = job.starts.front();
    earliest_node = std::min(earliest_node, cheapest.first);
    Entry& entry = entries_[index];
    entry = {
        kinds.first_for(job), kinds.end_for(job), earliest_node, {}, sharpness_ * static_cast<double>(cheapest.cost)};
    for (int start = 0; start < count(job.starts); ++start) {
      entry.options.push_back({start, job.starts[start].first, odds_.size() / kinds_});
      odds_.insert(odds_.end(), kinds_,
                   std::exp(sharpness_ * static_cast<double>(cheapest.cost - job.starts[start].cost)));
    }
  }
  normalise();
}

void TrackShares::sharpen(double sharpness, const Run& run) {
  while (sharpness_ < sharpness && !run.must_stop()) {
    double_sharpness();
    for (int pass = 0; pass < passes_per_doubling && !run.must_stop(); ++pass) {
      if (tune(0) < error_per_job * count(entries_) && !tolls_.active()) break;
    }
  }
}

double TrackShares::gain(int job, int start) const {
  const Job& run = allocation_->jobs[job];
  return (entries_[job].log_reward - tolls_.charge(run, start)) / sharpness_ -
         static_cast<double>(run.starts[start].cost);
}

std::vector<TrackShares::Choice> TrackShares::settle(Random& random, const Run& run) && {
  for (double& odds : odds_) odds *= 1 + random.fraction();  // Breaks the ties between like tracks.
  normalise();
  for (int pass = 0;; ++pass) {
    if (pass % passes_per_review == 0) {
      backward();
      std::vector<Choice> choices = largest_shares();
      const bool settled = std::ranges::all_of(choices, [](const Choice& choice) { return choice.share > 0.7; });
      if (settled || pass >= most_settling_passes || run.must_stop()) return choices;
    }
    tune(settling_rate);
  }
}

double TrackShares::share(int job, const Option& option, int kind) const {
  return kind_sizes_[kind] * odds_[option.row * kinds_ + kind] * visits_[(job + 1) * kinds_ + kind];
}

std::vector<TrackShares::Choice> TrackShares::largest_shares() const {
  std::vector<Choice> choices;
  for (int job = 0; job < count(entries_); ++job) {
    const Entry& entry = entries_[job];
    Choice& largest = choices.emplace_back(Choice{0, entry.first_kind, 0});
    for (const Option& option : entry.options) {
      for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) {
        if (share(job, option, kind) > largest.share) largest = {option.start, kind, share(job, option, kind)};
      }
    }
  }
  return choices;
}

void TrackShares::double_sharpness() {
  sharpness_ *= 2;
  tolls_.double_sharpness();
  for (double& odds : skip_) odds = std::max(negligible, odds * odds);
  for (Entry& entry : entries_) {
    // Near the optimum each doubling calls for the same correction as the one before.
    entry.drift = std::clamp(drift_repeated * entry.drift, -largest_drift, largest_drift);
    entry.log_reward = 2 * entry.log_reward + entry.drift;
    const double factor = std::exp(entry.drift);
    for (const Option& option : entry.options) {
      for (double& odds : at(odds_, option.row)) odds = flushed(factor * odds * odds);
    }
    std::erase_if(entry.options, [&](const Option& option) { return std::ranges::max(at(odds_, option.row)) == 0; });
  }
  normalise();
}

void TrackShares::normalise() {
  std::ranges::fill(at(growth_, 0), 1);
  for (int job = 0; job < count(entries_); ++job) {
    gather(job);
    absorb(job);
  }
}

double TrackShares::tune(double reinforcement) {
  backward();
  if (tolls_.active() || ++passes_ % passes_per_review == 0) review_tolls();
  std::ranges::fill(at(growth_, 0), 1);
  std::ranges::fill(per_total_, 1);
  double error = 0;
  for (int job = 0; job < count(entries_); ++job) {
    gather(job);
    error += tune_reward(job, reinforcement);
    absorb(job);
  }
  return error;
}

void TrackShares::backward() {
  std::ranges::fill(visits_, negligible);
  std::ranges::fill(at(visits_, entries_.size()), 1);
  for (int job = count(entries_) - 1; job >= 0; --job) {
    const Entry& entry = entries_[job];
    const std::span<const double> after = at(visits_, job + 1);
    const std::span<const double> skip = at(skip_, job);
    const std::span<double> before = at(visits_, job);
    for (std::size_t kind = 0; kind < kinds_; ++kind) before[kind] += after[kind] * skip[kind];
    for (const Option& option : entry.options) {
      const std::span<const double> odds = at(odds_, option.row);
      const std::span<double> start = at(visits_, option.first);
      for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) start[kind] += after[kind] * odds[kind];
    }
  }
}

void TrackShares::review_tolls() {
  std::vector<double> shares;
  for (int job = 0; job < count(entries_); ++job) {
    const Entry& entry = entries_[job];
    shares.assign(allocation_->jobs[job].starts.size(), 0);
    double sum = negligible;
    for (const Option& option : entry.options) {
      for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) shares[option.start] += share(job, option, kind);
      sum += shares[option.start];
    }
    for (double& part : shares) part /= sum;
    tolls_.expect(allocation_->jobs[job], shares);
  }
  tolls_.update();
}

/// Brings the job's odds up to date with the nodes before it.
void TrackShares::gather(int job) {
  const Entry& entry = entries_[job];
  std::ranges::fill(running_, 0);
  for (const Option& option : entry.options) {
    const std::span<double> odds = at(odds_, option.row);
    const std::span<const double> start = at(growth_, option.first);
    for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) running_[kind] += odds[kind] *= start[kind];
  }
}

/// One Newton step on the logarithm of the job's summed shares.
double TrackShares::tune_reward(int job, double reinforcement) {
  Entry& entry = entries_[job];
  const std::span<const double> visits = at(visits_, job + 1);
  std::vector<double>& share_per_odds = scratch_;
  double sum = negligible;
  double squares = 0;
  double squares_by_kind = 0;
  for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) {
    share_per_odds[kind] = visits[kind] * per_total_[kind];
    const double of_track = std::min(1.0, running_[kind] * share_per_odds[kind]);
    const double of_kind = kind_sizes_[kind] * of_track;
    sum += of_kind;
    squares += of_kind * of_track;
    squares_by_kind += of_kind * of_kind;
    per_total_[kind] /= 1 - of_track + 1e-12;  // The track's weight without the job, for now.
    running_[kind] = 0;
  }
  const double slope = 1 - squares / sum + damping;
  const double newton = -over_relaxation * std::log(sum) / slope;
  const double headroom = highest_reward_ * sharpness_ - entry.log_reward;
  const double step = std::clamp(std::min(newton, headroom), -largest_step, largest_step);
  entry.log_reward += step;
  entry.drift += step;

  const double factor = std::exp(step) / (1 + reinforcement * squares_by_kind / (sum * sum));
  const double boost = reinforcement / sum;
  for (const Option& option : entry.options) {
    const double toll = tolls_.active() ? tolls_.change(allocation_->jobs[job], option.start) : 0;
    const double own_factor = toll == 0 ? factor : factor * std::exp(-std::clamp(toll, -largest_drift, largest_drift));
    const std::span<double> odds = at(odds_, option.row);
    for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) {
      odds[kind] *= own_factor * (1 + boost * kind_sizes_[kind] * share_per_odds[kind] * odds[kind]);
      running_[kind] += odds[kind];
    }
  }
  for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) {
    per_total_[kind] /= 1 + running_[kind] * visits[kind] * per_total_[kind];
  }
  return std::abs(sum - 1);
}

/// Completes the node after the job, and makes the odds at it add up to one.
void TrackShares::absorb(int job) {
  const Entry& entry = entries_[job];
  const std::span<const double> before = at(growth_, job);
  const std::span<double> after = at(growth_, job + 1);
  const std::span<double> skip = at(skip_, job);
  std::vector<double>& per_growth = scratch_;
  for (std::size_t kind = 0; kind < kinds_; ++kind) {
    after[kind] = before[kind] * skip[kind] + running_[kind];
    per_growth[kind] = 1 / after[kind];
  }
  for (std::size_t kind = 0; kind < kinds_; ++kind) {
    skip[kind] = std::max(negligible, skip[kind] * before[kind] * per_growth[kind]);
  }
  for (const Option& option : entry.options) {
    const std::span<double> odds = at(odds_, option.row);
    for (int kind = entry.first_kind; kind < entry.end_kind; ++kind) {
      odds[kind] = flushed(odds[kind] * per_growth[kind]);
    }
  }
  // Only ratios between nodes matter, and along a long horizon the growth itself would leave the range.
  for (std::size_t kind = 0; kind < kinds_; ++kind) {
    if (after[kind] < largest_growth && per_growth[kind] < largest_growth) continue;
    per_total_[kind] *= after[kind];
    for (int node = entry.earliest_node; node <= job + 1; ++node) {
      double& growth = at(growth_, node)[kind];
      growth = std::clamp(growth * per_growth[kind], negligible, 1 / negligible);
    }
  }
}

}  // namespace yardplan::formation
