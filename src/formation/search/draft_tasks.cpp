// The tasks of a draft's trains. Each takes the first gap on its engine when its train is worked out anew.
#include <algorithm>

#include "formation/search/draft.hpp"

namespace yardplan::formation {

template <class Visit>
void Draft::for_each_loose_operation(TrainRef train, Visit visit) {
  const auto visit_chain = [&](Stage stage) {
    for (const int task : tasks_left(*scenario_, stage, train.train)) {
      visit(Operation::of_task(*scenario_, task, train.train), start_of(train, task));
    }
  };
  if (scenario_->work.tasks.empty()) return;
  visit_chain(train.is_inbound ? Stage::arrival : Stage::formation);
  if (train.is_inbound) return;
  // The start of a roll-out is kept in the place of its first task.
  if (const auto tied = tasks_left(*scenario_, Stage::roll_out, train.train);
      !tied.empty() && !scenario_->outbound[train.train].roll_out) {
    visit(Operation::roll_out(*scenario_, train.train), start_of(train, tied.front()));
  }
  visit_chain(Stage::departure);
}

Time& Draft::start_of(TrainRef train, int task) {
  return task_starts_[(train.is_inbound ? train.train : count(inbound_) + train.train) * count(scenario_->work.tasks) +
                      task];
}

void Draft::fill_tasks(const Plan& plan) {
  if (scenario_->work.tasks.empty()) return;
  for (const PlannedInbound& train : plan.inbound)
    task_starts_.insert(task_starts_.end(), train.tasks.begin(), train.tasks.end());
  for (const PlannedOutbound& train : plan.outbound)
    task_starts_.insert(task_starts_.end(), train.tasks.begin(), train.tasks.end());
  // With all in their places first, none finds its own gap taken.
  for (int train = 0; train < count(inbound_); ++train) book_tasks({train, true});
  for (int train = 0; train < count(outbound_); ++train) {
    const Operation roll_out = Operation::roll_out(*scenario_, train);
    const std::optional<Time> given = scenario_->outbound[train].roll_out;
    if (given) score_.violation += timelines_.book(roll_out, *given - roll_out.length()).count();
    note_roll_out(train, plan.outbound[train].roll_out);
    book_tasks({train, false});
  }
}

void Draft::note_roll_out(int train, Time time) {
  if (scenario_->work.tasks.empty() || scenario_->outbound[train].roll_out) return;
  if (const auto tied = tasks_left(*scenario_, Stage::roll_out, train); !tied.empty()) {
    start_of({train, false}, tied.front()) = time - Operation::roll_out(*scenario_, train).length();
  }
}

void Draft::book_tasks(TrainRef train) {
  for_each_loose_operation(train, [&](const Operation& operation, Time& start) {
    if (start <= dawn_of_time || start >= end_of_time) start = dawn_of_time;
    if (start != dawn_of_time) score_.violation += timelines_.book(operation, start).count();
  });
}

void Draft::release_tasks(TrainRef train) {
  released_.clear();
  for_each_loose_operation(train, [&](const Operation& operation, Time& start) {
    released_.push_back(start);
    task_journal_.emplace_back(&start, start);
    if (start != dawn_of_time)
      score_.violation += timelines_.cancel(operation, std::exchange(start, dawn_of_time)).count();
  });
}

void Draft::rebook_tasks(TrainRef train) {
  book_tasks(train);
  int number = 0;
  for_each_loose_operation(train, [&](const Operation& operation, Time start) {
    if (const Time before = released_[number++]; before != start && before != dawn_of_time)
      touch_waiting(operation, before, train);
  });
}

void Draft::touch_waiting(const Operation& operation, Time start, TrainRef but) {
  timelines_.for_each_neighbour(operation, start, [&](const Hold& hold, Window freed) {
    if (const TrainRef other{hold.train, !hold.is_outbound}; hold.from >= freed.until && other != but) touch(other);
  });
}

Time Draft::place_tasks(Stage stage, int train, Time from) {
  if (scenario_->work.tasks.empty()) return from;
  from = std::max(from, scenario_->begun(stage, train).busy_until);
  for (const int task : tasks_left(*scenario_, stage, train)) {
    const Operation operation = Operation::of_task(*scenario_, task, train);
    const Time start = timelines_.first_start(operation, std::max(from, scenario_->opening()));
    from = (start_of({train, !is_outbound(stage)}, task) = start) + operation.length();
  }
  return from;
}

bool Draft::serve_first(TrainRef train) {
  std::vector<TrainRef> ahead;
  for_each_loose_operation(train, [&](const Operation& operation, Time start) {
    timelines_.for_each_neighbour(operation, start, [&](const Hold& hold, Window waited) {
      if (const TrainRef other{hold.train, !hold.is_outbound}; hold.until <= waited.from && other != train)
        ahead.push_back(other);
    });
  });
  if (ahead.empty()) return false;
  for (const TrainRef other : ahead) release_tasks(other);
  if (train.is_inbound) {
    revise_inbound(train.train);
  } else {
    revise_outbound(train.train);
  }
  for (const TrainRef other : ahead) touch(other);
  return true;
}

}  // namespace yardplan::formation
