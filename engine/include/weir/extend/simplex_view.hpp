#pragma once

#include <cstdint>
#include <span>

namespace weir {

/// A vector in full, with the places where it may be nonzero.
struct VectorView {
  std::span<const double> values;
  std::span<const std::int32_t> nonzeros;

  double operator[](std::int32_t at) const { return values[static_cast<std::size_t>(at)]; }
};

/// The entries of one column of a matrix.
struct ColumnView {
  std::span<const std::int32_t> rows;
  std::span<const double> values;
};

/// What a pricing rule or a ratio test sees of the simplex method.
///
/// The problem is presolved and scaled: minimise c'z subject to M z = 0 and bounds on z. Its *variables* are the
/// columns and, for each row, a logical whose column is -e_i. The basis matrix B has the columns of the basic
/// variables, numbered by *position*. Costs and bounds are those of the moment, which phase 1 and perturbation change.
/// Spans last for the call of the plug-in.
class SimplexView {
 public:
  /// The size of M.
  virtual std::int32_t row_count() const = 0;
  virtual std::int32_t variable_count() const = 0;
  /// The variable's column of M.
  virtual ColumnView column(std::int32_t variable) = 0;

  // By variable.
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  virtual std::span<const double> reduced_costs() const = 0;

  // By position.
  virtual std::int32_t basic_variable(std::int32_t position) const = 0;
  virtual std::span<const double> basic_values() const = 0;

  /// B^-1 times a vector by row, and B^-T times one by position. A result lasts until the next call of the same method.
  virtual VectorView ftran(VectorView by_row) = 0;
  virtual VectorView btran(VectorView by_position) = 0;

  /// Adds to the run's work: one unit for each nonzero visited. Solves and the lists of candidates are charged already.
  virtual void charge(std::int64_t work) = 0;

 protected:
  ~SimplexView() = default;
};

}  // namespace weir
