#pragma once

#include "formation/model/scenario.hpp"
#include "mip/named_model.hpp"

namespace yardplan::formation {

/// The arc model of the formation tracks. Throws InputError unless the times are given and keep the rules.
void publish_model(const Scenario& scenario, mip::NamedModel& model);

}  // namespace yardplan::formation
