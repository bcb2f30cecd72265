// A weighted sum with an upper limit, by bounds propagation.
#pragma once

#include <utility>
#include <vector>

#include "cp/propagator.hpp"

namespace yardplan::cp {

/// Terms of different variables, each with a weight above zero.
using Sum = std::vector<std::pair<Term, Value>>;

class Linear final : public Propagator {
 public:
  Linear(Sum sum, Value most) : sum_(std::move(sum)), most_(most) {}

  [[nodiscard]] std::vector<Interest> interests() const override;
  void notice(int /*item*/) override {}
  bool propagate(Trail& trail, int self) override;
  void explain(const Trail& trail, Literal literal, const Reason& reason, int step,
               std::vector<Literal>& causes) const override;
  void back_to(int /*level*/) override {}

 private:
  Sum sum_;
  Value most_;
};

}  // namespace yardplan::cp
