#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine/mip/branching/pseudocosts.hpp"
#include "engine/mip/known_optimum.hpp"
#include "engine/mip/propagation/propagator.hpp"
#include "engine/mip/relaxation.hpp"
#include "engine/mip/run.hpp"

namespace weir {

/// A worker's domain and LP at the node in hand, and the view that plug-ins get of them.
class NodeState final : public NodeView {
 public:
  NodeState(MipRun& run, Pseudocosts& pseudocosts);

  MipRun& run() { return run_; }
  Propagator& propagator() { return propagator_; }
  const Domain& domain() const { return propagator_.domain(); }
  Relaxation& relaxation() { return relaxation_; }
  Pseudocosts& pseudocosts() { return pseudocosts_; }
  const KnownOptimum& known_optimum() const { return optimum_; }

  ColumnBounds root_bounds() const;

  /// Forgets the LP solution of the last node.
  void enter(std::int32_t depth);
  /// Assumes a floor, in the LP too. Returns false if it lies above the ceiling.
  bool choose(const Floor& statement);
  /// Propagates with the latest cutoff, and learns from a contradiction.
  bool propagate();
  /// Solves the LP within the present bounds, and learns if that closes it. The view keeps its solution.
  LpVerdict solve_lp(std::int64_t iteration_limit = kUnlimited);
  /// Makes the LP's point, which is optimal or starts a ray, that of the view.
  void adopt_lp_point();
  /// Moves the lazy rows that are new to this worker into the LP. Returns whether there were any.
  bool take_lazy_rows();
  /// Offers a point of the working problem.
  Incumbents::Receipt offer(std::span<const double> values, std::string_view source);
  /// Whether all integer columns are whole.
  bool is_integral(std::span<const double> values) const;

  const WorkingProblem& problem() const override { return run_.reformulation.problem(); }
  std::int32_t depth() const override { return depth_; }
  std::int64_t node_count() const override { return run_.search.node_count(); }
  std::span<const double> lower() const override { return domain().lower(); }
  std::span<const double> upper() const override { return domain().upper(); }
  std::span<const double> global_lower() const override { return domain().root_lower(); }
  std::span<const double> global_upper() const override { return domain().root_upper(); }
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
  double cutoff() const override { return run_.search.cutoff(); }
  double global_bound() const override { return run_.search.bound(); }
  double pseudocost(Col column, Direction direction) const override;
  void charge(std::int64_t work) override { run_.budget.charge(work); }
  std::int64_t work() const override { return run_.budget.work(); }
  bool spent() override { return run_.search.spent(); }

 private:
  MipRun& run_;
  Pseudocosts& pseudocosts_;
  KnownOptimum optimum_;
  Propagator propagator_;
  Relaxation relaxation_;
  std::vector<Col> integers_;
  std::size_t lazy_rows_taken_ = 0;
  Inequality proof_;

  std::int32_t depth_ = 0;
  double objective_ = -kInfinity;
  std::vector<double> values_;
  std::vector<double> original_values_;  ///< empty until asked for
  std::vector<Col> fractional_;
  mutable std::vector<double> incumbent_;
  mutable std::int64_t incumbent_number_ = 0;
};

}  // namespace weir
