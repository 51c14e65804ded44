#include "engine/decomposition/rounds.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/decomposition/smoothing.hpp"

namespace weir {
namespace {

constexpr double kDefaultGap = 1e-7;
constexpr double kMinImprovement = 1e-10;  // of a reduced cost, relative to the terms that it is the sum of

/// One call of the pricing oracle. Offers are judged by the master's own duals, whatever duals are priced.
class Request final : public PricingRequest {
 public:
  /// Without `master_duals`, every offer is taken.
  Request(Master& master, Budget& budget, const Array<Row, double>& priced, double weight,
          const Array<Row, double>* master_duals)
      : master_(master), budget_(budget), priced_(priced), weight_(weight), master_duals_(master_duals) {}

  const Array<Row, double>& duals() const override { return priced_; }
  double cost_weight() const override { return weight_; }
  Control remaining() const override { return budget_.remaining(); }
  bool spend(std::int64_t work) override {
    budget_.charge(work);
    return !budget_.spent();
  }
  std::optional<Col> offer(double cost, std::span<const Row> rows, std::span<const double> coefficients) override {
    if (rows.size() != coefficients.size()) throw InputError("a column needs one coefficient for each of its rows");
    if (master_duals_ != nullptr && !improves(cost, rows, coefficients)) return std::nullopt;
    const Col column = master_.add_column(cost, rows, coefficients);
    ++taken_;
    return column;
  }

  std::int32_t taken() const { return taken_; }

 private:
  bool improves(double cost, std::span<const Row> rows, std::span<const double> coefficients) const {
    double reduced_cost = master_.cost_weight() * cost;
    double size = std::abs(reduced_cost);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const double term = master_duals_->indices().contains(rows[k]) ? (*master_duals_)[rows[k]] * coefficients[k] : 0;
      reduced_cost -= term;
      size += std::abs(term);
    }
    return reduced_cost < -kMinImprovement * size;
  }

  Master& master_;
  Budget& budget_;
  const Array<Row, double>& priced_;
  double weight_;
  const Array<Row, double>* master_duals_;
  std::int32_t taken_ = 0;
};

/// Solves the master, adds violated rows and prices, round after round, until the gap closes or no column improves.
///
/// Any duals y of the right signs give the Lagrangian bound L(y) = `Master::dual_objective` + what pricing returns.
/// With all costs weighted by 0, L(y) > 0 proves infeasibility. The penalty only guides the search.
class Rounds {
 public:
  Rounds(Master& master, const ColumnOracle& oracle, const RoundSettings& settings, const Control& control)
      : master_(master),
        oracle_(oracle),
        settings_(settings),
        budget_(control),
        smoothing_(settings.smoothing, settings.tunes_smoothing) {}

  ColumnGenerationResult run(Array<Row, double> start) {
    const ScopedTimer timer(budget_, "column generation");
    if (!start.empty() || !master_.has_columns()) {
      start.resize(master_.row_count(), 0.0);
      master_.expect_duals(start);
      price_at(start, 1, nullptr);
    }
    enter(master_.has_penalty() ? MasterPhase::kPenalty : MasterPhase::kFeasibility);
    while (!is_over() && budget_.fits(master_.bytes())) run_round();
    return finish();
  }

 private:
  void run_round() {
    ++rounds_;
    const std::int64_t iterations_before = budget_.iterations();
    if (!solve_master()) return;
    // If no new column enters the basis, their reduced costs are within tolerance, and they would be offered for ever.
    const bool declined = std::exchange(awaits_pivot_, false) && budget_.iterations() == iterations_before;
    const bool feasible = !master_.needs_artificials();
    if (feasible) keep_if_best();
    if (feasible && master_.phase() == MasterPhase::kFeasibility) return enter(MasterPhase::kOptimality);
    log_progress();
    if (is_over()) return;

    const Array<Row, double> duals = master_.duals();
    if (declined && priced_exactly_) return conclude(feasible, duals);
    remove_idle_columns();
    awaits_pivot_ = price(duals, declined) > 0;
    if (is_over()) return;
    if (!awaits_pivot_) return conclude(feasible, duals);
    if (!result_.objective && master_.phase() == MasterPhase::kPenalty && result_.bound) price_at(duals, 0, &duals);
  }

