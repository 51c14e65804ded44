#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/extend/branching_rule.hpp>

namespace weir {

/// A column x or its negative -x. An upper bound of x is a *floor* of -x, so that every bound is a floor, every
/// tightening raises one, and every inequality has positive weights.
enum class Signed : std::int32_t {};

constexpr Signed plus(std::int32_t column) { return Signed{2 * column}; }
constexpr Signed minus(std::int32_t column) { return Signed{2 * column + 1}; }
/// The variable of the term `coefficient` x, written with a positive weight.
constexpr Signed signed_like(std::int32_t column, double coefficient) {
  return Signed{2 * column + (coefficient < 0 ? 1 : 0)};
}
constexpr Signed opposite(Signed variable) { return Signed{to_int(variable) ^ 1}; }
constexpr std::int32_t column_index(Signed variable) { return to_int(variable) >> 1; }
constexpr double sign_of(Signed variable) { return (to_int(variable) & 1) != 0 ? -1 : 1; }

/// The statement variable >= value.
struct Floor {
  Signed variable;
  double value;
};

constexpr Floor floor_of(const BoundChange& change) {
  const std::int32_t column = to_int(change.column);
  return change.side == Side::kLower ? Floor{plus(column), change.value} : Floor{minus(column), -change.value};
}

/// Why a floor was raised.
struct Reason {
  enum class Kind : std::uint8_t { kChoice, kRow, kClause };

  Kind kind = Kind::kChoice;
  std::int32_t index = -1;
};

/// The bounds at a node, as the bounds of the root and a trail of the steps that led from there.
class Domain {
 public:
  struct Step {
    Signed variable;
    std::int32_t previous;  ///< the position of the variable's step before this one, or -1
    Reason reason;
    double old_floor;
    double floor;
  };

  /// `whole` is 1 for each column that takes only whole values.
  Domain(const ProblemArrays& problem, std::span<const std::uint8_t> whole);

  std::int32_t column_count() const { return count_of(whole_); }
  bool is_whole(std::int32_t column) const { return whole_[column] != 0; }
  bool is_whole(Signed variable) const { return is_whole(column_index(variable)); }
  double floor(Signed variable) const { return floors_[variable]; }
  double ceiling(Signed variable) const { return -floors_[opposite(variable)]; }
  double root_floor(Signed variable) const { return root_floors_[variable]; }
  double root_ceiling(Signed variable) const { return -root_floors_[opposite(variable)]; }
  std::span<const double> lower() const { return lower_; }
  std::span<const double> upper() const { return upper_; }
  std::span<const double> root_lower() const { return root_lower_; }
  std::span<const double> root_upper() const { return root_upper_; }

  /// The new floor lies above the old one, and not above the ceiling.
  void raise(Signed variable, double floor, Reason reason) {
    trail_.push_back({variable, latest_[variable], reason, floors_[variable], floor});
    latest_[variable] = count_of(trail_) - 1;
    set(variable, floor);
  }
  void undo_step() {
    const Step& step = trail_.back();
    latest_[step.variable] = step.previous;
    set(step.variable, step.old_floor);
    trail_.pop_back();
  }
  /// Makes the present bounds those of the root.
  void commit();

  std::int32_t trail_size() const { return count_of(trail_); }
  const Step& step(std::int32_t position) const { return trail_[position]; }
  /// The variable's last step before a position of the trail, or -1.
  std::int32_t last_step(Signed variable, std::int32_t before) const {
    std::int32_t position = latest_[variable];
    while (position >= before) position = trail_[position].previous;
    return position;
  }
  /// The step that made a true statement true, or -1 if it holds at the root.
  std::int32_t step_that_reached(const Floor& statement) const;

  /// The columns whose bounds may have changed since `clear_changed`.
  std::span<const std::int32_t> changed() const { return changed_; }
  void clear_changed();
  void mark_changed(std::int32_t column) {
    if (is_changed_[column] != 0) return;
    is_changed_[column] = 1;
    changed_.push_back(column);
  }

 private:
  void set(Signed variable, double floor) {
    floors_[variable] = floor;
    const std::int32_t column = column_index(variable);
    lower_[column] = floors_[plus(column)];
    upper_[column] = 0.0 - floors_[minus(column)];
    mark_changed(column);
  }

  std::span<const std::uint8_t> whole_;
  Array<Signed, double> floors_;
  Array<Signed, double> root_floors_;
  Array<Signed, std::int32_t> latest_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> root_lower_;
  std::vector<double> root_upper_;
  std::vector<Step> trail_;
  std::vector<std::int32_t> changed_;
  std::vector<std::uint8_t> is_changed_;
};

}  // namespace weir
