#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/budget.hpp"
#include "engine/lp/barrier/interior_point.hpp"
#include "engine/lp/barrier/kkt_solver.hpp"
#include "engine/lp/barrier/parameters.hpp"

namespace weir {

struct BarrierSettings {
  BarrierParameters parameters;
  bool shows_progress = false;
  /// Optional. Called before each iteration, with the number done so far; true interrupts the method.
  std::function<bool(std::int32_t iterations)> should_stop;
  /// Optional. It then decides on convergence, in the caller's own measure, once the error is near the target.
  std::function<bool(const InteriorPoint& point)> accepts_point;
  /// Optional. Gets the multipliers of the rows if they seem to prove infeasibility; true ends the method.
  std::function<bool(std::span<const double> y)> accepts_farkas;
  /// Multiplies the distance of the starting point from the bounds.
  double start_distance = 1;
  /// Below this error the method may end before its target, as `kAcceptable`.
  double early_error = 0;
};

enum class BarrierStatus : std::uint8_t {
  kConverged,    ///< to the target error
  kAcceptable,   ///< it stalled or ended early, within the acceptable error
  kInfeasible,   ///< `accepts_farkas` has the proof
  kFailed,       ///< it stalled or diverged, as on an unbounded problem
  kInterrupted,  ///< by the budget or by `should_stop`
};

struct BarrierResult {
  BarrierStatus status = BarrierStatus::kFailed;
  std::optional<InteriorPoint> point;  ///< the best iterate, if there was any
  KktResiduals residuals;              ///< of that point
  std::int32_t iterations = 0;

  bool is_nearly_optimal() const { return status == BarrierStatus::kConverged || status == BarrierStatus::kAcceptable; }
};

/// The primal-dual interior-point method: Mehrotra's predictor-corrector (1992) with Gondzio's centrality correctors
/// (1996), weighted as by Colombo and Gondzio (2008). The form of an LP needs a row and a finite bound, and `kkt` must
/// be made for the same form.
BarrierResult solve_barrier(const StandardForm& form, KktSolver& kkt, const BarrierSettings& settings, Budget& budget);

std::string progress_line(std::string_view method, std::int32_t iteration, const KktResiduals& residuals,
                          const StandardForm& form, const Budget& budget);

}  // namespace weir