  /// Solves the master until the oracle adds no row. False if it has no optimum.
  bool solve_master() {
    while (true) {
      const Status status = master_.solve(budget_);
      if (status != Status::kOptimal) {
        if (!budget_.spent()) recover_from(status);
        return false;
      }
      solution_ = master_.solution();
      if (!oracle_.add_broken_rows) return true;
      const ScopedTimer timer(budget_, "rows");
      const std::int32_t rows_before = master_.row_count();
      oracle_.add_broken_rows(solution_);
      if (master_.row_count() == rows_before) return true;
    }
  }

  void recover_from(Status status) {
    if (status == Status::kUnbounded && master_.phase() != MasterPhase::kPenalty) {
      if (oracle_.add_broken_rows) throw InputError("the master is unbounded without the rows that are added later");
      result_.status = Status::kUnbounded;
      return;
    }
    // Phase 1 helps if the penalty is too small, or if a new row cuts off the best solution by less than the oracle's
    // tolerance.
    const bool has_remedy = status == Status::kUnbounded ||
                            (master_.phase() == MasterPhase::kOptimality && !std::exchange(repeated_phase_one_, true));
    if (!has_remedy) return budget_.stop(StopReason::kNumerics);
    enter(MasterPhase::kFeasibility);
  }

  /// Prices ever closer to the master's duals until a column is taken, and returns how many were.
  std::int32_t price(const Array<Row, double>& duals, bool exactly) {
    for (std::int32_t mispricings = 0;; ++mispricings) {
      const double weight = exactly ? 0 : smoothing_.centre_weight(mispricings);
      priced_exactly_ = weight == 0;
      tunes_smoothing_ = mispricings == 0 && !exactly;
      const std::int32_t taken = price_at(smoothing_.blend(duals, weight), master_.cost_weight(), &duals);
      if (taken > 0 || priced_exactly_ || is_over()) return taken;
    }
  }

  /// Calls the oracle once, draws the conclusions from the bound, and returns the number of columns taken.
  std::int32_t price_at(const Array<Row, double>& duals, double weight, const Array<Row, double>* master_duals) {
    const ScopedTimer timer(budget_, "pricing");
    ++pricings_;
    const bool tunes = std::exchange(tunes_smoothing_, false);
    Request request(master_, budget_, duals, weight, master_duals);
    const double columns_term = oracle_.price(request);
    columns_ += request.taken();
    budget_.poll();  // a limit may have interrupted a solver that pricing called
    if (budget_.spent()) return request.taken();

    const double bound = columns_term + master_.dual_objective(duals, weight);
    if (!std::isfinite(bound)) return request.taken();
    if (tunes) smoothing_.tune(bound);
    if (weight == master_.cost_weight()) smoothing_.consider(duals, bound);
    if (weight == 0 && !result_.objective && bound > master_.infeasibility_margin(duals)) {
      settle(Status::kInfeasible, duals);
    } else if (weight != 0 && bound >= result_.bound.value_or(-kInfinity)) {
      result_.bound = bound;
      result_.duals = duals;
    }
    return request.taken();
  }

  /// Called when no column improves the master.
  void conclude(bool feasible, const Array<Row, double>& duals) {
    if (master_.phase() == MasterPhase::kFeasibility) {
      if (result_.objective) return budget_.stop(StopReason::kNumerics);
      settle(Status::kInfeasible, duals);
    } else if (feasible) {
      result_.bound = result_.objective;
      settle(Status::kOptimal, duals);
    } else if (master_.phase() == MasterPhase::kPenalty) {
      enter(MasterPhase::kFeasibility);
    } else {
      budget_.stop(StopReason::kNumerics);
    }
  }

  void settle(Status status, const Array<Row, double>& duals) {
    result_.status = status;
    result_.duals = duals;
  }

  void enter(MasterPhase phase) {
    const double old_weight = master_.cost_weight();
    master_.set_phase(phase);
    awaits_pivot_ = false;
    if (master_.cost_weight() == old_weight) return;
    smoothing_.forget();
    if (master_.cost_weight() != 0 && result_.bound) smoothing_.consider(result_.duals, *result_.bound);
  }

  void keep_if_best() {
    const double cost = master_.cost_of(solution_);
    if (cost > result_.objective.value_or(kInfinity)) return;
    result_.objective = cost;
    result_.values = solution_;
  }

