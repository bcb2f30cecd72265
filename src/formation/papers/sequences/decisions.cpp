#include "formation/papers/sequences/decisions.hpp"

#include <utility>

namespace yardplan::formation {

Decisions::Decisions(const Allocation& allocation, MasterKind kind)
    : allocation_(&allocation),
      kind_(kind),
      required_(allocation.jobs.size(), undecided),
      forbidden_(allocation.jobs.size()),
      requiring_(kind == MasterKind::hall ? count(allocation.jobs) : allocation.tracks) {}

void Decisions::require(Choice choice) {
  required_[choice.job] = choice.value;
  if (choice.value == none) return;
  std::vector<int>& jobs = requiring_[choice.value];
  jobs.insert(std::ranges::lower_bound(jobs, choice.job), choice.job);
}

bool Decisions::allows(Choice choice) const {
  if (is_settled(choice.job)) return required_[choice.job] == choice.value;
  return std::ranges::count(forbidden_[choice.job], choice.value) == 0;
}

bool Decisions::allows(int track, int before, int after) const {
  if (kind_ == MasterKind::hall) {
    if (before != none && !requiring_[before].empty() && requiring_[before].front() != after) return false;
    return after == none || allows(Choice{after, before});
  }
  const auto due = std::ranges::upper_bound(requiring_[track], before);
  if (due != requiring_[track].end() && (after == none || *due < after)) return false;
  return after == none || allows(Choice{after, track});
}

bool Decisions::allows(const Sequence& sequence) const {
  int before = none;
  for (const int job : sequence.jobs) {
    if (!allows(sequence.track, std::exchange(before, job), job)) return false;
  }
  return allows(sequence.track, before, none);
}

std::vector<Choice> Decisions::choices_in(const Sequence& sequence) const {
  std::vector<Choice> choices;
  for (int before = none; const int job : sequence.jobs) {
    choices.push_back({job, kind_ == MasterKind::hall ? std::exchange(before, job) : sequence.track});
  }
  return choices;
}

int Decisions::open_job() const {
  const auto open = std::ranges::find(required_, undecided);
  return open == required_.end() ? none : static_cast<int>(open - required_.begin());
}

std::optional<Choice> Decisions::open_choice(int job) const {
  const Job& own = allocation_->jobs[job];
  if (kind_ == MasterKind::hall) {
    for (int before = none; before < own.starts.back().first; ++before) {
      if (allows(0, before, job)) return Choice{job, before};
    }
  } else {
    for (int track = 0; track < allocation_->tracks; ++track) {
      if (own.fits(track) && allows(Choice{job, track})) return Choice{job, track};
    }
  }
  return std::nullopt;
}

std::vector<Sequence> Decisions::sequences() const {
  std::vector<Sequence> found;
  if (kind_ == MasterKind::by_track) {
    for (int track = 0; track < allocation_->tracks; ++track) found.push_back({track, requiring_[track]});
    return found;
  }
  for (int first = 0; first < count(required_); ++first) {
    if (required_[first] != none) continue;
    std::vector<int>& jobs = found.emplace_back(Sequence{none, {first}}).jobs;
    while (!requiring_[jobs.back()].empty()) jobs.push_back(requiring_[jobs.back()].front());
  }
  return found;
}

}  // namespace yardplan::formation
