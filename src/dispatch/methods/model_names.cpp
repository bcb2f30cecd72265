#include "dispatch/methods/model_names.hpp"

#include <fmt/format.h>

namespace yardplan::dispatch {

ModelNames::ModelNames(const Scenario& scenario, const Traffic& traffic, mip::NamedModel& model)
    : scenario_(&scenario), model_(&model) {
  for (const Stream& stream : traffic.streams) destinations_.push_back(scenario.destinations[stream.destination].id);
  for (const Moment& moment : traffic.moments) {
    moments_.push_back(std::ranges::lower_bound(scenario.inbound, moment.time, {}, &Inbound::arrival)->id);
  }
  model.legend = {
      fmt::format("Model {} of Musatova et al., The Problem of Dynamic Regulation of Train Formation, in car-hours.",
                  traffic.split_groups ? "(P3)" : "(P1)"),
      traffic.split_groups
          ? "trains(d,i) trains for destination d, with cars(d,i) cars in all, are formed when inbound train i arrives."
          : "train(d,i,k) is 1 if locomotive k gets a train for destination d when inbound train i arrives.",
      traffic.split_groups ? "cars_left(d,i) and locomotives_left(i) stay after that."
                           : "on(g,d,i,k) is 1 if group g is on that train."};
}

std::string ModelNames::name(const char* symbol, Subject subject) const {
  std::vector<std::string> parts;
  if (subject.group != none) parts.push_back(scenario_->groups[subject.group].id);
  if (subject.stream != none) parts.push_back(destinations_[subject.stream]);
  if (subject.moment != none) parts.push_back(moments_[subject.moment]);
  if (subject.locomotive != none) parts.push_back(std::to_string(subject.locomotive + 1));
  return mip::name_of(symbol, parts);
}

}  // namespace yardplan::dispatch
