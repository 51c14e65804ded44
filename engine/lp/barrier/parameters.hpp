#pragma once

#include <cstdint>

#include "core/options/expert.hpp"

namespace weir {

struct BarrierParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  std::int32_t max_iterations = int32("barrier.max_iterations", 500, "The most iterations of the barrier method");
  /// An iteration or two beyond the usual 1e-8 tell basic variables from nonbasic ones, and save more in crossover.
  double target_error =
      real("barrier.target_error", 1e-9, "The relative residuals and gap at which crossover starts", 0, 1);
  double early_error = real("barrier.early_error", 1e-6,
                            "Crossover starts at this error already if iterations gain little or are costly", 0, 1);
  /// From a point with a larger error, crossover and its clean-up are no faster than a cold simplex.
  double acceptable_error =
      real("barrier.acceptable_error", 1e-4, "The largest error of a point given to crossover", 0, 1);
  std::int32_t stall_iterations =
      int32("barrier.stall_iterations", 20, "Iterations without progress before it stops", 1);
  std::int32_t final_stall_iterations =
      int32("barrier.final_stall_iterations", 3, "Iterations without progress before it stops near the optimum", 1);
  std::int32_t max_correctors = int32("barrier.max_correctors", 6, "The most centrality correctors in an iteration");
  std::int32_t max_refinements = int32("barrier.max_refinements", 10, "The most refinement steps for a direction");
  double ordering_ratio =
      real("barrier.ordering_ratio", 10, "Another ordering is tried if the factor would cost this many times as much");
};

}  // namespace weir
