// Enumeration (Achterberg and others, 2020) is probing on a row. It lists the few solutions of a row of binary columns,
// such as a set-partitioning row, and propagates each. The weakest bounds over those that survive hold globally, and
// binary columns that are equal in all of them, or opposite, are merged.

#include <map>
#include <tuple>
#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"
#include "engine/presolve/trial_bounds.hpp"

namespace weir::reduction {
namespace {

/// A bit for each column of a row, or for each of its solutions.
using Bits = std::uint32_t;
constexpr std::int32_t kMaxBits = 24;

class Enumerator {
 public:
  explicit Enumerator(Model& model) : model_(model), trial_(model), outcomes_(model.columns().size()) {}

  void run() {
    const PresolveParameters& parameters = model_.parameters();
    std::int64_t work_limit = model_.work() + parameters.enumeration_work_per_entry * model_.entry_count();
    // A pass that has removed half of the columns ends early, since the next is much faster on what is left.
    const std::int32_t enough = std::max(parameters.probing_removals, model_.live_columns() / 2);
    for (const Row row : candidates()) {
      if (model_.work() > work_limit || fixed_ + count_of(merges_) > enough || model_.halted()) break;
      const std::int64_t before = model_.reductions() + std::ssize(merges_);
      model_.set_enumerated(row);
      enumerate(row);
      work_limit += (model_.reductions() + std::ssize(merges_) - before) * parameters.probing_work_per_success;
    }
    for (const auto& [column, other, is_opposite] : merges_) {
      const auto is_binary = [this](Col each) { return model_[each].alive && model_[each].is_binary(); };
      if (model_.is_infeasible() || !is_binary(column) || !is_binary(other)) continue;
      replace(model_, column, is_opposite ? 1 : 0, is_opposite ? -1 : 1, other);
      model_.count_reduction();
    }
  }

 private:
  /// What the solutions so far have done to a column.
  struct Outcome {
    Interval hull;
    std::int32_t changes = 0;
    std::int32_t fixings = 0;
    Bits ones = 0;
  };
  struct Merge {
    Col column;
    Col other;
    bool is_opposite;
  };

  /// Rows that no pass has reached come first. Then equations lead, as each of their solutions fixes much, and then the
  /// short rows.
  std::vector<Row> candidates() const {
    std::vector<Row> rows;
    for (const Row row : model_.rows()) {
      if (model_.size(row) < 3 || model_.size(row) > (model_[row].is_equation() ? kMaxBits : 4)) continue;
      const auto is_binary = [this](const Nonzero<Col>& entry) { return model_[entry.index].is_binary(); };
      if (std::ranges::all_of(model_.scan(row), is_binary)) rows.push_back(row);
    }
    std::ranges::stable_sort(rows, {}, [&](Row row) {
      return std::tuple(model_[row].enumerated, !model_[row].is_equation(), model_.size(row));
    });
    return rows;
  }

  /// Appends the solutions that agree with `chosen` before this place. Returns false if there are too many.
  bool list_solutions(Row row, std::int32_t place, Bits chosen, Activity activity) {
    constexpr std::int64_t kWorkPerStep = 5;
    model_.charge(kWorkPerStep);
    if (model_.cannot_meet(activity, model_[row].bounds)) return true;
    if (place == model_.size(row)) solutions_.push_back(chosen);
    if (place == model_.size(row) || --steps_left_ < 0) return count_of(solutions_) <= kMaxBits && steps_left_ >= 0;
    const Nonzero<Col> entry = model_.entries(row)[place];
    const Interval bounds = trial_.bounds(entry.index);
    for (double value = bounds.lower; value <= bounds.upper; ++value) {
      Activity fixed = activity;
      fixed.replace(bounds * entry.value, Interval{value, value} * entry.value);
      if (!list_solutions(row, place + 1, chosen | static_cast<Bits>(value) << place, fixed)) return false;
    }
    return true;
  }

  /// The ones go first, since they usually decide the rest.
  bool assume(Row row, Bits solution) {
    for (const double value : {1.0, 0.0}) {
      for (std::int32_t place = 0; place < model_.size(row); ++place) {
        const Col column = model_.entries(row)[place].index;
        if ((solution >> place & 1) != value || trial_.bounds(column) == Interval{value, value}) continue;
        if (!trial_.assume(column, {value, value})) return false;
      }
    }
    return true;
  }

  /// Only the columns that the first survivor changes can be changed by all.
  void note_survivor() {
    for (const auto& change : trial_.changes()) {
      const Interval bounds = trial_.bounds(change.column);
      Outcome& outcome = outcomes_[change.column];
      if (survivors_ == 0) {
        changed_.push_back(change.column);
        outcome.hull = bounds;
      } else if (outcome.changes != survivors_) {
        continue;
      }
      outcome.hull = outcome.hull | bounds;
      outcome.ones |= static_cast<Bits>(bounds.lower > 0) << survivors_;
      outcome.fixings += bounds.is_point() ? 1 : 0;
      ++outcome.changes;
    }
    ++survivors_;
  }

  void enumerate(Row row) {
    constexpr std::int32_t kMaxSteps = 1000;
    solutions_.clear();
    steps_left_ = kMaxSteps;
    if (!list_solutions(row, 0, 0, trial_.activity(row))) return;
    survivors_ = 0;
    for (const Bits solution : solutions_) {
      if (assume(row, solution)) note_survivor();
      trial_.undo();
    }
    if (survivors_ == 0) model_.declare_infeasible();
    std::map<Bits, std::pair<Col, Bits>> first_with_pattern;
    for (const Col column : std::exchange(changed_, {})) {
      const Outcome outcome = std::exchange(outcomes_[column], {});
      if (outcome.changes < survivors_ || model_.is_infeasible()) continue;
      fixed_ += trial_.tighten(model_, column, outcome.hull);
      // A general integer may have become binary only now, and so be changed by a survivor that does not fix it.
      if (outcome.fixings < survivors_ || !model_[column].is_binary()) continue;
      const Bits pattern = std::min(outcome.ones, outcome.ones ^ ((Bits{1} << survivors_) - 1));
      const auto [other, ones] = first_with_pattern.try_emplace(pattern, column, outcome.ones).first->second;
      if (other != column && model_[column].is_removable()) merges_.push_back({column, other, ones != outcome.ones});
    }
  }

  Model& model_;
  TrialBounds trial_;
  std::vector<Bits> solutions_;
  std::int32_t steps_left_ = 0;
  std::int32_t survivors_ = 0;
  std::int32_t fixed_ = 0;
  Array<Col, Outcome> outcomes_;
  std::vector<Col> changed_;
  std::vector<Merge> merges_;
};

}  // namespace

void enumeration(Model& model) { Enumerator(model).run(); }

}  // namespace weir::reduction
