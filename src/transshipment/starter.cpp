#include "transshipment/starter.hpp"

namespace yardplan::transshipment {

std::vector<StarterTable> starter_tables() {
  return {
      {"about", R"(table,column or setting,required,meaning
trains,train,yes,"A container train's name, in order of arrival."
trains,earliest_slot,no,The first slot in which it can be served. Slots count from 1.
trains,latest_slot,no,The last.
containers,from,yes,The train that brings them.
containers,to,yes,The train that takes them on.
containers,count,yes,How many.
settings,problem,yes,transshipment: the fewest revisits and split moves.
settings,tracks,yes,How many trains fit under the cranes at once.
settings,revisit_weight,no,The cost of a train that must come back for containers.
settings,split_weight,no,The cost of a container that is put in storage between its trains.
)"},
      {"settings", R"(setting,value
problem,transshipment
tracks,2
revisit_weight,5
split_weight,1
)"},
      {"trains", R"(train,earliest_slot,latest_slot
T1,,2
T2,,
T3,,
T4,,
T5,2,
T6,,
)"},
      {"containers", R"(from,to,count
T1,T4,6
T4,T1,2
T2,T3,5
T3,T5,3
T5,T6,7
T6,T2,1
)"},
  };
}

}  // namespace yardplan::transshipment
