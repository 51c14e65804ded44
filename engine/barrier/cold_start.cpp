#include "engine/barrier/cold_start.hpp"

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "engine/barrier/crossover.hpp"
#include "engine/barrier/interior_point.hpp"
#include "engine/simplex/crash.hpp"

namespace weir {
namespace {

// No run of the barrier method costs less, so a simplex that is nearly done need not look.
constexpr double kLeastBarrierWork = 5e6;
constexpr double kLeastBarrierWorkPerEntry = 400;
constexpr double kOrderingsWorthTheLook = 10;
// The simplex method jumps about in memory, so on a large model a unit of its work takes up to three times as long.
constexpr double kVariablesInCache = 40'000;
constexpr double kGreatestCacheCost = 2;

/// A model made ready for the barrier method.
class Barrier {
 public:
  explicit Barrier(SimplexRun& run) : run_(run), form_(run.tableau.model) {
    if (form_.row_count() > 0 && !form_.bounds.empty()) ordering_ = order_rows(form_, run.budget);
    if (ordering_ && run.budget.logs(LogLevel::kDetail)) {
      run.budget.log(
          LogLevel::kDetail,
          fmt::format("barrier: {} dense columns, {:.3g} entries and {:.3g} products in the factor, work {:.3g}",
                      ordering_->dense_columns.size(), ordering_->factor_entries, ordering_->factor_products,
                      predicted_work()));
    }
  }

  /// What a typical number of iterations would cost; infinite if the method cannot be used.
  double predicted_work() const {
    if (!ordering_ || bytes() > static_cast<double>(run_.budget.control().limits.memory)) return kInfinity;
    // About 20 iterations at 1,000 columns, and 4 more for each doubling.
    const double iterations = std::max(15, 4 * std::ilogb(form_.column_count()) - 18);
    constexpr double kSolvesPerIteration = 4;
    constexpr double kProductsPerUnit = 14;
    const auto dense = static_cast<double>(ordering_->dense_columns.size());
    const double triangles = 2 * ordering_->factor_entries + (20 + 4 * dense) * form_.row_count();
    const double pass = 2.0 * form_.matrix.entry_count() + 16.0 * form_.column_count();
    const double factorization =
        ordering_->products + ordering_->factor_products / kProductsPerUnit + (3 + dense / 3) * triangles;
    return iterations * (factorization + kSolvesPerIteration * (triangles + pass) + 2 * pass);
  }

  /// Leaves the tableau alone if it finds no useful point.
  bool find_basis() {
    if (predicted_work() == kInfinity) return false;
    const std::optional<InteriorPoint> point = follow_central_path(form_, *ordering_, run_);
    if (point) cross_over(form_, *point, run_);
    return run_.is_nearly_optimal = point.has_value();
  }

 private:
  double bytes() const {
    return 12 * ordering_->factor_entries + 60.0 * form_.matrix.entry_count() + 250.0 * form_.column_count() +
           static_cast<double>(run_.tableau.bytes());
  }

  SimplexRun& run_;
  StandardForm form_;
  std::optional<Ordering> ordering_;
};

/// About what ordering the rows would cost, from the lengths of the columns alone.
double ordering_work(const ScaledModel& model) {
  std::vector<std::int32_t> lengths;
  for (const Var var : model.structural) lengths.push_back(model.matrix.column(var).size);
  const std::int32_t longest = longest_sparse_column(lengths, model.row_count());
  double products = 0;
  for (const double length : lengths) products += length <= longest ? length * length : 0;
  const double rows = model.row_count();
  return products + 30 * std::min(products, rows * rows / 8) + 20 * static_cast<double>(model.matrix.entry_count());
}

/// Watches the simplex method, and says when the barrier method should take over.
class Referee {
 public:
  explicit Referee(SimplexRun& run) : run_(run), first_work_(run.budget.work()), last_work_(first_work_) {}

  bool prefers_barrier() {
    const double ahead = simplex_work_ahead();
    const auto entries = static_cast<double>(run_.tableau.model.matrix.entry_count());

    if (ahead < kLeastBarrierWork + kLeastBarrierWorkPerEntry * entries) return false;
    if (!barrier_) {
      if (ordering_work_ == 0) ordering_work_ = ordering_work(run_.tableau.model);
      if (ahead < kOrderingsWorthTheLook * ordering_work_) return false;
      barrier_.emplace(run_);
      last_work_ = run_.budget.work();
    }
    return has_chosen_barrier_ = ahead > barrier_->predicted_work();
  }

  Barrier* winner() { return has_chosen_barrier_ ? &*barrier_ : nullptr; }

 private:
  /// As much again as so far, and at the present rate an iteration for each violated row and for half of all rows.
  double simplex_work_ahead() {
    const std::int64_t work = run_.budget.work() - std::exchange(last_work_, run_.budget.work());
    const std::int64_t iterations =
        run_.counts.iterations() - std::exchange(last_iterations_, run_.counts.iterations());
    const double rate = static_cast<double>(work) / static_cast<double>(std::max<std::int64_t>(iterations, 20));
    double violated = 0;
    run_.tableau.vertex.basic.merit.for_each_positive([&](Position) { ++violated; });
    const ScaledModel& model = run_.tableau.model;
    const double slowdown = 1 + std::min(kGreatestCacheCost, model.variable_count() / kVariablesInCache);
    return slowdown *
           (static_cast<double>(run_.budget.work() - first_work_) + rate * (violated + model.row_count() / 2.0));
  }

  SimplexRun& run_;
  std::int64_t first_work_;
  std::int64_t last_work_;
  std::int64_t last_iterations_ = 0;
  double ordering_work_ = 0;
  std::optional<Barrier> barrier_;
  bool has_chosen_barrier_ = false;
};

}  // namespace

SimplexVerdict solve_from_cold(SimplexRun& run, SimplexWorkspace& workspace) {
  const SimplexSettings& settings = run.tableau.settings;
  if (settings.method == SimplexMethod::kBarrier && run.tableau.model.crossed_bounds == 0 &&
      Barrier(run).find_basis()) {
    return run_simplex(run, workspace);
  }
  if (settings.crash) crash(run.tableau, run.budget);
  run.is_cold = true;
  if (settings.method != SimplexMethod::kAuto) return run_simplex(run, workspace);

  Referee referee(run);
  run.gives_way = [&] { return referee.prefers_barrier(); };
  const SimplexVerdict verdict = run_simplex(run, workspace);
  run.gives_way = nullptr;
  if (referee.winner() == nullptr) return verdict;
  run.is_cold = !referee.winner()->find_basis();
  return run_simplex(run, workspace);
}

}  // namespace weir
