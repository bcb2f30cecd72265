#include "dispatch/methods/yard.hpp"

namespace yardplan::dispatch {

void Yard::advance_to(int moment) {
  next_moment_ = moment;
  for (int stream = 0; stream < count(waiting_); ++stream) {
    const std::vector<Delivery>& deliveries = traffic_->streams[stream].deliveries;
    for (int& next = delivered_[stream]; next < count(deliveries) && deliveries[next].moment < moment; ++next) {
      waiting_[stream].push_back(deliveries[next]);
    }
  }
}

void Yard::send(Departure departure) {
  std::vector<Delivery>& waiting = waiting_[departure.stream];
  for (Lot lot : departure.lots) {
    for (auto next = waiting.begin(); lot.groups > 0 && next != waiting.end(); ++next) {
      const int groups = next->lot.size == lot.size ? std::min(lot.groups, next->lot.groups) : 0;
      next->lot.groups -= groups;
      lot.groups -= groups;
    }
  }
  std::erase_if(waiting, [](const Delivery& delivery) { return delivery.lot.groups == 0; });
  schedule_.push_back(std::move(departure));
}

}  // namespace yardplan::dispatch
