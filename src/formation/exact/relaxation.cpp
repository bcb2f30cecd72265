#include "formation/exact/relaxation.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"

namespace yardplan::formation {
namespace {

/// A part as a 0/1 programme. A job has a variable for each start after its cheapest, up to the last one that helps
/// a requirement; it is 1 if the job has that start or a later one.
class PartModel {
 public:
  PartModel(const Allocation& allocation, const std::vector<const Requirement*>& requirements,
            const MixingLoad& least_load)
      : allocation_(&allocation), first_job_(count(allocation.jobs)) {
    for (const Requirement* requirement : requirements) {
      first_job_ = std::min(first_job_, requirement->postponements.front().job);
    }
    for (const Requirement* requirement : requirements) {
      steps_.resize(std::max(count(steps_), requirement->postponements.back().job - first_job_ + 1));
      for (const Postponement& step : requirement->postponements) {
        int& last = steps_[step.job - first_job_].last_start;
        last = std::max(last, step.start);
      }
    }
    add_variables();
    for (const Requirement* requirement : requirements) add_row(*requirement);
    add_mixing_rows(least_load);
  }

  mip::IntegerSolution solve(Cost known_bound, const Selection& known, mip::Effort effort, const Run& run) {
    mip::Knowledge knowledge{.bound = known_bound};
    for (int offset = 0; offset < count(steps_) && !known.empty(); ++offset) {
      for (int start = 1; start <= steps_[offset].last_start; ++start) {
        knowledge.solution.push_back(known[first_job_ + offset] >= start ? 1 : 0);
      }
    }
    return mip::solve_binary(std::move(model_), lazy_, std::move(knowledge), effort, run);
  }

  void read(const std::vector<int>& values, Selection& selection) const {
    for (int offset = 0; offset < count(steps_); ++offset) {
      const Steps& steps = steps_[offset];
      if (steps.last_start == 0) continue;
      const auto first = values.begin() + steps.first_variable;
      selection[first_job_ + offset] = std::accumulate(first, first + steps.last_start, 0);
    }
  }

 private:
  struct Steps {
    int last_start = 0;
    int first_variable = 0;
  };

  void add_variables() {
    for (int offset = 0; offset < count(steps_); ++offset) {
      const std::vector<Start>& starts = allocation_->jobs[first_job_ + offset].starts;
      steps_[offset].first_variable = model_.variable_count();
      for (int start = 1; start <= steps_[offset].last_start; ++start) {
        const int variable = model_.add_variable(static_cast<double>(starts[start].cost - starts[start - 1].cost));
        if (start > 1) {
          model_.rows.add(0, std::array{mip::Term{variable - 1, 1}, mip::Term{variable, -1}}, mip::infinity);
        }
      }
    }
  }

  void add_row(const Requirement& requirement) {
    std::int64_t heaviest = 1;
    for (const Postponement& step : requirement.postponements) heaviest = std::max(heaviest, std::abs(step.weight));
    const double scale = std::exp2(-std::ilogb(heaviest));  // A power of two, so that sums stay exact.
    terms_.clear();
    for (const Postponement& step : requirement.postponements) {
      // The solver drops tiny coefficients, which would tighten the row. Rounding them up loosens it.
      const double weight = scale * static_cast<double>(step.weight);
      terms_.push_back({steps_[step.job - first_job_].first_variable + step.start - 1,
                        weight > 0 ? std::max(weight, 0x1p-28) : weight});
    }
    lazy_.add(scale * static_cast<double>(requirement.need), terms_, mip::infinity);
  }

  void add_mixing_rows(const MixingLoad& least_load) {
    std::map<int, Requirement> by_pullback;
    for (int offset = 0; offset < count(steps_); ++offset) {
      const Job& job = allocation_->jobs[first_job_ + offset];
      for (int start = 1; start <= steps_[offset].last_start; ++start) {
        for (int stage = 0; stage < count(job.starts[start].mixed); ++stage) {
          const Length more = job.starts[start].mixed[stage] - job.starts[start - 1].mixed_at(stage);
          if (more == Length{}) continue;
          by_pullback[job.first_pullback + stage].postponements.push_back({first_job_ + offset, start, -more.units});
        }
      }
    }
    for (auto& [pullback, row] : by_pullback) {
      row.need = (least_load.at(pullback) - allocation_->mixing_room[pullback]).units;
      std::int64_t lowest = 0;
      for (const Postponement& step : row.postponements) lowest += step.weight;
      if (lowest < row.need) add_row(row);
    }
  }

