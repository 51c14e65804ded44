#pragma once

#include <span>
#include <vector>

#include "engine/mip/inequality.hpp"
#include "engine/mip/task.hpp"

namespace weir {

/// Asks a user's source about a point, and appends the rows that the point violates by more than the tolerance.
/// Throws `InputError` if a row is malformed or uses a column that was not declared.
void collect_violated_rows(const DeclaredSource& source, const Array<Col, double>& point, double tolerance,
                           std::vector<Inequality>& rows);

/// The user's sources of lazy rows, and all the rows that they have given, in original columns.
class LazyRows {
 public:
  LazyRows(std::span<const DeclaredSource> sources, std::int32_t user_columns, double tolerance)
      : sources_(sources), point_(user_columns), tolerance_(tolerance) {}

  /// Asks the sources, and keeps the violated rows. Returns whether there were none.
  bool accept(std::span<const double> values);
  const std::vector<Inequality>& known() const { return known_; }

 private:
  std::span<const DeclaredSource> sources_;
  Array<Col, double> point_;
  double tolerance_;
  std::vector<Inequality> known_;
};

}  // namespace weir
