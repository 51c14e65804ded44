#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/lp/barrier/kkt_solver.hpp"

namespace weir {

/// Solves the system of `KktSolver`, for an LP, without factors: by conjugate gradients with a diagonal preconditioner.
/// That takes few steps while the point is far from the boundary.
///
/// The columns with one entry join the regularisation in a diagonal R. With B for the other columns, it solves the
/// normal equations of the LP or, if that has many more inequalities than columns, those of its dual:
///
///     (R + B W B') dy = r + A W g        or        (W^-1 + B' R^-1 B) dx = B' R^-1 (r + A_1 W_1 g_1) - g
///
/// The first leaves its error in the rows, and the second in the columns.
class ConjugateGradients {
 public:
  /// The arguments must outlive this.
  ConjugateGradients(const StandardForm& form, const BlockLoops& loops);

  /// As `KktSolver::factorize`. Without `set_tolerance`, a solve ends when its residual has fallen 100,000-fold.
  void set_matrix(std::span<const double> weights, std::span<const double> regularizations);
  /// An equation may have an error of `tolerance` times its size, and of `scaled` times the root of its diagonal entry.
  void set_tolerance(const KktVector& sizes, KktSolver::Tolerance tolerance, double scaled);
  /// Starts from the last solution for this matrix. Fails if the budget runs out, or `work()` passes `max_work`.
  bool solve(const KktVector& rhs, std::span<double> dx, std::span<double> dy, std::int64_t max_work, Budget& budget);
  /// Of the steps with this matrix.
  std::int64_t work() const { return work_; }

 private:
  /// By unknown, and by the lines that are eliminated.
  const SparseMatrix& own_lines() const { return is_dual_ ? columns_ : rows_; }
  const SparseMatrix& other_lines() const { return is_dual_ ? rows_ : columns_; }
  void find_residual(const KktVector& rhs);
  bool iterate(std::int64_t max_work, Budget& budget);
  double multiply_direction();
  void expand(const KktVector& rhs, std::span<double> dx, std::span<double> dy);

  const StandardForm& form_;
  const BlockLoops& loops_;
  std::vector<std::int32_t> long_columns_;
  std::vector<std::int32_t> singletons_;
  SparseMatrix columns_;  // B
  SparseMatrix rows_;
  bool is_dual_;
  std::span<const double> weights_;
  std::int64_t work_ = 0;
  bool has_tolerances_ = false;

  // With L for `own_lines`, the matrix is diag(own_) + L diag(other_) L'.
  std::vector<double> own_;
  std::vector<double> other_;
  std::vector<double> preconditioner_;
  std::vector<double> tolerances_;
  std::vector<double> row_rhs_;  // r + A_1 W_1 g_1
  std::vector<double> solution_;
  std::vector<double> residual_;
  std::vector<double> direction_;
  std::vector<double> product_;
  std::vector<double> middle_;  // by the other lines
};

/// Whether conjugate gradients need few steps for W = I. The barrier method then takes about half of its iterations
/// without factors, and it tends to need few.
bool is_well_conditioned(const StandardForm& form, Budget& budget);

}  // namespace weir
