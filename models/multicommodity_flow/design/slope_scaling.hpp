#pragma once

#include <weir/options.hpp>

#include "models/multicommodity_flow/design/routing.hpp"

namespace weir::multicommodity_flow {

/// Slope scaling (Kim and Pardalos, 1999): solves the flow again and again, with each fixed cost spread over what a
/// unit of its arc has lately carried. Arcs that carry little get costly and are dropped. It starts from `flow`, ends
/// when it no longer improves, and returns its best design, even if that splits single paths.
Design scale_slopes(const DesignProblem& problem, const Result& flow, const Options& flow_options, const PlanSink& sink,
                    Budget& budget);

}  // namespace weir::multicommodity_flow
