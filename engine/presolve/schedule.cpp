#include "engine/presolve/schedule.hpp"

#include <array>
#include <string>
#include <vector>

#include "core/text/format.hpp"
#include "engine/presolve/operations.hpp"
#include "engine/presolve/plugin_rules.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

class Schedule {
 public:
  explicit Schedule(Model& model) : model_(model), quick_(model.settings().effort == PresolveEffort::kQuick) {
    for (std::size_t index = 0; index < kRules.size(); ++index) {
      const Rule& rule = kRules[index];
      if ((model.settings().rules >> index & 1) == 0) continue;
      if ((quick_ && rule.is_slow) || (model.is_lp() && rule.stage == Stage::kInteger)) continue;
      if (rule.on_row != nullptr) row_rules_.push_back(index);
      if (rule.on_column != nullptr) column_rules_.push_back(index);
      if (rule.pass != nullptr) pass_rules_.push_back(index);
    }
  }

  Statistics run() {
    apply_plugins();
    empty_queues();
    repeat(Stage::kLinear);
    if (!model_.is_lp()) repeat(Stage::kInteger);
    run_passes(Stage::kFinal);
    Statistics statistics;
    for (std::size_t rule = 0; rule < kRules.size(); ++rule) {
      if (reductions_[rule] > 0) statistics.set("presolve." + std::string(kRules[rule].name), reductions_[rule]);
    }
    return statistics;
  }

 private:
  /// Runs rounds of the stage for as long as they remove enough, or probing tightens enough.
  void repeat(Stage stage) {
    constexpr std::size_t kProbing = rule_index("probing");
    const PresolveParameters& parameters = model_.parameters();
    const double share = model_.is_lp() || quick_ ? parameters.lp_progress : parameters.mip_progress;
    for (int round = 0; round < (quick_ ? parameters.quick_rounds : parameters.rounds); ++round) {
      const double rows = model_.live_rows();
      const double columns = model_.live_columns();
      const std::int64_t probed = reductions_[kProbing];
      const std::int64_t reductions = model_.reductions();
      run_passes(stage);
      if (stage == Stage::kInteger && model_.reductions() > reductions) run_passes(Stage::kLinear);
      const bool shrank = rows - model_.live_rows() > share * rows || columns - model_.live_columns() > share * columns;
      const bool tightened = static_cast<double>(reductions_[kProbing] - probed) > share * (rows + columns);
      if (!shrank && !tightened) return;
      apply_plugins();
    }
  }

  bool has_removed_much(std::int32_t columns_before) const {
    return columns_before - model_.live_columns() > columns_before / model_.parameters().probing_columns_per_removal;
  }

  void run_passes(Stage stage) {
    const std::int32_t columns = model_.live_columns();
    for (const std::size_t rule : pass_rules_) {
      if (kRules[rule].stage != stage || model_.live_columns() == 0 || model_.halted()) continue;
      if (kRules[rule].waits && has_removed_much(columns)) continue;
      apply(rule, kRules[rule].pass);
      empty_queues();
      if (!model_.is_lp() && model_.budget().progress_due()) {
        model_.budget().log(LogLevel::kProgress,
                            fmt::format("presolve: {} rows and {} columns are left after {}", model_.live_rows(),
                                        model_.live_columns(), kRules[rule].name));
      }
    }
  }

  void apply_plugins() {
    for (PluginSlot<PresolveRule>& rule : plugins_) {
      if (!model_.halted()) apply_plugin(model_, rule);
    }
    if (!plugins_.empty()) empty_queues();
  }

  /// Calls one of a rule's functions, and credits the rule with the reductions.
  void apply(std::size_t rule, auto* function, auto... row_or_column) {
    const std::int64_t before = model_.reductions();
    model_.optimum().set_rule(kRules[rule].name);
    function(model_, row_or_column...);
    reductions_[rule] += model_.reductions() - before;
  }

  void examine(Row row) {
    if (model_.cannot_meet(model_[row].activity, model_[row].bounds)) return model_.declare_infeasible(row);
    if (model_.size(row) == 0) return model_.drop(row);
    for (const std::size_t rule : row_rules_) {
      const std::int32_t length = model_.size(row);
      apply(rule, kRules[rule].on_row, row);
      if (model_.is_infeasible()) return model_.declare_infeasible(row);
      if (!model_[row].alive) return;
      // A doubleton equation leaves a singleton row, which must go now. Along a chain of such equations, they would
      // otherwise all pile up in one column.
      if (length == 2 && model_.size(row) == 1) return examine(row);
    }
  }

  void examine(Col column) {
    const Interval bounds = model_[column].bounds;
    if (bounds.is_point()) return fix(model_, column, bounds.lower);
    for (const std::size_t rule : column_rules_) {
      apply(rule, kRules[rule].on_column, column);
      if (!model_[column].alive || model_.is_infeasible()) return;
    }
  }

  /// Returns whether the queue was not empty.
  template <class RowOrCol>
  bool process_queue(std::vector<RowOrCol>& batch) {
    model_.take_queue(batch);
    model_.charge(count_of(batch));
    for (const RowOrCol index : batch) {
      if (model_.halted()) return false;
      model_.dequeue(index);
      if (model_[index].alive) examine(index);
    }
    return !batch.empty();
  }

  void empty_queues() {
    for (bool busy = true; busy;) {
      busy = process_queue(columns_);
      busy = process_queue(rows_) || busy;
    }
  }

  Model& model_;
  bool quick_;
  std::vector<PluginSlot<PresolveRule>> plugins_ = model_.settings().plugins;
  // The rules that run, as indices into `kRules`.
  std::vector<std::size_t> row_rules_;
  std::vector<std::size_t> column_rules_;
  std::vector<std::size_t> pass_rules_;
  std::array<std::int64_t, kRules.size()> reductions_{};
  std::vector<Row> rows_;
  std::vector<Col> columns_;
};

}  // namespace

Statistics apply_rules(Model& model) { return Schedule(model).run(); }

}  // namespace weir::reduction
