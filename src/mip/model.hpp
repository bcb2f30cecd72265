// A linear or mixed-integer programme to minimise, built row by row.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "core/indices.hpp"

namespace yardplan::mip {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Term {
  int variable;
  double coefficient;
};

class Rows {
 public:
  /// Returns the row's number. A variable may occur once.
  int add(double at_least, std::span<const Term> terms, double at_most) {
    lower_.push_back(at_least);
    upper_.push_back(at_most);
    terms_.insert(terms_.end(), terms.begin(), terms.end());
    bounds_.push_back(terms_.size());
    return size() - 1;
  }

  [[nodiscard]] int size() const { return count(lower_); }
  [[nodiscard]] double lower(int row) const { return lower_[row]; }
  [[nodiscard]] double upper(int row) const { return upper_[row]; }
  [[nodiscard]] std::span<const Term> terms(int row) const {
    return std::span(terms_).subspan(bounds_[row], bounds_[row + 1] - bounds_[row]);
  }

 private:
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<Term> terms_;
  std::vector<std::size_t> bounds_{0};
};

/// Every variable lies between 0 and its upper bound, which is finite, so no model is unbounded.
struct Model {
  std::vector<double> costs;
  std::vector<double> upper;
  Rows rows;
  std::vector<int> continuous;  ///< The variables that need not be whole in an integer programme.

  int add_variable(double cost, double at_most = 1) {
    costs.push_back(cost);
    upper.push_back(at_most);
    return variable_count() - 1;
  }
  int add_continuous(double cost, double at_most) { return continuous.emplace_back(add_variable(cost, at_most)); }
  [[nodiscard]] int variable_count() const { return count(costs); }
};

}  // namespace yardplan::mip
