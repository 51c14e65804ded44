// Probing (Savelsbergh, 1994) sets a binary column to each value in turn and propagates. If one value is infeasible,
// the column is fixed at the other. Bounds that both imply are valid globally, a column that both fix is substituted by
// the binary, and in a row that one value leaves slack the binary's coefficient is tightened. All else is kept as
// implications, for the clique table and for cuts.

#include <array>
#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"
#include "engine/presolve/trial_bounds.hpp"

namespace weir::reduction {
namespace {

// A coefficient must shrink by this share and this amount, or the gain is not worth the rounding errors.
constexpr double kMinShrinkShare = 0.01;
constexpr double kMinShrink = 1e-3;
/// A substitution may magnify errors by at most this factor.
constexpr double kMaxProbingScale = 1e3;

class Prober {
 public:
  explicit Prober(Model& model)
      : model_(model), trial_(model), at_zero_(model.columns().size()), replaced_(model.columns().size()) {}
  void run();

 private:
  /// column = values[binary].
  struct Function {
    Col column;
    Col binary;
    std::array<double, 2> values;
  };
  struct Shrink {
    Row row;
    double direction;  ///< of the row's bound
    double amount;
    bool value;  ///< of the binary, at which the row is slack
  };

  std::vector<Col> candidates() const;
  void forget_redefined_columns();
  void probe(Col binary);
  bool try_value(Col binary, bool value);
  void watch_rows(Col binary, bool is_watched) {
    for (const auto& entry : model_.entries(binary)) trial_.set_watched(entry.index, is_watched);
  }
  void note_slack_rows(Col binary, bool value);
  void compare_trials(Col binary);
  void tighten(Col column, Interval bounds) { fixed_ += trial_.tighten(model_, column, bounds); }
  void shrink_coefficients(Col binary);
  void apply(const Function& function);

