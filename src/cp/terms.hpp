// Integer variables, and statements about their bounds.
#pragma once

#include <cstdint>

namespace yardplan::cp {

using Value = std::int64_t;

/// A variable or its negative, plus a constant. Variable n has the views 2n and 2n + 1, so that an upper bound is the
/// lower bound of the other view. Variable 0 is always zero, which makes constants terms too.
struct Term {
  int view = 0;
  Value offset = 0;

  [[nodiscard]] int variable() const { return view / 2; }
  friend Term operator+(Term term, Value more) { return {term.view, term.offset + more}; }
  friend Term operator-(Term term) { return {term.view ^ 1, -term.offset}; }
};

[[nodiscard]] inline Term constant(Value value) { return {0, value}; }

/// Says that a view is at least the bound. The default one is always true.
struct Literal {
  int view = 0;
  Value bound = 0;

  friend Literal operator!(Literal literal) { return {literal.view ^ 1, 1 - literal.bound}; }
};

inline constexpr Literal always{};

[[nodiscard]] inline Literal at_least(Term term, Value value) { return {term.view, value - term.offset}; }
[[nodiscard]] inline Literal at_most(Term term, Value value) { return at_least(-term, -value); }

/// 1 if the literal of a 0/1 variable holds, and else 0.
[[nodiscard]] inline Term as_term(Literal flag) { return {flag.view, 1 - flag.bound}; }

}  // namespace yardplan::cp
