#include "engine/lp/barrier/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/random.hpp"
#include "core/scoped_timer.hpp"
#include "engine/linalg/sparse/growth.hpp"

namespace weir {
namespace {

struct ResidualSums {
  double square = 0;        ///< in the norm of the preconditioner
  std::int32_t misses = 0;  ///< the equations outside their tolerance

  void operator+=(const ResidualSums& other) {
    square += other.square;
    misses += other.misses;
  }
};

}  // namespace

ConjugateGradients::ConjugateGradients(const StandardForm& form, const BlockLoops& loops) : form_(form), loops_(loops) {
  std::vector<std::uint8_t> has_singleton(form.row_count());
  for (std::int32_t column = 0; column < form.column_count(); ++column) {
    if (form.column(column).size == 1) {
      singletons_.push_back(column);
      has_singleton[form.column(column).index[0]] = 1;
      continue;
    }
    long_columns_.push_back(column);
    for (const auto [row, entry] : form.column(column)) append_entry(columns_, row, entry);
    columns_.starts.push_back(columns_.entry_count());
  }
  rows_ = transposed(columns_, form.row_count());
  is_dual_ = std::ranges::count(has_singleton, 0) == 0 && form.row_count() > count_of(long_columns_);
  for (auto* vector : {&own_, &preconditioner_, &tolerances_, &solution_, &residual_, &direction_, &product_}) {
    vector->resize(own_lines().starts.size() - 1);
  }
  for (auto* vector : {&other_, &middle_}) vector->resize(other_lines().starts.size() - 1);
}

void ConjugateGradients::set_matrix(std::span<const double> weights, std::span<const double> regularizations) {
  weights_ = weights;
  work_ = 0;
  has_tolerances_ = false;
  std::vector<double>& by_row = is_dual_ ? other_ : own_;
  std::vector<double>& by_column = is_dual_ ? own_ : other_;
  std::ranges::copy(regularizations, by_row.begin());
  for (const std::int32_t column : singletons_) {
    for (const auto [row, entry] : form_.column(column)) by_row[row] += entry * entry * weights[column];
  }
  loops_.for_each_index(count_of(by_column), [&](std::int32_t at) { by_column[at] = weights[long_columns_[at]]; });
  if (is_dual_) {
    for (double& entry : own_) entry = 1 / entry;
    for (double& entry : other_) entry = 1 / entry;
  }
  loops_.for_each_index(count_of(own_), [&](std::int32_t at) {
    double diagonal = own_[at];
    for (const auto [index, entry] : line_of(own_lines(), at)) diagonal += entry * entry * other_[index];
    preconditioner_[at] = 1 / diagonal;
    solution_[at] = 0;
    tolerances_[at] = 0;
  });
}

void ConjugateGradients::set_tolerance(const KktVector& sizes, KktSolver::Tolerance tolerance, double scaled) {
  has_tolerances_ = true;
  loops_.for_each_index(count_of(own_), [&](std::int32_t at) {
    const double relative = is_dual_ ? tolerance.columns * sizes.x[long_columns_[at]] : tolerance.rows * sizes.y[at];
    tolerances_[at] = std::min(relative, scaled / std::sqrt(preconditioner_[at]));
  });
}

bool ConjugateGradients::solve(const KktVector& rhs, std::span<double> dx, std::span<double> dy, std::int64_t max_work,
                               Budget& budget) {
  const ScopedTimer timer(budget, "conjugate gradients");
  find_residual(rhs);
  budget.charge(2 * form_.pass_work());
  if (!iterate(max_work, budget)) return false;
  expand(rhs, dx, dy);
  return true;
}

void ConjugateGradients::find_residual(const KktVector& rhs) {
  row_rhs_ = rhs.y;
  for (const std::int32_t column : singletons_) {
    for (const auto [row, entry] : form_.column(column)) row_rhs_[row] += entry * weights_[column] * rhs.x[column];
  }
  loops_.for_each_index(count_of(middle_), [&](std::int32_t at) {
    const double given = is_dual_ ? row_rhs_[at] : rhs.x[long_columns_[at]];
    middle_[at] = other_[at] * (given - dot(line_of(other_lines(), at), solution_));
  });
  loops_.for_each_index(count_of(own_), [&](std::int32_t at) {
    const double given = is_dual_ ? -rhs.x[long_columns_[at]] : row_rhs_[at];
    residual_[at] = given + dot(line_of(own_lines(), at), middle_) - own_[at] * solution_[at];
    direction_[at] = product_[at] = 0;
  });
}

/// Returns the curvature along the direction.
double ConjugateGradients::multiply_direction() {
  const SparseMatrix& other = other_lines();
  const SparseMatrix& own = own_lines();
  loops_.over(other).for_each(count_of(middle_), [&](std::int32_t first, std::int32_t last) {
    for (std::int32_t at = first; at < last; ++at) middle_[at] = other_[at] * dot(line_of(other, at), direction_);
  });
  return loops_.over(own).sum(count_of(own_), [&](std::int32_t first, std::int32_t last) {
    double sum = 0;
    for (std::int32_t at = first; at < last; ++at) {
      product_[at] = own_[at] * direction_[at] + dot(line_of(own, at), middle_);
      sum += product_[at] * direction_[at];
    }
    return sum;
  });
}

bool ConjugateGradients::iterate(std::int64_t max_work, Budget& budget) {
  const std::int64_t step_work = 2 * columns_.entry_count() + 3 * std::ssize(other_) + 8 * std::ssize(own_);
  constexpr double kSquaredReduction = 1e-10;
  for (double length = 0, square = kInfinity, small_square = 0;;) {
    const ResidualSums sums = loops_.sum(count_of(own_), [&](std::int32_t first, std::int32_t last) {
      ResidualSums part;
      for (std::int32_t at = first; at < last; ++at) {
        solution_[at] += length * direction_[at];
        const double residual = residual_[at] -= length * product_[at];
        part.square += residual * residual * preconditioner_[at];
        part.misses += std::abs(residual) <= tolerances_[at] ? 0 : 1;
      }
      return part;
    });
    if (square == kInfinity && !has_tolerances_) small_square = kSquaredReduction * sums.square;
    if (sums.misses == 0 || sums.square <= small_square) return true;
    if (work_ > max_work || budget.spent() || !std::isfinite(sums.square)) return false;
    const double share = sums.square / std::exchange(square, sums.square);
    loops_.for_each_index(count_of(own_), [&](std::int32_t at) {
      direction_[at] = preconditioner_[at] * residual_[at] + share * direction_[at];
    });
    length = square / multiply_direction();
    work_ += step_work;
    budget.charge(step_work);
  }
}

void ConjugateGradients::expand(const KktVector& rhs, std::span<double> dx, std::span<double> dy) {
  loops_.for_each_index(count_of(dy), [&](std::int32_t row) {
    dy[row] = is_dual_ ? other_[row] * (row_rhs_[row] - dot(line_of(rows_, row), solution_)) : solution_[row];
  });
  loops_.for_each_index(count_of(dx), [&](std::int32_t column) {
    dx[column] = weights_[column] * (form_.column_dot(column, dy) - rhs.x[column]);
  });
  if (is_dual_)
    loops_.for_each_index(count_of(solution_), [&](std::int32_t at) { dx[long_columns_[at]] = solution_[at]; });
}

bool is_well_conditioned(const StandardForm& form, Budget& budget) {
  constexpr std::int64_t kMaxPasses = 30;
  constexpr double kRegularization = 1e-8;
  const BlockLoops loops;
  const std::vector<double> weights(form.column_count(), 1);
  ConjugateGradients gradients(form, loops);
  gradients.set_matrix(weights, std::vector(form.row_count(), kRegularization));
  KktVector rhs(form);
  Random random;
  for (double& entry : rhs.x) entry = random.uniform(-1, 1);
  KktVector solution(form);
  return gradients.solve(rhs, solution.x, solution.y, kMaxPasses * form.pass_work(), budget);
}

}  // namespace weir
