#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/benders/block_lp.hpp"
#include "engine/search/running_mean.hpp"

namespace weir::benders {

/// What a group of blocks says about a point u of the first stage. Objective values are minimised, and are means by
/// the blocks' weights. Rows and columns are those of the whole problem.
struct Evaluation {
  /// `kFailed` covers an unbounded block and numerical trouble.
  enum class End : std::uint8_t { kSolved, kInfeasible, kFailed, kStopped };

  bool has_answer() const { return end == End::kSolved || end == End::kInfeasible; }

  End end = End::kSolved;
  std::int32_t group = 0;
  /// The cut is theta >= bound + slopes'(x - u), or for an infeasible block the same with 0 in place of theta.
  double bound = 0;
  std::vector<double> slopes;  ///< of LPs only
  SparseVector<Row> duals;     ///< the multipliers that give the cut; only if the whole problem is an LP
  double objective = 0;        ///< of `values`
  SparseVector<Col> values;
  std::vector<double> objectives;  ///< of each block
};

/// The evaluations of a chunk's groups, and what they cost.
struct ChunkAnswer {
  std::vector<Evaluation> evaluations;
  StopReason stop_reason = StopReason::kNone;
  std::int64_t work = 0;
  std::int64_t pivots = 0;
  std::int64_t mips = 0;
  std::int64_t bytes = 0;  ///< that the chunk keeps
};

/// The point at which blocks are solved, and how.
struct Query {
  std::vector<double> point;
  bool is_integral = false;       ///< the cuts then need only hold at integral points
  std::optional<double> mip_gap;  ///< if given, integrality is enforced, to this relative gap
};

/// Consecutive blocks that share one theta in the master.
struct Group {
  std::span<const Block> blocks;
  double weight = 0;  ///< the sum of the blocks' weights
};

/// Consecutive groups that are solved as one job. A chunk owns its solvers and a basis for each block, so its answers
/// do not depend on the thread or rank that asks.
class Chunk {
 public:
  /// All arguments must outlive it.
  Chunk(const Decomposition& parts, std::span<const Group> groups, std::int32_t first_group, const Options& options,
        bool wants_duals);

  /// Ends after a group that fails or is stopped.
  ChunkAnswer evaluate(const Query& query, const Control& control);

 private:
  bool prefers_neighbours_basis() const;
  /// If blocks are infeasible, the cut is that of the most infeasible one. With `from_neighbour`, each block starts
  /// from the basis of the one before.
  Evaluation evaluate(const Group& group, const Query& query, bool from_neighbour, Budget& budget);
  // `factor` turns the block's objective into its part of the minimised mean.
  void add_cut(const Block& block, const LpSolver& lp, double factor, Evaluation& sum) const;
  void add_solution(const Block& block, double factor, double objective, std::span<const double> values,
                    Evaluation& sum) const;
  void add_integer_solution(const Block& block, double factor, const BlockLp& solver, double gap, Budget& budget,
                            Evaluation& sum);

  const Decomposition& parts_;
  std::span<const Group> groups_;
  std::int32_t first_group_;
  const Options& options_;
  bool wants_duals_;
  bool lifts_;
  std::map<std::int32_t, BlockLp> lps_;  ///< by recourse
  std::vector<Basis> bases_;             ///< by block
  std::int64_t mips_ = 0;
  RunningMean work_from_neighbour_;  ///< the work at integral points, for either way to start
  RunningMean work_from_own_basis_;
};

}  // namespace weir::benders