  const Allocation* allocation_;
  int first_job_;
  std::vector<Steps> steps_;
  mip::Model model_;
  mip::Rows lazy_;
  std::vector<mip::Term> terms_;
};

}  // namespace

Relaxation::Relaxation(const Allocation& allocation)
    : allocation_(&allocation),
      selection_(allocation.jobs.size(), 0),
      least_load_(allocation, selection_),
      parent_(allocation.jobs.size()),
      parts_(allocation.jobs.size()),
      infeasible_(least_load_.overflows()) {
  std::iota(parent_.begin(), parent_.end(), 0);
  for (const Job& job : allocation.jobs) least_cost_ += job.starts.front().cost;
}

int Relaxation::part_of(int job) {
  while (parent_[job] != job) job = parent_[job] = parent_[parent_[job]];
  return job;
}

int Relaxation::join(int part, int other) {
  if (part == other) return part;
  if (other < part) std::swap(part, other);
  parent_[other] = part;
  const Part absorbed = std::exchange(parts_[other], {});
  Part& kept = parts_[part];
  kept.requirements.insert(kept.requirements.end(), absorbed.requirements.begin(), absorbed.requirements.end());
  kept.bound += absorbed.bound;
  kept.solved = false;
  return part;
}

void Relaxation::require(Requirement requirement) {
  if (requirement.need <= 0) return;
  if (requirement.postponements.empty()) {
    infeasible_ = true;
    return;
  }
  int part = part_of(requirement.postponements.front().job);
  for (const Postponement& step : requirement.postponements) part = join(part, part_of(step.job));
  parts_[part].requirements.push_back(count(requirements_));
  parts_[part].solved = false;
  requirements_.push_back(std::move(requirement));
}

bool Relaxation::solve_part(Part& part, mip::Effort effort, const Selection& known, const Run& run) {
  if (run.must_stop()) return true;
  std::vector<const Requirement*> requirements;
  for (const int index : part.requirements) requirements.push_back(&requirements_[index]);
  PartModel model(*allocation_, requirements, least_load_);
  const mip::IntegerSolution solution = model.solve(part.bound, known, effort, run);
  if (solution.values) model.read(*solution.values, selection_);
  part.bound = std::max(part.bound, solution.bound);
  part.solved = solution.verdict == mip::Verdict::optimal;
  return solution.verdict != mip::Verdict::infeasible;
}

bool Relaxation::join_where_mixing_overflows() {
  const MixingLoad load(*allocation_, selection_);
  if (!load.overflows()) return false;
  bool joined = false;
  std::vector<int> first_in(allocation_->pullbacks(), none);
  for (int index = 0; index < count(selection_); ++index) {
    const Job& job = allocation_->jobs[index];
    for (int stage = 0; selection_[index] > 0 && stage < count(job.starts[selection_[index]].mixed); ++stage) {
      if (!load.overflows(job.first_pullback + stage)) continue;
      int& first = first_in[job.first_pullback + stage];
      if (first == none) first = index;
      joined = joined || part_of(first) != part_of(index);
      join(part_of(first), part_of(index));
    }
  }
  return joined;
}

void Relaxation::solve(mip::Effort effort, const Selection& known, const Run& run) {
  for (bool changed = true; changed && !infeasible_; changed = join_where_mixing_overflows()) {
    std::vector<Part*> open;
    for (Part& part : parts_) {
      if (!part.solved) open.push_back(&part);
    }
    std::ranges::stable_sort(open, std::greater(), [](const Part* part) { return part->requirements.size(); });
    std::atomic<bool> infeasible = false;
    parallel_for(count(open), run.threads(), [&](int index) {
      if (!infeasible && !solve_part(*open[index], effort, known, run)) infeasible = true;
    });
    infeasible_ = infeasible;
  }
}

std::vector<Stretch> Relaxation::stretches() const {
  std::vector<Stretch> stretches;
  for (int root = 0; root < count(parts_); ++root) {
    if (parts_[root].requirements.empty()) continue;
    Stretch& stretch = stretches.emplace_back(Stretch{root, root});
    for (const int index : parts_[root].requirements) {
      stretch.end = std::max(stretch.end, requirements_[index].postponements.back().job + 1);
    }
  }
  return stretches;
}

Cost Relaxation::bound() const {
  Cost bound = least_cost_;
  for (const Part& part : parts_) bound += part.bound;
  return bound;
}

}  // namespace yardplan::formation
