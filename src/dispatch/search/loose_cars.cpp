#include "dispatch/search/loose_cars.hpp"

namespace yardplan::dispatch {
namespace {

constexpr int rounds = 80;
constexpr double first_step = 0.1;
constexpr double last_step = 0.005;
/// Backlogs are listed up to this many values over all destinations, but at least up to so many full trains.
constexpr std::int64_t most_values = 600'000;
constexpr int fewest_trains_listed = 4;
constexpr std::size_t values_worth_a_thread = 20'000;

}  // namespace

LooseCars::LooseCars(const Traffic& traffic, const Stream& stream, const Prices& prices)
    : traffic_(&traffic),
      stream_(&stream),
      prices_(&prices),
      most_listed_(std::max(fewest_trains_listed * stream.max_cars, static_cast<int>(most_values / count(traffic.streams) / count(traffic.moments)))),
      arriving_(traffic.moments.size() + 1),
      best_train_(traffic.moments.size() + 1, {0, none}),
      rows_(1) {
  for (const Delivery& delivery : stream.deliveries) arriving_[delivery.moment] += delivery.lot.size * delivery.lot.groups;
  int arrived = 0;
  for (const int cars : arriving_) {
    arrived += cars;
    rows_.push_back(rows_.back() + std::min(arrived, most_listed_) + 1);
  }
  values_.resize(rows_.back());
  std::vector<int> window;
  for (int moment = count(traffic.moments) - 1; moment >= 0; --moment) {
    const Saving profit = stream.max_cars * traffic.moments[moment].per_car - prices[moment];
    best_train_[moment] = profit > best_train_[moment + 1].first ? std::pair(profit, moment) : best_train_[moment + 1];
    fill_row(moment, static_cast<int>(rows_[moment + 1] - rows_[moment]), window);
  }
}

void LooseCars::fill_row(int moment, int size, std::vector<int>& window) {
  const std::span<Saving> row = std::span(values_).subspan(rows_[moment], size);
  const Saving per_car = traffic_->moments[moment].per_car;
  const Saving price = (*prices_)[moment];
  const auto key = [&](int left) { return row[left] - left * per_car; };
  // From `first` to `end`: the numbers of cars that a train could leave behind and that may yet be best, best first.
  window.resize(size);
  int first = 0;
  int end = 0;
  for (int cars = 0; cars < size; ++cars) {
    row[cars] = value(moment + 1, cars + arriving_[moment + 1]);
    const int left = cars - stream_->min_cars;
    if (left < 0) continue;
    while (end > first && key(window[end - 1]) <= key(left)) --end;
    window[end++] = left;
    if (window[first] < cars - stream_->max_cars) ++first;
    row[cars] = std::max(row[cars], key(window[first]) + cars * per_car - price);
  }
}

Saving LooseCars::best(std::span<int> trains) const {
  for (int moment = 0, cars = 0; moment < count(traffic_->moments); ++moment) {
    for (cars += arriving_[moment]; cars > most_listed_; cars -= stream_->min_cars) {
      if (best_train_[moment].second != none) ++trains[best_train_[moment].second];
    }
    while (value(moment, cars) != value(moment + 1, cars + arriving_[moment + 1])) {
      int size = std::min(cars, stream_->max_cars);
      while (value(moment, cars) != value(moment, cars - size) + size * traffic_->moments[moment].per_car - (*prices_)[moment]) --size;
      cars -= size;
      ++trains[moment];
    }
  }
  return value(0, arriving_[0]);
}

PricedBound price_loose_cars(const Traffic& traffic, const Run& run) {
  std::size_t values = 0;
  for (const Stream& stream : traffic.streams) values += traffic.moments.size() * stream.cars / 2;
  const Pricing pricing = [&](int stream, const Prices& prices, std::span<int> trains) {
    return LooseCars(traffic, traffic.streams[stream], prices).best(trains);
  };
  return lower_prices(traffic, Prices(traffic.moments.size() + 1), pricing, {rounds, first_step, last_step, values > values_worth_a_thread ? run.threads() : 1}, run);
}

}  // namespace yardplan::dispatch
