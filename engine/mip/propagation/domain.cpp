#include "engine/mip/propagation/domain.hpp"

namespace weir {

Domain::Domain(const ProblemArrays& problem, std::span<const std::uint8_t> whole)
    : whole_(whole),
      floors_(2 * problem.column_count()),
      latest_(2 * problem.column_count(), -1),
      lower_(problem.column_lower),
      upper_(problem.column_upper),
      root_lower_(lower_),
      root_upper_(upper_),
      is_changed_(lower_.size()) {
  for (std::int32_t column = 0; column < column_count(); ++column) {
    floors_[plus(column)] = lower_[column];
    floors_[minus(column)] = -upper_[column];
  }
  root_floors_ = floors_;
}

void Domain::commit() {
  for (const Step& step : trail_) {
    const std::int32_t column = column_index(step.variable);
    latest_[step.variable] = -1;
    root_floors_[step.variable] = floors_[step.variable];
    root_lower_[column] = lower_[column];
    root_upper_[column] = upper_[column];
    mark_changed(column);
  }
  trail_.clear();
}

std::int32_t Domain::step_that_reached(const Floor& statement) const {
  std::int32_t position = latest_[statement.variable];
  while (position >= 0 && trail_[position].old_floor >= statement.value) position = trail_[position].previous;
  return position;
}

void Domain::clear_changed() {
  for (const std::int32_t column : changed_) is_changed_[column] = 0;
  changed_.clear();
}

}  // namespace weir
