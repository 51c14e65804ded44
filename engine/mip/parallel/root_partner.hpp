#pragma once

#include "engine/mip/tree/worker.hpp"

namespace weir {

/// Takes a step of the lead's root while a partner on a second thread runs the heuristics: those without an LP beside
/// the first LP, and all beside the cuts.
///
/// The partner stamps each finding with its own work. When the lead asks, it gets exactly those with a stamp within a
/// share of the step's work so far, and waits if the partner has not come that far. The partner hears nothing from the
/// lead during the step. So the result does not depend on the scheduling.
void search_beside(MipRun& run, Worker& lead, const Worker::RootStep& step, SubMipSolver sub_mip_solver);

}  // namespace weir
