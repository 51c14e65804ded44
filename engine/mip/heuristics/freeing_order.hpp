#pragma once

#include <cstdint>
#include <vector>

#include "core/random.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Orders in which a neighbourhood of the incumbent frees the integer columns.
enum class FreeingOrder : std::uint8_t {
  kRandom,        ///< mutation (Rothberg, 2007)
  kInterval,      ///< from a random column on; models list related columns together
  kBreadthFirst,  ///< through the graph of rows and columns, from a random column
  kShortRows,     ///< the same, but along short rows first, which link their columns most strongly
  kRandomRows,    ///< a connected set of rows that grows at random
  kCrossover,     ///< where other solutions of the pool differ, and then outward from there
  kRelaxation,    ///< where the node's LP solution differs, and then by rising reduced cost
};

/// Lists the integer columns that are not fixed globally in such an order.
std::vector<Col> columns_to_free(FreeingOrder order, NodeContext& node, Random& random);

}  // namespace weir
