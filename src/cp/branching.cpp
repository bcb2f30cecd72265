#include "cp/branching.hpp"

#include <algorithm>
#include <tuple>

namespace yardplan::cp {
namespace {

constexpr double decay = 0.95;
constexpr double highest_activity = 1e100;

}  // namespace

void Branching::wish(Term term, Wish wish) {
  wish.value = (term.view % 2 == 0 ? 1 : -1) * (wish.value - term.offset);
  variables_[term.variable()].wish = wish;
}

bool Branching::precedes(int one, int other) const {
  const Variable& a = variables_[one];
  const Variable& b = variables_[other];
  return a.activity != b.activity ? a.activity > b.activity : std::tie(a.wish.turn, one) < std::tie(b.wish.turn, other);
}

void Branching::sift_up(int place) {
  const int variable = heap_[place];
  for (; place > 0 && precedes(variable, heap_[(place - 1) / 2]); place = (place - 1) / 2) {
    heap_[place] = heap_[(place - 1) / 2];
    variables_[heap_[place]].place = place;
  }
  heap_[place] = variable;
  variables_[variable].place = place;
}

void Branching::enqueue(int variable) {
  if (variables_[variable].place != none) return;
  heap_.push_back(variable);
  sift_up(count(heap_) - 1);
}

void Branching::pop() {
  variables_[heap_.front()].place = none;
  const int last = heap_.back();
  heap_.pop_back();
  if (heap_.empty()) return;
  int place = 0;
  for (int child = 1; child < count(heap_); child = 2 * place + 1) {
    if (child + 1 < count(heap_) && precedes(heap_[child + 1], heap_[child])) ++child;
    heap_[place] = heap_[child];
    variables_[heap_[place]].place = place;
    place = child;
  }
  heap_[place] = last;
  sift_up(place);
}

std::optional<Literal> Branching::next(const Trail& trail) {
  while (enqueued_ < count(variables_)) enqueue(enqueued_++);
  for (; !heap_.empty(); pop()) {
    const Term term{2 * heap_.front()};
    const Value lower = trail.lower(term);
    const Value upper = trail.upper(term);
    if (lower == upper) continue;
    const Variable& variable = variables_[heap_.front()];
    const Value value = std::clamp(variable.wish.value, lower, upper);
    if (const Literal disputed = variable.disputed; !trail.holds(disputed) && !trail.fails(disputed)) {
      return (disputed.view == term.view ? value : -value) >= disputed.bound ? disputed : !disputed;
    }
    return value > lower ? at_least(term, value) : at_most(term, value);
  }
  return std::nullopt;
}

void Branching::bump(Literal literal) {
  Variable& variable = variables_[literal.view / 2];
  if (variable.wish.kind == Wish::Kind::consequence) return;
  variable.activity += increment_;
  variable.disputed = literal;
  if (variable.place != none) sift_up(variable.place);
}

void Branching::after_conflict() {
  increment_ /= decay;
  if (increment_ < highest_activity) return;
  for (Variable& variable : variables_) variable.activity /= highest_activity;
  increment_ /= highest_activity;
}

void Branching::release(const Trail& trail, int level) {
  for (int step = trail.start_of(level + 1); step < trail.size(); ++step) {
    const Term term{trail[step].view & ~1};
    Wish& wish = variables_[term.variable()].wish;
    if (wish.kind == Wish::Kind::first_guess) wish.value = std::clamp(wish.value, trail.lower(term), trail.upper(term));
    enqueue(term.variable());
  }
}

}  // namespace yardplan::cp
