// A small yard with tasks and engines.
#pragma once

#include "support/inputs.hpp"

namespace yardplan::test {

/// Two trains each way, one task or more at every stage, and a pull-out engine that both outbound trains need.
inline Texts worked_yard() {
  return {{"settings", "setting,value\nproblem,formation\nrollin_time,10 min\npullback_time,20 min\ntime_step,5 min\n"},
          {"tracks", "track,role,length_m\nr1,formation,200\nr2,formation,200\nm,mixing,100\n"},
          {"inbound", "train,arrival\ni1,@01:00\ni2,@02:00\n"},
          {"outbound", "train,departure\nA,@06:00\nB,@06:10\n"},
          {"cars", "car,inbound,outbound,count,length_m\na,i1,A,4,80\nb,i2,B,2,40\n"},
          {"tasks",
           "task,stage,duration,engine\ninspect,arrival,20 min,\nuncouple,arrival,10 min,\npush,roll-in,10 min,pusher\n"
           "fetch,pull-back,20 min,pusher\ncouple,formation,60 min,\npull,roll-out,15 min,puller\n"
           "test,departure,20 min,\n"}};
}

/// A valid one, in which each time has some room.
inline Texts plan_for_worked_yard() {
  return {{"inbound", "train,roll_in\ni1,@01:45\ni2,@02:45\n"},
          {"outbound", "train,roll_out,track\nA,@04:45,r1\nB,@05:30,r2\n"},
          {"pullbacks", "time\n@03:30\n"},
          {"tasks",
           "task,train,start\ninspect,i1,@01:05\nuncouple,i1,@01:30\npush,i1,@01:45\ninspect,i2,@02:00\n"
           "uncouple,i2,@02:20\npush,i2,@02:45\nfetch,,@03:30\ncouple,A,@02:10\ncouple,B,@03:00\npull,A,@04:30\n"
           "pull,B,@05:15\ntest,A,@05:00\ntest,B,@05:40\n"}};
}

}  // namespace yardplan::test
