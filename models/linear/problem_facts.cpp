#include "models/linear/problem_facts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/hasher.hpp"
#include "core/text/format.hpp"
#include "engine/certify/sums.hpp"

namespace weir {
namespace {

/// Past this, a feasibility tolerance on the largest coefficient outweighs the smallest a thousand times.
constexpr double kWidestSafeRatio = 1e10;
constexpr double kAtBoundTolerance = 1e-9;

void add_disjunctions(const Problem& problem, Hasher& hasher) {
  for (const SpecialOrderedSet& set : problem.sos()) {
    for (const SpecialOrderedSet::Member& member : set.members) hasher.add(member.column);
    hasher.add(-set.kind);
  }
  for (const auto [column, lower, upper] : problem.semi_continuous()) hasher.add(column).add(lower).add(upper);
  for (const auto& [binary, value, constraint, name] : problem.indicators()) {
    hasher.add(binary).add(value).add(constraint.lower).add(constraint.upper);
    for (const auto [column, coefficient] : constraint.expression.terms) hasher.add(column).add(coefficient);
  }
}

std::string spread_doubt(std::span<const double> numbers, std::string_view what) {
  double least = kInfinity;
  double greatest = 0;
  for (const double number : numbers) {
    if (number != 0) least = std::min(least, std::abs(number));
    greatest = std::max(greatest, std::abs(number));
  }
  if (greatest <= kWidestSafeRatio * least) return {};
  return fmt::format("the {} range from {:.3g} to {:.3g} in size; other units would make the answer more reliable",
                     what, least, greatest);
}

BasisStatus status_at(double value, double lower, double upper) {
  const double room = kAtBoundTolerance * std::max(1.0, std::abs(value));
  if (value <= lower + room) return BasisStatus::kAtLower;
  return value >= upper - room ? BasisStatus::kAtUpper : BasisStatus::kBasic;
}

}  // namespace

std::uint64_t hash_of(const Problem& problem) {
  const ProblemArrays& arrays = problem.arrays();
  const SparseMatrix& matrix = arrays.matrix;
  Hasher hasher;
  hasher.add(arrays.sense).add(arrays.offset).add_all(arrays.cost).add_all(arrays.column_lower);
  hasher.add_all(arrays.column_upper).add_all(arrays.row_lower).add_all(arrays.row_upper);
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    std::uint64_t entries = 0;
    for (std::int32_t at = matrix.starts[column]; at < matrix.starts[column + 1]; ++at) {
      entries += Hasher().add(matrix.indices[at]).add(matrix.values[at]).value();
    }
    hasher.add(entries).add(arrays.is_integer(column));
  }
  add_disjunctions(problem, hasher);
  return hasher.value();
}

std::string scaling_doubt(const ProblemArrays& arrays) {
  const std::string doubt = spread_doubt(arrays.matrix.values, "coefficients");
  return doubt.empty() ? spread_doubt(arrays.cost, "costs") : doubt;
}

Problem relaxation_of(const Problem& problem) {
  ProblemArrays arrays = problem.arrays();
  arrays.types.clear();
  std::vector<std::string> columns;
  std::vector<std::string> rows;
  for (const Col column : IndexRange<Col>(problem.column_count())) columns.push_back(problem.name(column));
  for (const Row row : IndexRange<Row>(problem.row_count())) rows.push_back(problem.name(row));
  Problem relaxation(std::move(arrays));
  relaxation.set_names(columns, rows);
  relaxation.set_title(problem.title());
  return relaxation;
}

Basis basis_near(const ProblemArrays& arrays, std::span<const double> point) {
  Basis basis;
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    basis.columns.push_back(status_at(point[column], arrays.column_lower[column], arrays.column_upper[column]));
  }
  const std::vector<certify::Sum> activities = certify::row_sums(arrays, point);
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) {
    basis.rows.push_back(status_at(activities[row].value(), arrays.row_lower[row], arrays.row_upper[row]));
  }
  return basis;
}

}  // namespace weir
