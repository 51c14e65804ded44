#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/problem.hpp>

#include "engine/presolve/settings.hpp"

namespace weir {

/// A problem's special ordered sets, semi-continuous columns and indicators. The search enforces them by branching on
/// bounds, so that none needs a big M. For that, each indicator's row gets a column that equals its activity.
class Disjunctions {
 public:
  /// lower <= column <= upper.
  struct Condition {
    Col column;
    double lower;
    double upper;
  };
  using Alternative = std::vector<Condition>;
  /// Every solution meets all conditions of one of the two.
  struct Choice {
    Alternative first;
    Alternative second;
    double distance = 0;  ///< of the point from the first
  };

  /// The problem must outlive it.
  Disjunctions(const Problem& problem, double tolerance);

  /// The problem's arrays, followed by the columns and rows of the indicators.
  const ProblemArrays& arrays() const { return arrays_; }
  /// Appends the values of those columns to a point of the user's.
  void extend(std::vector<double>& values) const;
  /// Locks the columns that occur in a disjunction.
  void lock(std::span<ColumnAccess> access) const;
  /// A choice for each disjunction that the point violates. The point meets neither alternative, and is nearer the
  /// first.
  std::vector<Choice> violated(std::span<const double> values) const;

 private:
  Col activity_column(std::size_t indicator) const {
    return Col{problem_.column_count() + static_cast<std::int32_t>(indicator)};
  }
  void add_if_violated(const SpecialOrderedSet& set, std::span<const double> values,
                       std::vector<Choice>& choices) const;
  void add_if_violated(Choice choice, std::span<const double> values, std::vector<Choice>& choices) const;

  const Problem& problem_;
  double tolerance_;
  ProblemArrays arrays_;
};

}  // namespace weir
