#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/mip/domain/plugin_propagator.hpp"
#include "engine/mip/domain/propagation.hpp"
#include "engine/mip/global/knowledge.hpp"
#include "engine/mip/global/solution_pool.hpp"
#include "engine/mip/relaxation/relaxation.hpp"

namespace weir {

/// The current node as separators, heuristics and branching rules see it: a worker's domain and LP, the global
/// knowledge, and a way to submit solutions. It gives no access to the tree. Plug-ins see its `NodeView`.
class NodeContext final : public NodeView {
 public:
  NodeContext(const MipTask& task, const Reformulation& reformulation, GlobalKnowledge& knowledge,
              SolutionPool& solutions, SearchFrame& search, Budget& budget, Statistics& statistics);

  const MipTask& task() const { return task_; }
  const MipSettings& settings() const { return task_.settings; }
  const Tolerances& tolerances() const { return task_.settings.tolerances; }
  /// Null unless a certificate is wanted.
  ProofListener* proof() const { return task_.proof; }
  const Reformulation& reformulation() const { return reformulation_; }
  const SolutionPool& solutions() const { return solutions_; }
  const KnownOptimum& known_optimum() const { return optimum_; }
  const GlobalKnowledge& knowledge() const { return knowledge_; }
  GlobalKnowledge& knowledge() { return knowledge_; }
  const Domain& domain() const { return propagation_.domain(); }
  Propagation& propagation() { return propagation_; }
  Relaxation& relaxation() { return relaxation_; }
  Budget& budget() { return budget_; }
  SearchFrame& search() { return search_; }
  Statistics& statistics() { return statistics_; }

  ColumnBounds global_bounds() const;
  /// Only solutions at or below this improve on the incumbent by more than the gap.
  double gap_cutoff() const { return search_.gap_cutoff(); }
  /// `work()`, and that of a root that another worker has solved.
  std::int64_t work_with_root() const { return inherited_work_ + work(); }
  void inherit_root_work(std::int64_t work) { inherited_work_ = work; }
  /// Whether another thread runs the costly heuristics for this node.
  bool has_partner() const { return collect_ != nullptr; }
  /// `collect` submits what that thread has found so far. Null ends the partnership.
  void set_partner(std::function<void()> collect) { collect_ = std::move(collect); }
  void collect_from_partner() const { collect_(); }

  /// Forgets the LP solution of the last node.
  void enter(std::int32_t depth);
  /// Applies a bound as a decision, in the LP too. Returns false if it crosses the opposite bound.
  bool decide(const BoundLiteral& literal);
  /// Propagates with the latest cutoff. On a contradiction it analyses the conflict and returns false.
  bool propagate();
  /// Solves the LP within the present bounds, and analyses the conflict if it is cut off. `values()` stay as they are.
  LpOutcome solve_lp(std::int64_t iteration_limit = kUnlimited);
  /// Takes the LP's point, which is optimal or starts a ray, as `values()`.
  void adopt_lp_point();
  /// Leaves only the columns of the highest branching priority in `fractional()`.
  void keep_highest_priority();
  /// Adds the lazy constraints that are new to this worker to the LP. Returns whether there were any.
  bool take_lazy_constraints();
  /// Brings back those that have left the LP, and that `values()` violate. Returns whether there were any.
  bool restore_lazy_constraints();
  /// Submits a point of the working problem. `source` names its finder in the statistics.
  SubmitResult submit(std::span<const double> values, std::string_view source);
  bool is_integral(std::span<const double> values) const;

  const WorkingProblem& problem() const override { return reformulation_.problem(); }
  std::int32_t depth() const override { return depth_; }
  std::int64_t node_count() const override { return search_.node_count(); }
  std::span<const double> lower() const override { return domain().lower(); }
  std::span<const double> upper() const override { return domain().upper(); }
  std::span<const double> global_lower() const override { return domain().global_lower(); }
  std::span<const double> global_upper() const override { return domain().global_upper(); }
  std::span<const double> values() const override { return values_; }
  std::span<const double> original_values() override;
  std::span<const Col> fractional() const override { return fractional_; }
  double objective() const override { return objective_; }
  std::int32_t row_count() const override { return relaxation_.row_count(); }
  RowView row(Row row) const override;
  const LpSolver& lp() const override { return relaxation_.lp(); }
  std::variant<Col, Row> basic_at(std::int32_t position) override { return relaxation_.lp().basic_at(position); }
  const LpSolver::TableauRow& tableau_row(std::int32_t position) override;
  std::span<const double> incumbent() const override;
  double cutoff() const override { return search_.cutoff(); }
  double global_bound() const override { return search_.bound(); }
  double pseudocost(Col column, Direction direction) const override;
  std::int32_t solution_count() const override { return count_of(solutions_.all()); }
  std::vector<double> solution(std::int32_t rank) const override;
  std::int32_t clique_count() const override { return knowledge_.cliques.clique_count(); }
  std::vector<BinaryValue> clique(std::int32_t index) const override;
  std::vector<ImpliedRange> implied_ranges(BinaryValue cause) const override;
  Profile* profile() const override { return budget_.control().profile; }
  void charge(std::int64_t work) override { budget_.charge(work); }
  std::int64_t work() const override { return budget_.own_work(); }
  bool spent() override { return search_.spent(); }

 private:
  const MipTask& task_;
  const Reformulation& reformulation_;
  GlobalKnowledge& knowledge_;
  SolutionPool& solutions_;
  SearchFrame& search_;
  Budget& budget_;
  Statistics& statistics_;
  KnownOptimum optimum_;
  Propagation propagation_;
  Relaxation relaxation_;
  std::vector<Col> integers_;
  std::deque<PluginPropagator> plugin_propagators_;
  std::vector<std::shared_ptr<Cut>> lazy_constraints_;  ///< those taken so far
  std::function<void()> collect_;
  std::int64_t inherited_work_ = 0;
  Inequality proof_;

  std::int32_t depth_ = 0;
  double objective_ = -kInfinity;
  std::vector<double> values_;
  std::vector<double> original_values_;  ///< empty until asked for
  std::vector<Col> fractional_;
  mutable std::vector<double> incumbent_;
  mutable std::int64_t incumbent_number_ = 0;
};

/// The solver shows its built-in plug-ins no other kind of node.
inline NodeContext& context_of(NodeView& node) { return static_cast<NodeContext&>(node); }

}  // namespace weir
