#pragma once

#include <cstdint>
#include <vector>

#include "engine/mip/cuts/lp_point.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Probes the fractional binary columns between the root's rounds of cuts. Unlike presolve, it knows which columns
/// matter to the LP, and it can use the cutoff, the reduced costs and all that the search has learned. It fixes
/// columns, and adds to the cliques and the variable bounds those implications that the separators can use.
class RootProbing {
 public:
  RootProbing(NodeContext& context, LpPoint& point) : context_(context), point_(point) {}

  /// Call it with an optimal LP of the root. Returns whether it has found global bounds.
  bool run();

 private:
  void probe(Col binary);
  /// Leaves the literal and all that follows on the trail. Returns false if no better solution has it.
  bool assume(Literal cause);
  void keep_implications(Literal cause);
  void tighten(const BoundLiteral& bound);

  NodeContext& context_;
  LpPoint& point_;
  Array<Col, double> probed_at_;      ///< the gap at which each column was last probed
  std::vector<BoundLiteral> at_one_;  ///< the bounds that the value 1 implies
  std::int64_t tightenings_ = 0;
};

}  // namespace weir
