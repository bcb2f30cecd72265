// The rules about times alone.
#include <fmt/format.h>

#include <algorithm>

#include "formation/check/check.hpp"

namespace yardplan::formation {
namespace {

struct Findings {
  const YardClock* clock;
  std::vector<Violation> violations;
};

void report(Findings& found, const char* rule, std::string_view train, Time time, std::string message) {
  found.violations.push_back({rule, std::string(train), "", found.clock->format(time), std::move(message)});
}

/// An arrival or a departure, with the roll-in or roll-out that belongs to it.
struct TrainTimes {
  std::string_view train;
  const char* event;
  Time timetabled;
  Time planned;
  const char* roll;
  std::optional<Time> given_roll;
  Time planned_roll;
};

void check_against_scenario(const TrainTimes& times, bool may_delay, Findings& found) {
  if (times.planned < times.timetabled) {
    report(found, "early", times.train, times.planned,
           fmt::format("The {} of {} is before its timetabled {}.", times.event, times.train,
                       found.clock->format(times.timetabled)));
  } else if (times.planned > times.timetabled && !may_delay) {
    report(found, "delay", times.train, times.planned,
           fmt::format("The {} of {} is after its timetabled {}, and it may not be delayed.", times.event, times.train,
                       found.clock->format(times.timetabled)));
  }
  if (times.given_roll && *times.given_roll != times.planned_roll) {
    report(found, "given-time", times.train, times.planned_roll,
           fmt::format("The {} of {} is given as {} and may not move.", times.roll, times.train,
                       found.clock->format(*times.given_roll)));
  }
}

void check_trains(const Scenario& scenario, const Plan& plan, Findings& found) {
  for (int index = 0; index < count(plan.inbound); ++index) {
    const Inbound& train = scenario.inbound[index];
    const PlannedInbound& planned = plan.inbound[index];
    check_against_scenario(
        {train.id, "arrival", train.arrival, planned.arrival, "roll-in", train.roll_in, planned.roll_in},
        scenario.may_delay(train), found);
    const Time inspected = planned.arrival + (train.roll_in ? Duration{} : scenario.inspection_time);
    if (planned.roll_in < inspected) {
      report(found, "inspection", train.id, planned.roll_in,
             fmt::format("{} rolls in before {} at {}.", train.id, train.roll_in ? "it arrives" : "its inspection ends",
                         scenario.clock.format(inspected)));
    }
  }
  for (int index = 0; index < count(plan.outbound); ++index) {
    const Outbound& train = scenario.outbound[index];
    const PlannedOutbound& planned = plan.outbound[index];
    check_against_scenario(
        {train.id, "departure", train.departure, planned.departure, "roll-out", train.roll_out, planned.roll_out},
        scenario.chooses_times, found);
    if (planned.roll_out < scenario.start && !train.has_rolled_out) {
      report(found, "early", train.id, planned.roll_out,
             fmt::format("{} rolls out before the start, {}.", train.id, scenario.clock.format(scenario.start)));
    }
    if ((train.waits_on == none || train.has_rolled_out) &&
        planned.roll_out + scenario.departure_prep > planned.departure) {
      report(found, "departure-prep", train.id, planned.roll_out,
             fmt::format("{} rolls out at {}, too late to depart at {} with a departure_prep of {}.", train.id,
                         scenario.clock.format(planned.roll_out), scenario.clock.format(planned.departure),
                         format_duration(scenario.departure_prep)));
    }
  }
}

void check_pullbacks(const Pulls& given, const Pulls& planned, Findings& found) {
  const auto report_difference = [&](const auto& these, const auto& without, const char* message) {
    Pulls difference;
    std::ranges::set_difference(these, without, std::back_inserter(difference));
    for (const Pull pull : difference) report(found, "given-pullbacks", "", pull.start, message);
  };
  report_difference(given, planned, "The plan leaves out this pull-back of the scenario.");
  report_difference(planned, given, "The plan adds this pull-back to those of the scenario.");
}

struct HumpJob {
  Time start;
  Time end;
  std::string_view train;  ///< Empty for a pull-back.

  [[nodiscard]] std::string name(const YardClock& clock) const {
    return fmt::format("{} at {}", train.empty() ? "pull-back" : fmt::format("roll-in of {}", train),
                       clock.format(start));
  }
};

void check_hump(const Scenario& scenario, const Plan& plan, Findings& found) {
  std::vector<HumpJob> jobs;
  for (int train = 0; train < count(plan.inbound); ++train) {
    const Time start = plan.inbound[train].roll_in;
    jobs.push_back({start, start + scenario.hump_time(train), scenario.inbound[train].id});
  }
  for (const Pull pull : plan.pullbacks) jobs.push_back({pull.start, pull.start + scenario.pullback_time, ""});
  std::ranges::stable_sort(jobs, {}, [](const HumpJob& job) { return std::pair(job.start, job.end); });

  const HumpJob* last_to_end = nullptr;
  for (const HumpJob& job : jobs) {
    if (job.start < scenario.hump_free) {
      report(found, job.start < scenario.start ? "early" : "hump-overlap", job.train, job.start,
             fmt::format("The {} begins before {}, when the hump is first free.", job.name(scenario.clock),
                         scenario.clock.format(scenario.hump_free)));
    }
    if (last_to_end != nullptr && job.start < last_to_end->end) {
      report(found, "hump-overlap", job.train.empty() ? last_to_end->train : job.train, job.start,
             fmt::format("The {} begins while the {} has the hump, until {}.", job.name(scenario.clock),
                         last_to_end->name(scenario.clock), scenario.clock.format(last_to_end->end)));
    }
    if (last_to_end == nullptr || job.end > last_to_end->end) last_to_end = &job;
  }
}

}  // namespace

std::vector<Violation> check_times(const Scenario& scenario, const Plan& plan) {
  Findings found{&scenario.clock};
  check_trains(scenario, plan, found);
  if (scenario.pullbacks) check_pullbacks(*scenario.pullbacks, plan.pullbacks, found);
  check_hump(scenario, plan, found);
  return std::move(found.violations);
}

}  // namespace yardplan::formation
