#include "engine/presolve/schedule.hpp"

#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/plugin_rules.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

// A round is repeated while it removes this share of the rows or columns. An LP solves in the time of a few dozen
// rounds; a search can afford many more.
constexpr double kLpProgress = 0.05;
constexpr double kMipProgress = 0.005;
constexpr int kMostRounds = 40;
constexpr int kQuickRounds = 2;

class Schedule {
 public:
  explicit Schedule(Model& model) : model_(model), quick_(model.settings().effort == PresolveEffort::kQuick) {}

  void run() {
    apply_plugins();
    empty_queues();
    repeat(&Schedule::linear_round);
    if (!model_.is_lp()) repeat(&Schedule::integer_round);
    if (!quick_) pass(Rule::kDependentEquations, dependent_equations);
  }

 private:
  void linear_round() {
    pass(Rule::kParallelColumns, parallel_columns);
    pass(Rule::kSubstitution, substitution);
    pass(Rule::kParallelRows, parallel_rows);
    if (model_.is_lp()) pass(Rule::kRedundantRows, implied_rows);
    pass(Rule::kDualBounds, dual_bounds);
  }

  /// These come after the linear rules have had their turn, since bounds on continuous columns hinder those.
  void integer_round() {
    pass(Rule::kImpliedIntegers, implied_integers);
    if (!quick_) pass(Rule::kParity, parity);
    if (!quick_) pass(Rule::kSparsify, sparsify);
    if (!quick_) pass(Rule::kDominatedColumns, dominated_columns);
    pass(Rule::kBoundTightening, tighten_continuous_bounds);
    pass(Rule::kProbing, probing);
    if (!quick_) pass(Rule::kCliques, merge_cliques);
    if (changes() > changes_at_round_start_) linear_round();
  }

  std::int64_t changes() const {
    std::int64_t total = 0;
    for (std::int32_t rule = 0; rule < kRuleCount; ++rule) total += model_.reductions(static_cast<Rule>(rule));
    return total;
  }

  void repeat(void (Schedule::*round)()) {
    const double share = model_.is_lp() || quick_ ? kLpProgress : kMipProgress;
    for (int count = 0; count < (quick_ ? kQuickRounds : kMostRounds); ++count) {
      const double rows = model_.live_rows();
      const double columns = model_.live_columns();
      const std::int64_t probed = model_.reductions(Rule::kProbing);
      changes_at_round_start_ = changes();
      (this->*round)();
      const bool shrank = rows - model_.live_rows() > share * rows || columns - model_.live_columns() > share * columns;
      const bool tightened = static_cast<double>(model_.reductions(Rule::kProbing) - probed) > share * (rows + columns);
      if (!shrank && !tightened) return;
      apply_plugins();
    }
  }

  void apply_plugins() {
    for (PluginSlot<PresolveRule>& rule : plugins_) {
      if (!model_.halted()) apply_plugin(model_, rule);
    }
    if (!plugins_.empty()) empty_queues();
  }

  void pass(Rule rule, void (*apply)(Model&)) {
    if (!model_.settings().runs(rule) || model_.live_columns() == 0 || model_.halted()) return;
    apply(model_);
    empty_queues();
  }

  template <class Line>
  void attempt(Rule rule, void (*apply)(Model&, Line), Line line) {
    if (model_.settings().runs(rule) && model_[line].alive && !model_.is_infeasible()) apply(model_, line);
  }

  void examine(Row row) {
    const Interval range = model_[row].activity.range();
    const Interval limits = model_[row].limits;
    if (exceeds(range.lower, limits.upper) || exceeds(limits.lower, range.upper)) return model_.declare_infeasible();
    if (model_.size(row) == 0) return model_.drop(row);
    attempt(Rule::kRedundantRows, redundant_row, row);
    attempt(Rule::kSingletonRows, singleton_row, row);
    attempt(Rule::kForcingRows, forcing_row, row);
    const std::int32_t length = model_.size(row);
    attempt(Rule::kDoubletonEquations, doubleton_equation, row);
    // The singleton that is left must go now: along a chain of equations, they would all pile up in one column.
    if (length == 2 && model_.size(row) == 1 && !model_.is_infeasible()) return examine(row);
    if (model_.is_lp()) return;
    attempt(Rule::kBoundTightening, tighten_integer_bounds, row);
    attempt(Rule::kGcd, divide_by_gcd, row);
    attempt(Rule::kCoefficientTightening, tighten_coefficients, row);
  }

  void examine(Col column) {
    const Interval bounds = model_[column].bounds;
    if (bounds.is_point()) return fix(model_, column, bounds.lower);
    attempt(Rule::kDualFixing, dual_fixing, column);
    attempt(Rule::kSingletonColumns, singleton_column, column);
    if (!model_.is_lp()) attempt(Rule::kBoundTightening, shift_to_binary, column);
  }

  /// Returns whether the queue held anything.
  template <class Line>
  bool work_off(std::vector<Line>& batch) {
    model_.take_queue(batch);
    model_.charge(count_of(batch));
    for (const Line line : batch) {
      if (model_.halted()) return false;
      model_.dequeue(line);
      if (model_[line].alive) examine(line);
    }
    return !batch.empty();
  }

  void empty_queues() {
    for (bool busy = true; busy;) {
      busy = work_off(columns_);
      busy = work_off(rows_) || busy;
    }
  }

  Model& model_;
  bool quick_;
  std::vector<PluginSlot<PresolveRule>> plugins_ = model_.settings().plugins;
  std::int64_t changes_at_round_start_ = 0;
  std::vector<Row> rows_;
  std::vector<Col> columns_;
};

}  // namespace

void apply_rules(Model& model) { Schedule(model).run(); }

}  // namespace weir::reduction
