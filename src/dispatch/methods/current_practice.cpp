// The paper's CAP.
#include "dispatch/methods/methods.hpp"
#include "dispatch/search/loose_cars.hpp"

namespace yardplan::dispatch {
namespace {

/// The knapsack. Of equally long trains, the one whose last group came first. Empty if it would be too short.
std::vector<Lot> longest_train(const Stream& stream, const std::vector<Delivery>& waiting, bool split) {
  int cars = 0;
  for (auto next = waiting.begin(); next != waiting.end() && cars < stream.max_cars; ++next)
    cars += next->lot.size * next->lot.groups;
  if (cars < stream.min_cars) return {};
  if (split) return {{1, std::min(cars, stream.max_cars)}};

  std::vector<int> last_size(stream.max_cars + 1, none);  // By sum, of the group that first made it.
  last_size[0] = 0;
  for (auto next = waiting.begin(); next != waiting.end() && last_size.back() == none; ++next) {
    for (int sum = stream.max_cars; sum >= next->lot.size; --sum) {
      if (last_size[sum] == none && last_size[sum - next->lot.size] != none) last_size[sum] = next->lot.size;
    }
  }
  int sum = stream.max_cars;
  while (last_size[sum] == none) --sum;
  if (sum < stream.min_cars) return {};
  std::vector<Lot> lots;
  for (; sum > 0; sum -= last_size[sum]) lots.push_back({last_size[sum], 1});
  return lots;
}

}  // namespace

void follow_current_practice(Yard& yard, int end) {
  const Traffic& traffic = yard.traffic();
  for (int moment = yard.next_moment(); moment < end; ++moment) {
    yard.advance_to(moment + 1);
    while (yard.locomotives(moment) > 0) {
      Departure best{moment, none};
      for (int stream = 0; stream < count(traffic.streams); ++stream) {
        if (traffic.streams[stream].max_cars <= best.cars()) continue;
        Departure other{moment, stream,
                        longest_train(traffic.streams[stream], yard.waiting(stream), traffic.split_groups)};
        if (other.cars() > best.cars()) best = std::move(other);
      }
      if (best.stream == none) break;
      yard.send(std::move(best));
    }
  }
}

Attempt current_practice(const Request& request) {
  return {*request.current_practice, price_loose_cars(*request.traffic, *request.deadline).most_saving};
}

}  // namespace yardplan::dispatch
