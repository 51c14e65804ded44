#pragma once

#include <weir/robust_flow.hpp>

#include "models/common/units.hpp"

namespace weir::robust_flow {

/// The size of a typical cost, capped at 1. Flows are integers, so they need no such unit.
inline double cost_unit(const Model& model) {
  if (model.problem == Goal::kMaxFlow) return 1;
  Magnitudes costs;
  for (const Link& link : model.arcs) costs.add(link.cost);
  return 1 / costs.scale_factor();
}

/// The same for the objective.
inline double objective_unit(const Model& model) {
  return model.criterion == Criterion::kRelativeRegret ? 1 : cost_unit(model);
}

}  // namespace weir::robust_flow
