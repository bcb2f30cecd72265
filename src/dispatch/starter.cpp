#include "dispatch/starter.hpp"

namespace yardplan::dispatch {

std::vector<StarterTable> starter_tables() {
  return {
      {"about", R"(table,column or setting,required,meaning
inbound,train,yes,A name that no other inbound train has.
inbound,arrival,yes,The date and the time of day. Outbound trains are formed at these times.
inbound,locomotives,no,How many it brings; 1 if empty.
cars,car,yes,A group of cars for one destination.
cars,inbound,yes,The train that brings it; empty if it is there at the start.
cars,destination,yes,Where it is going.
cars,count,no,The cars in the group; 1 if empty.
settings,problem,yes,dispatch: the fewest car-hours where trains leave when they are long enough.
settings,start,yes,When the counting of car-hours begins.
settings,end,yes,When it ends.
settings,min_cars,yes,The fewest cars that a train may leave with.
settings,max_cars,yes,The most.
settings,formation_time,no,From forming a train to its departure. Write it like 45 min or 00:45.
settings,locomotives,no,How many are there at the start.
settings,split_groups,no,"yes if a group's cars may leave on different trains, else no."
)"},
      {"settings", R"(setting,value
problem,dispatch
start,2025-01-06T00:00:00
end,2025-01-07T00:00:00
min_cars,30
max_cars,40
formation_time,45 min
locomotives,1
split_groups,no
)"},
      {"inbound", R"(train,arrival,locomotives
A1,2025-01-06T03:10:00,
A2,2025-01-06T08:45:00,
A3,2025-01-06T15:20:00,2
)"},
      {"cars", R"(car,inbound,destination,count
G1,,Coast,14
G2,,Hills,9
G3,A1,Coast,19
G4,A1,Hills,12
G5,A2,Hills,16
G6,A2,Coast,21
G7,A3,Coast,13
)"},
  };
}

}  // namespace yardplan::dispatch
