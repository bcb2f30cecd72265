#pragma once

#include <cstdint>

#include "core/run.hpp"
#include "transshipment/search/front.hpp"

namespace yardplan::transshipment {

/// Simulated annealing from the front's best plan. It offers the front every plan that it passes.
void anneal(const Network& network, Front& front, std::int64_t work, std::uint64_t seed, const Run& run);

}  // namespace yardplan::transshipment
