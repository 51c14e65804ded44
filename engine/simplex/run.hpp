#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "core/budget.hpp"
#include "core/random.hpp"
#include "core/scoped_timer.hpp"
#include "engine/simplex/tableau.hpp"

namespace weir {

/// Why a simplex loop returned.
enum class Stop : std::uint8_t {
  kLooksOptimal,  ///< for the working bounds and costs
  kInfeasible,    ///< `Witness::farkas` is a tested proof
  kUnbounded,     ///< `Witness::ray` improves without end, from any feasible point
  kCutoff,
  kLimit,
  kRebuildDue,  ///< the factors are worn, or have lost accuracy
  kStuck,       ///< this method cannot decide; the other may
};

/// Certificates in the user's units.
struct Witness {
  Array<Row, double> farkas;
  Array<Col, double> ray;
};

struct SimplexCounts {
  std::int64_t dual_iterations = 0;
  std::int64_t primal_iterations = 0;
  std::int64_t barrier_iterations = 0;
  std::int64_t crossover_iterations = 0;
  std::int64_t bound_flips = 0;

  std::int64_t iterations() const {
    return dual_iterations + primal_iterations + barrier_iterations + crossover_iterations;
  }
};

/// What the methods share during one solve.
struct SimplexRun {
  Tableau& tableau;
  Budget& budget;
  Random& random;
  Witness& witness;
  std::int64_t iteration_limit = kUnlimited;
  double cutoff = kInfinity;       ///< on the scaled objective
  bool is_cold = false;            ///< far from the optimum: perturb at once
  bool is_nearly_optimal = false;  ///< a phase 1 would spoil the basis
  bool is_trial = false;           ///< the vertex will be thrown away: don't factorise for wear
  bool shows_progress = false;
  double bound = -kInfinity;  ///< proved, on the scaled objective
  double estimate = 0;        ///< the working objective where the last method stopped
  SimplexCounts counts;
  /// Asked whenever the chosen method has new factors. True ends it, as a limit would.
  std::function<bool()> gives_way;

  /// Charges the work so far, and says whether to stop.
  bool must_stop() {
    tableau.charge(budget);
    return counts.iterations() >= iteration_limit || budget.spent();
  }
  bool must_give_way() const { return gives_way && gives_way(); }
  bool factors_are_worn() const { return !is_trial && tableau.wants_factorization(); }
  /// Whether a pivot must be refused, and the factors rebuilt. Repeated trouble makes the factorisation more careful.
  bool distrusts(const Pivot& pivot);
  /// Records sign * y as the proof of infeasibility, if it is one.
  bool accept_farkas(const WorkVector<Row>& y, double sign);
  /// Raises `bound` to what the present duals prove. The dual method must be in phase 2.
  void prove_bound();
  bool wants_progress_line() const {
    return budget.logs(LogLevel::kDetail) || (shows_progress && budget.progress_due());
  }
  void log_progress(std::string_view phase) const;
  /// Tells the run's observer of an exchange that has been made and counted.
  void announce(const Pivot& pivot, Var leaving, bool is_dual) const;
};

/// Books a step of an iteration to the profile, with its work.
class StepTimer {
 public:
  StepTimer(SimplexRun& run, const char* step) : run_(flushed(run)), timer_(run.budget, step) {}
  ~StepTimer() { flushed(run_); }
  StepTimer(const StepTimer&) = delete;
  StepTimer& operator=(const StepTimer&) = delete;

 private:
  static SimplexRun& flushed(SimplexRun& run) {
    if (run.budget.control().profile != nullptr) run.tableau.charge(run.budget);
    return run;
  }

  SimplexRun& run_;
  ScopedTimer timer_;
};

/// Calls `step` under a `StepTimer`.
decltype(auto) timed(SimplexRun& run, const char* name, auto&& step) {
  const StepTimer timer(run, name);
  return step();
}

}  // namespace weir
