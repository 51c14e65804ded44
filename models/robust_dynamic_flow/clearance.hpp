#pragma once

#include <cstdint>
#include <optional>

#include <weir/robust_dynamic_flow.hpp>

#include "core/budget.hpp"

namespace weir::robust_dynamic_flow {

struct Clearance {
  std::int32_t step = 0;          ///< the horizon, if no earlier step will do; then the model may be infeasible
  Array<Node, Series> too_early;  ///< as in `Result`
};

/// The earliest step by which all can arrive, by bisection with a maximum flow for each step tried; a later step allows
/// all that an earlier one does. Nothing after a limit.
std::optional<Clearance> find_clearance(const Model& model, Budget& budget);

}  // namespace weir::robust_dynamic_flow
