#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "engine/path_flow/path_pool.hpp"

namespace weir::path_flow {

/// A capacity that takes part in an `AugmentedLagrangian`.
struct ActiveCapacity {
  Capacity capacity{};
  double rho = 0;
  double multiplier = 0;
  double margin = 0;  ///< the run aims this far below the capacity
};

/// The method of multipliers on the pool's paths and some of the capacities. A capacity with the multiplier w that is
/// overloaded by m has the price max(0, w + rho m). In a *pass* each commodity in turn moves flow from its longer
/// paths to its shorter ones, by gradient projection as in traffic assignment. Then each w moves to its price. The
/// demands always hold exactly.
///
/// The iterates circle round the optimum, and their average lies far closer to it. So a run ends at the average, and
/// the next starts there, as in restarted primal-dual methods (Applegate, Hinder, Lu and Lubin, 2023).
///
/// A pass costs little more than the split commodities do: it leaves out what all paths of a commodity have in common,
/// and the paths without flow that have not moved of late.
class AugmentedLagrangian {
 public:
  /// How far the average is from optimal, in units of cost, and how far it is from the start, in the norm of rho.
  struct Progress {
    double excess = 0;  ///< of the flows' lengths over those of the shortest known paths
    double flow_distance = 0;
    double price_distance = 0;
  };

  /// The last two ignore the costs. Only the last may take from a commodity that is delivered in full.
  enum class Aim : std::uint8_t { kOptimum, kFeasibility, kFeasibilityByShortfalls };

  /// Starts from the pool's flow.
  AugmentedLagrangian(PathPool& pool, std::vector<ActiveCapacity> active, Aim aim, Budget& budget);

  /// Unless the budget runs out, leaves the average flow in the pool, and the average multipliers in `active()`.
  Progress optimize(std::int32_t passes, Random& random);
  /// Stops as soon as the hard capacities hold, and only then leaves its flow in the pool.
  bool make_feasible(std::int32_t max_passes, Random& random);
  const std::vector<ActiveCapacity>& active() const { return active_; }

 private:
  /// The price is the positive part of `raw_price`, which is w + rho m.
  struct Row {
    double raw_price = 0;
    double rho = 0;
  };
  struct SoftRow {
    std::int32_t row = 0;
    double overload = 0;  ///< that pays the penalty
  };
  struct alignas(64) Column {
    double cost = 0;
    double amount = 0;
    double average = 0;    ///< over the run, if the amount changes no more
    double length = 0;     ///< when last looked at
    double curvature = 0;  ///< a bound on the rate at which its flow lengthens it
    double step = 0;       ///< about 1 / curvature
    std::int32_t first = 0;
    std::int32_t last = 0;
    std::int32_t position = 0;  ///< in the pool
    std::int32_t last_move = 0;
  };
  /// The columns of a commodity: its working set, and then those that are looked at only now and then.
  struct Block {
    double demand = 0;
    Commodity commodity{};
    std::int32_t first = 0;
    std::int32_t working_end = 0;
    std::int32_t last = 0;
  };

  void add_block(Commodity commodity, const Array<Capacity, std::int32_t>& row_of);
  double length(const Column& column) const;
  void load(const Column& column, double amount);
  std::span<const std::int32_t> rows_of(const Column& column) const {
    return {entries_.data() + column.first, entries_.data() + column.last};
  }
  std::span<Column> working_set(const Block& block) {
    return {columns_.data() + block.first, columns_.data() + block.working_end};
  }
  void set_steps(const Block& block);
  void choose_working_set(Block& block);
  void equilibrate(const Block& block);
  void prefetch(const Block& later, const Block& sooner) const;
  void run_pass(Random& random);
  void update_multipliers();
  bool fits() const;
  void store(double Column::* amount);

  PathPool& pool_;
  Budget& budget_;
  Aim aim_;
  double min_curvature_ = 1e-3;
  std::vector<ActiveCapacity> active_;
  std::vector<Row> rows_;  ///< those of `active_`, and then a few idle ones, which pad the columns
  std::vector<SoftRow> soft_rows_;
  std::vector<std::int32_t> marks_;       ///< by row; 0 between uses
  std::vector<std::int32_t> found_rows_;  ///< scratch
  std::vector<std::int32_t> entries_;
  std::vector<Column> columns_;
  std::vector<Block> blocks_;
  std::vector<Block> working_blocks_;
  std::int32_t pass_ = 0;
  double share_left_ = 1;  ///< of the passes of this run
  std::int64_t work_ = 0;
};

}  // namespace weir::path_flow
