#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/resource_paths/labeller.hpp"
#include "engine/decomposition/node/prices.hpp"

namespace weir::bcp {

enum class PricingLevel : std::uint8_t { kQuick, kThorough, kExact };

/// The columns of negative reduced cost that one pricing has found.
struct Priced {
  ColumnList columns;
  /// For each subproblem, the least reduced cost or 0, whichever is less. It is proved only by an exact pricing.
  Array<Subproblem, double> least;
  std::int64_t labels = 0;
};

/// Finds columns. It keeps the memory of its labelling between calls, and serves one thread at a time.
class Pricer {
 public:
  Pricer(const Model& model, std::int32_t threads)
      : model_(model), threads_(threads), labellers_(model.graphs.size()) {}

  /// Up to `most` columns of the node's pool. This is exact for an enumerated node.
  Priced scan_pool(const NodeState& state, const Prices& prices, std::int32_t most, Budget& budget) const;
  /// Solves the subproblems; a pricing function is exact at every level. It may enforce more resources in the node's
  /// graphs. Nothing, if it met a limit or needed over `max_labels` in one direction.
  std::optional<Priced> solve(NodeState& state, const Prices& prices, PricingLevel level, std::int32_t max_labels,
                              Budget& budget);
  Labeller& labeller(Subproblem subproblem) { return labellers_[to_int(subproblem)]; }

 private:
  struct Answer {
    ColumnList columns;
    double least = 0;
    std::int64_t labels = 0;
    bool is_complete = false;
  };

  Answer solve_paths(NodeState& state, const Prices& prices, Subproblem subproblem, PricingLevel level,
                     std::int32_t max_labels, Budget& budget);
  Answer solve_sets(const NodeState& state, const Prices& prices, Subproblem subproblem, Budget& budget) const;

  const Model& model_;
  std::int32_t threads_;
  std::vector<Labeller> labellers_;
};

}  // namespace weir::bcp
