#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// A dive on the worker's own domain and LP.
class NodeDive final : public Dive {
 public:
  explicit NodeDive(NodeState& state) : state_(state) {}

  /// Returns the domain and the LP to the node.
  void finish();

  bool narrow(Col column, double lower, double upper) override;
  std::int32_t level() const override { return count_of(trail_sizes_); }
  void backtrack(std::int32_t level) override;
  std::span<const double> lower() const override { return state_.lower(); }
  std::span<const double> upper() const override { return state_.upper(); }
  Status solve(std::int64_t iteration_limit) override;
  std::span<const double> values() const override { return state_.lp().values(); }
  double objective() const override { return state_.lp().objective(); }

 private:
  NodeState& state_;
  std::vector<std::int32_t> trail_sizes_;  ///< before each level
  bool saved_ = false;
};

/// Calls the heuristics, and gives them their tools.
class HeuristicRunner final : public HeuristicTools {
 public:
  /// The heuristics and their account of work outlast the worker.
  HeuristicRunner(NodeState& state, std::span<const Named<Heuristic>> heuristics, std::int64_t& work);

  void run(HeuristicTiming timing);

  HeuristicTiming timing() const override { return timing_; }
  std::int32_t nesting() const override { return state_.run().task.nesting; }
  std::int32_t restarts() const override { return state_.run().reformulation.restart_count(); }
  std::int64_t heuristic_work() const override { return work_; }
  bool submit(std::span<const double> values) override;
  bool complete(std::span<const double> values) override;
  Dive& dive() override { return dive_; }
  SubMipResult solve(const SubMip& sub_mip) override;
  Status solve(LpSolver& lp, std::int64_t iteration_limit) override;

 private:
  void require_point(std::span<const double> values) const;

  NodeState& state_;
  std::span<const Named<Heuristic>> heuristics_;
  std::int64_t& work_;
  NodeDive dive_;
  HeuristicTiming timing_ = HeuristicTiming::kBeforeLp;
  const Named<Heuristic>* running_ = nullptr;
};

}  // namespace weir
