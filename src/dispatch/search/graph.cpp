#include "dispatch/search/graph.hpp"

namespace yardplan::dispatch {
namespace {

/// Calls `visit(to, profit)` for each arc.
template <class Visit>
void for_arcs(const Graph& graph, const Traffic& traffic, const Prices& prices, int from, Visit visit) {
  if (graph.nodes[from].wait != none) visit(graph.nodes[from].wait, 0);
  for (const int to : graph.sends_from(from)) visit(to, graph.profit(traffic, prices, from, to));
}

}  // namespace

std::vector<Lot> Graph::train(int from, int to) const {
  std::vector<Lot> taken(stock(from).begin(), stock(from).end());
  for (const Lot& left : stock(to)) std::ranges::find(taken, left.size, &Lot::size)->groups -= left.groups;
  std::erase_if(taken, [](const Lot& lot) { return lot.groups == 0; });
  return taken;
}

std::vector<Saving> Graph::values(const Traffic& traffic, const Prices& prices) const {
  std::vector<Saving> found(nodes.size());
  // The hottest loop of the method, so what `profit` has of `from` is added once for all its arcs.
  for (int node = end() - 1; node >= 0; --node) {
    const Node& from = nodes[node];
    const Saving per_car = traffic.moments[from.moment].per_car;
    const Saving sent = from.cars * per_car - prices[from.moment];
    Saving best = (from.wait == none ? impossible : found[from.wait]) - sent;
    for (const int to : sends_from(node)) best = std::max(best, found[to] - nodes[to].cars * per_car);
    found[node] = std::max(impossible, best + sent);
  }
  return found;
}

void Graph::count_trains(const Traffic& traffic, const Prices& prices, std::span<const Saving> to_come,
                         std::span<int> trains) const {
  for (int node = 0; node != end();) {
    if (const int wait = nodes[node].wait; wait != none && to_come[wait] == to_come[node]) {
      node = wait;
      continue;
    }
    ++trains[nodes[node].moment];
    node = *std::ranges::find_if(
        sends_from(node), [&](int to) { return profit(traffic, prices, node, to) + to_come[to] == to_come[node]; });
  }
}

Saving Graph::prune(const Traffic& traffic, const Prices& prices, Saving margin, int most_arcs) {
  const std::vector<Saving> to_come = values(traffic, prices);
  std::vector<Saving> so_far(nodes.size(), impossible);
  so_far[0] = 0;
  const auto loss = [&](int from, Saving profit, int to) { return to_come[0] - so_far[from] - profit - to_come[to]; };
  std::vector<Saving> losses;
  for (int node = 0; node < end(); ++node) {
    for_arcs(*this, traffic, prices, node, [&](int to, Saving profit) {
      so_far[to] = std::max(so_far[to], so_far[node] + profit);
      if (loss(node, profit, to) <= margin) losses.push_back(loss(node, profit, to));
    });
  }
  if (count(losses) > most_arcs) {
    std::ranges::nth_element(losses, losses.begin() + most_arcs);
    margin = std::max<Saving>(0, losses[most_arcs] - 1);
  }

  std::vector<int> number(nodes.size(), none);
  for (int node = 0, next = 0; node <= end(); ++node) {
    if (loss(node, 0, node) <= margin) number[node] = next++;
  }
  Graph kept;
  for (int node = 0; node <= end(); ++node) {
    if (number[node] == none) continue;
    for (const int to : sends_from(node)) {
      if (loss(node, profit(traffic, prices, node, to), to) <= margin) kept.sends.push_back(number[to]);
    }
    kept.lots.insert(kept.lots.end(), stock(node).begin(), stock(node).end());
    const int wait = nodes[node].wait;
    kept.nodes.push_back({nodes[node].moment, nodes[node].cars,
                          wait != none && loss(node, 0, wait) <= margin ? number[wait] : none, count(kept.sends),
                          count(kept.lots)});
  }
  *this = std::move(kept);
  return margin;
}

}  // namespace yardplan::dispatch
