// Transshipment as the rest of yardplan sees it.
#include "transshipment/problem.hpp"

#include "core/plain_instance.hpp"
#include "transshipment/check.hpp"
#include "transshipment/generate.hpp"
#include "transshipment/methods/model.hpp"
#include "transshipment/picture.hpp"
#include "transshipment/planner.hpp"
#include "transshipment/starter.hpp"
#include "transshipment/what_if.hpp"

namespace yardplan::transshipment {

Problem problem() {
  return {.name = "transshipment",
          .objective = "weighted revisits and split moves",
          .methods = method_names(),
          .tables = {"settings", "trains", "containers"},
          .read = read_plain<read_scenario>,
          .generator = generator(),
          .starter = starter_tables(),
          .main_measures = {"slots_used", "revisits", "split_moves"}};
}

}  // namespace yardplan::transshipment
