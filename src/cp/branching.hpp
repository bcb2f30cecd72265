// Which bound to try next: variables by their part in recent conflicts (VSIDS), values by phase saving.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cp/trail.hpp"

namespace yardplan::cp {

/// How a variable is searched until conflicts teach better.
struct Wish {
  enum class Kind : std::uint8_t {
    first_guess,  ///< The value that the variable last had takes its place.
    lasting,
    consequence,  ///< It lasts, and the variable is only fixed once all others are.
  };

  Value value = 0;  ///< It gets the nearest to this that is left.
  Value turn = 0;   ///< Those with a lower turn are fixed first.
  Kind kind = Kind::first_guess;
};

class Branching {
 public:
  void add_variable() { variables_.emplace_back(); }
  void wish(Term term, Wish wish);

  /// Nothing if every variable is fixed.
  [[nodiscard]] std::optional<Literal> next(const Trail& trail);
  /// The literal had a part in a conflict.
  void bump(Literal literal);
  void after_conflict();
  /// Call it before the trail goes back to that level.
  void release(const Trail& trail, int level);

 private:
  struct Variable {
    Wish wish;
    double activity = 0;
    Literal disputed;  ///< From its last conflict.
    int place = none;  ///< In the heap.
  };

  [[nodiscard]] bool precedes(int one, int other) const;
  void enqueue(int variable);
  void sift_up(int place);
  void pop();

  std::vector<Variable> variables_;
  std::vector<int> heap_;
  int enqueued_ = 0;
  double increment_ = 1;
};

}  // namespace yardplan::cp