  Model& model_;
  const PresolveParameters& parameters_ = model_.parameters();
  TrialBounds trial_;
  Array<Col, Interval> at_zero_;  ///< the bounds that the value 0 implied; infinite for an unchanged column
  Array<Col, std::uint8_t> replaced_;
  std::vector<Col> changed_at_zero_;
  std::vector<TrialBounds::Change> common_;
  std::vector<Shrink> shrinks_;
  std::vector<Function> functions_;
  std::int32_t fixed_ = 0;
};

/// Those never probed come first, and among them those in the most short rows.
std::vector<Col> Prober::candidates() const {
  std::vector<std::tuple<bool, double, Col>> ranked;
  for (const Col column : model_.columns()) {
    if (model_.size(column) == 0 || !model_[column].is_binary()) continue;
    double score = 0;
    for (const auto& entry : model_.scan(column)) score += 1 + 4.0 / model_.size(entry.index);
    ranked.emplace_back(model_[column].probed, -score, column);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Col> columns;
  for (const auto& item : ranked) columns.push_back(std::get<Col>(item));
  return columns;
}

void Prober::forget_redefined_columns() {
  Implications& implications = model_.implications();
  const auto is_stale = [&](const ImpliedBound& effect) { return model_[effect.column].redefined; };
  for (const Literal cause : IndexRange<Literal>(implications.list_count())) {
    if (model_[column_of(cause)].redefined || std::ranges::any_of(implications[cause], is_stale))
      implications.clear(cause);
  }
  for (const Col column : model_.columns()) model_.set_redefined(column, false);
}

bool Prober::try_value(Col binary, bool value) {
  if (!trial_.assume(binary, value ? Interval{1, 1} : Interval{0, 0})) return false;
  note_slack_rows(binary, value);
  Implications& implications = model_.implications();
  const Literal cause = literal(binary, value);
  implications.clear(cause);
  std::int32_t binaries = 0;
  for (const auto& [column, before] : trial_.changes().subspan(1)) {
    if (model_[column].is_binary() && ++binaries > parameters_.implications_per_literal / 2) continue;
    const Interval after = trial_.bounds(column);
    // The limit grows with the binary's rows, since cuts need all the bounds that those imply directly.
    if (implications.size(cause) >= parameters_.implications_per_literal + model_.size(binary)) break;
    if (after.lower > before.lower) implications.push(cause, {column, false, after.lower});
    if (after.upper < before.upper) implications.push(cause, {column, true, after.upper});
  }
  return true;
}

void Prober::note_slack_rows(Col binary, bool value) {
  for (const auto& entry : model_.scan(binary)) {
    const double direction = (entry.value > 0) == value ? -1 : 1;  // of the row bound that this value helps to meet
    const RowState& row = model_[entry.index];
    if (row.only_side() != direction) continue;
    const double min_slack = std::max(kMinShrinkShare * std::abs(entry.value), kMinShrink);
    if (trial_.least_slack(entry.index) <= min_slack) continue;
    const double slack = direction * (row.bounds.end(direction) - trial_.activity(entry.index).range().end(direction));
    if (slack <= min_slack) continue;
    // The remainder of a big M is no rounding error, however small its share.
    const bool vanishes = slack >= std::abs(entry.value) * (1 - kRoundoffError);
    if (!vanishes && slack > std::abs(entry.value) - kMinShrink) continue;
    shrinks_.push_back({entry.index, direction, vanishes ? std::abs(entry.value) : slack, value});
  }
}

/// Notes what both values imply. The trial of the value 1 must still be open.
void Prober::compare_trials(Col binary) {
  for (const auto& [column, before] : trial_.changes().subspan(1)) {
    const Interval zero = at_zero_[column];
    const Interval one = trial_.bounds(column);
    const Interval hull = (zero | one) & before;
    if (hull != before) common_.push_back({column, hull});
    if (!zero.is_point() || !one.is_point() || replaced_[column] != 0 || !model_[column].is_removable()) continue;
    if (hull.width() < 1 / kMaxProbingScale || hull.width() > kMaxProbingScale) continue;
    replaced_[column] = 1;
    functions_.push_back({column, binary, {zero.lower, one.lower}});
  }
}

/// With a'x <= b slack by s at the value, a'x + s [binary = value] <= b holds too.
void Prober::shrink_coefficients(Col binary) {
  for (const Shrink& shrink : shrinks_) {
    const double change = shrink.direction * shrink.amount;
    model_.add_to_entry(shrink.row, binary, shrink.value ? change : -change);
    if (!shrink.value) model_.set_bounds(shrink.row, model_.shifted_bounds(shrink.row, {-change, -change}));
    trial_.reload(shrink.row);
    model_.count_reduction();
  }
}

void Prober::probe(Col binary) {
  shrinks_.clear();
  common_.clear();
  changed_at_zero_.clear();
  watch_rows(binary, true);
  const bool can_be_zero = try_value(binary, false);
  for (const auto& change : trial_.changes()) {
    at_zero_[change.column] = trial_.bounds(change.column);
    changed_at_zero_.push_back(change.column);
  }
  trial_.undo();
  const bool can_be_one = can_be_zero && try_value(binary, true);
  if (can_be_one) compare_trials(binary);
  trial_.undo();
  watch_rows(binary, false);
  for (const Col column : changed_at_zero_) at_zero_[column] = {};

  if (!can_be_one) return tighten(binary, can_be_zero ? Interval{0, 0} : Interval{1, 1});
  shrink_coefficients(binary);
  for (const auto& [column, bounds] : common_) tighten(column, bounds);
}

void Prober::apply(const Function& function) {
  const auto [column, binary, values] = function;
  if (!model_[binary].alive || !model_[binary].is_binary()) return;
  // A bound found since may exclude one of the values. The next pass then fixes the binary.
  const Interval bounds = model_[column].bounds;
  if (bounds.nearest(values[0]) != values[0] || bounds.nearest(values[1]) != values[1]) return;
  model_.add_error(column, trial_.error(column));
  replace(model_, column, values[0], values[1] - values[0], binary);
  model_.count_reduction();
}

void Prober::run() {
  forget_redefined_columns();
  const bool quick = model_.settings().effort == PresolveEffort::kQuick;
  const std::vector<Col> binaries = candidates();
  std::int64_t work_limit =
      model_.work() + (quick ? parameters_.quick_probing_work_per_entry * model_.entry_count()
                             : parameters_.probing_work + parameters_.probing_work_per_entry * model_.entry_count());
  const std::int32_t enough =
      std::max(parameters_.probing_removals, model_.live_columns() / parameters_.probing_columns_per_removal);
  for (const Col binary : binaries) {
    if (model_.work() > work_limit || fixed_ + count_of(functions_) > enough || model_.halted()) break;
    if (!model_[binary].is_binary() || replaced_[binary] != 0) continue;
    model_.set_probed(binary);
    const std::int32_t removed = fixed_ + count_of(functions_);
    const std::int64_t reductions = model_.reductions();
    probe(binary);
    const std::int64_t successes = fixed_ + count_of(functions_) - removed + (model_.reductions() > reductions ? 1 : 0);
    work_limit +=
        successes * (quick ? parameters_.quick_probing_work_per_success : parameters_.probing_work_per_success);
  }
  for (const Function& function : functions_) apply(function);
}

}  // namespace

void probing(Model& model) { Prober(model).run(); }

}  // namespace weir::reduction