  /// Removes columns only after the master's objective has changed, so that the rounds cannot cycle. The best solution
  /// keeps its columns, so the master stays feasible whatever rows are added.
  void remove_idle_columns() {
    const double before = std::exchange(last_objective_, master_.objective());
    if (settings_.idle_rounds == 0 || std::abs(last_objective_ - before) <= kMinImprovement * std::abs(before)) return;
    removed_ += master_.remove_idle_columns(settings_.idle_rounds, result_.values);
  }

  bool is_over() {
    if (result_.status != Status::kUnknown) return true;
    if (result_.objective && result_.bound) {
      const double allowed = std::max(settings_.absolute_gap, settings_.gap * std::abs(*result_.objective));
      if (*result_.objective - *result_.bound <= allowed) result_.status = Status::kOptimal;
    }
    if (result_.bound && *result_.bound >= settings_.cutoff) budget_.stop(StopReason::kCutoff);
    return result_.status != Status::kUnknown || budget_.spent();
  }

  void log_progress() {
    const bool due = budget_.progress_due();
    if (!due && !budget_.logs(LogLevel::kDetail)) return;
    budget_.log(
        due ? LogLevel::kProgress : LogLevel::kDetail,
        fmt::format("round {}: master {:.9g}, best {:.9g}, bound {:.9g}, {} rows, {} columns, {} pivots, {:.1f} s",
                    rounds_, master_.objective(), result_.objective.value_or(kInfinity),
                    result_.bound.value_or(-kInfinity), master_.row_count(), columns_ - removed_, budget_.iterations(),
                    budget_.seconds()));
  }

  ColumnGenerationResult finish() {
    if (result_.status == Status::kUnknown && result_.objective) result_.status = Status::kFeasible;
    if (result_.status == Status::kInfeasible || result_.status == Status::kUnbounded) result_.bound.reset();
    if (result_.objective && result_.bound) result_.bound = std::min(*result_.bound, *result_.objective);
    if (!result_.duals.empty()) result_.duals.resize(master_.row_count(), 0.0);
    result_.method = "column-generation";
    result_.statistics.set("rounds", rounds_);
    result_.statistics.set("pricings", pricings_);
    result_.statistics.set("columns", columns_);
    result_.statistics.set("removed_columns", removed_);
    result_.statistics.set("rows", master_.row_count());
    result_.statistics.set("iterations", budget_.iterations());
    budget_.report(result_);
    return std::move(result_);
  }

  Master& master_;
  const ColumnOracle& oracle_;
  const RoundSettings& settings_;
  Budget budget_;
  Smoothing smoothing_;
  ColumnGenerationResult result_;
  std::vector<ColumnValue> solution_;  ///< of the master
  double last_objective_ = 0;
  bool awaits_pivot_ = false;     ///< the last round added columns
  bool priced_exactly_ = false;   ///< and priced them at the master's own duals
  bool tunes_smoothing_ = false;  ///< the next pricing is the first of its round
  bool repeated_phase_one_ = false;
  std::int64_t rounds_ = 0;
  std::int64_t pricings_ = 0;
  std::int64_t columns_ = 0;
  std::int64_t removed_ = 0;
};

}  // namespace

RoundSettings::RoundSettings(const Options& options)
    : smoothing(options.real("colgen.smoothing")),
      idle_rounds(static_cast<std::int32_t>(options.integer("colgen.idle_rounds"))),
      gap(options.is_set("gap") ? options.real("gap") : kDefaultGap),
      absolute_gap(options.is_set("absolute_gap") ? options.real("absolute_gap") : 0) {}

ColumnGenerationResult generate_columns(Master& master, const ColumnOracle& oracle, const RoundSettings& settings,
                                        const Control& control, Array<Row, double> start) {
  return Rounds(master, oracle, settings, control).run(std::move(start));
}

RestrictedResult solve_restricted_master(Master& master, const Control& control) {
  Budget budget(control);
  master.set_phase(MasterPhase::kPenalty);
  const Status status = master.solve(budget);
  RestrictedResult result;
  result.estimate = master.objective();
  if (status == Status::kOptimal && !master.needs_artificials()) {
    result.status = Status::kFeasible;
    result.values = master.solution();
    result.objective = master.cost_of(result.values);
  }
  result.method = "restricted-master";
  result.statistics.set("iterations", budget.iterations());
  budget.report(result);
  return result;
}

}  // namespace weir
