#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <weir/exact.hpp>

#include "core/text/text_file.hpp"
#include "engine/exact/rational.hpp"

namespace weir::exact {

struct Entry {
  std::int32_t row;
  Rational value;
};
using Column = std::vector<Entry>;

/// A column of the problem, or the logical that stands for a row's activity. A missing bound is infinite.
struct LpVariable {
  Rational cost;
  std::optional<Rational> lower;
  std::optional<Rational> upper;
  Column entries;

  bool is_crossed() const { return lower && upper && *lower > *upper; }
};

/// Minimise cost'z subject to [A  -I] z = 0 and the bounds. The logicals come last, in the order of their rows.
struct RationalLp {
  std::vector<LpVariable> variables;
  std::int32_t row_count = 0;

  std::int32_t column_count() const { return count_of(variables) - row_count; }
  const LpVariable& logical(std::int32_t row) const { return variables[column_count() + row]; }
};

/// The nearest problem in doubles.
ProblemArrays rounded(const RationalLp& lp);

/// Minimises the sum of the rows' violations, by columns that follow the problem's own. It has an optimum unless bounds
/// cross. If that is positive, its duals are a Farkas proof; if it is zero, its point is feasible.
RationalLp least_violation(const RationalLp& lp);

/// Minimises the cost over the directions in [-1, 1]^n that no bound or row blocks. It always has an optimum, which is
/// a ray if it is negative.
RationalLp steepest_ray(const RationalLp& lp);

}  // namespace weir::exact

namespace weir {

/// What an `ExactProblem` holds. The user's objective is offset + sense * cost'z.
struct ExactData {
  static const ExactData& of(const ExactProblem& problem) { return *problem.data_; }
  static ExactProblem read(const TextFile& file, const LogSink& log);

  int sense() const { return static_cast<int>(problem.arrays().sense); }

  Problem problem;
  exact::RationalLp lp;
  exact::Rational offset;
};

}  // namespace weir
