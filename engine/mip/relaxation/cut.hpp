#pragma once

#include <cstdint>
#include <memory>

#include "engine/mip/model/proof_listener.hpp"

namespace weir {

/// A row beyond the problem's own, shared by the pool and the LP. Its columns are sorted.
struct Cut : Inequality {
  double norm = 1;              ///< Euclidean, of the coefficients
  std::int32_t separator = -1;  ///< the one that found it, numbered as in `Separation`
  std::int32_t age = 0;         ///< in the LP: solves since it was binding; in the pool: rounds since it was chosen
  bool was_in_lp = false;
  bool retired = false;  ///< it does not return to the LP with a node's basis
  bool in_lp = false;
  bool is_propagated = false;
  bool lazy = false;  ///< a lazy constraint, which returns to the LP whenever it is violated
  std::shared_ptr<RowProof> proof;
};

}  // namespace weir
