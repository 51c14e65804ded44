// The LP relaxation. Both methods take their bounds from the run's pricing, so no bound rests on an LP's tolerances.

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include <weir/column_generation.hpp>
#include <weir/lp_solver.hpp>

#include "core/scoped_timer.hpp"
#include "models/frame/methods.hpp"
#include "models/robust_flow/methods.hpp"

namespace weir::robust_flow {
namespace {

/// With more scenarios the master converges more slowly than the simplex method on the compact LP.
constexpr std::int32_t kMostMasterScenarios = 100;
constexpr double kSmoothing = 0.9;
constexpr double kMasterGap = 1e-8;  // as a share of the first gap
constexpr double kSettled = 1e-4;    // a first gap of this share of the bound's error is mere rounding
constexpr std::int32_t kIdleRounds = 20;
constexpr std::int32_t kRowsPerRound = 20;

double worst_score(const Run& run, const Flows& flows) { return std::ranges::max(run.objective.scores(flows)); }

/// Dantzig-Wolfe: the master mixes whole flows, to minimise y subject to y >= the mix's score in each scenario.
/// Scores are measured from the first bound, in units of the first gap, so that its numbers are near 1.
class Decomposition {
 public:
  Decomposition(Run& run, const Flows& first)
      : run_(run),
        first_(first),
        origin_(run.weighted.value),
        scale_(worst_score(run, first) - origin_),
        master_(master_options(run.options)) {
    for (std::int32_t scenario = 0; scenario < run.objective.scenario_count(); ++scenario)
      rows_.push_back(master_.add_row(0, kInfinity));
    master_.add_variable(1, 0, 2, rows_, std::vector<double>(rows_.size(), 1));
    rows_.push_back(master_.add_row(1, 1));
    changes_[master_.add_column(0, rows_, column_of(first))] = {};
  }

  Flows solve() {
    Control control = main_control(run_.budget);
    control.log_level = LogLevel::kWarning;
    const ColumnGenerationResult result =
        master_.solve({.price = [&](Pricing& pricing) { return price(pricing); }}, control);
    run_.budget.absorb(result);
    run_.budget.count_iterations(static_cast<std::int64_t>(result.statistics["iterations"]));
    // Each change from the first flow is a circulation, so the mix is conserved even if the master is a little off.
    Flows mix = first_;
    for (const auto& [column, share] : result.values) {
      for (const auto& [arc, change] : changes_[column]) mix[arc] += share * change;
    }
    return mix;
  }

 private:
  static Options master_options(const Options& given) {
    Options options = inner_options(given).set("gap", 0).set("absolute_gap", kMasterGap);
    if (!given.is_set("colgen.smoothing")) options.set("colgen.smoothing", kSmoothing);
    if (!given.is_set("colgen.idle_rounds")) options.set("colgen.idle_rounds", kIdleRounds);
    return options;
  }

  std::vector<double> column_of(const Flows& flows) const {
    std::vector<double> column = run_.objective.scores(flows);
    for (double& entry : column) entry = (origin_ - entry) / scale_;
    column.push_back(1);
    return column;
  }

  double price(Pricing& pricing) {
    const std::vector<double>& duals = pricing.duals().vector();
    std::vector<double> weights(duals.begin(), duals.end() - 1);
    if (std::ranges::max(weights) <= 0) return -duals.back();
    const std::optional<Flows> flows = run_.price(std::move(weights));
    run_.log_progress();
    if (!flows) return -kInfinity;
    const std::vector<double> column = column_of(*flows);
    if (const std::optional<Col> taken = pricing.offer(0, rows_, column)) remember(*taken, *flows);
    return -std::inner_product(column.begin(), column.end(), duals.begin(), 0.0);
  }

  void remember(Col column, const Flows& flows) {
    const std::vector<Col> alive = master_.columns();
    std::erase_if(changes_, [&](const auto& entry) { return !std::ranges::binary_search(alive, entry.first); });
    std::vector<std::pair<Arc, double>>& changes = changes_[column];
    for (const Arc arc : flows.indices()) {
      if (flows[arc] != first_[arc]) changes.emplace_back(arc, flows[arc] - first_[arc]);
    }
  }

  Run& run_;
  const Flows& first_;
  double origin_;
  double scale_;
  ColumnGeneration master_;
  std::vector<Row> rows_;  ///< the scenarios, then the sum of the shares
  std::map<Col, std::vector<std::pair<Arc, double>>> changes_;
};

/// The dual simplex method on the compact LP, which gets a scenario's row only once that is violated.
class RowGeneration {
 public:
  explicit RowGeneration(Run& run) : run_(run), present_(run.objective.scenario_count()) {
    lp_ = LpSolver(conservation(run.network, whole_window(run.network), false).arrays, inner_options(run.options));
    for (const Arc arc : run.network.graph.arcs()) columns_.push_back(Col{to_int(arc)});
    for (std::int32_t at = 0; at < count_of(present_); ++at) unit_ += run.objective.divisor(at) / count_of(present_);
    columns_.push_back(lp_.add_column(1, -kInfinity, kInfinity));
  }

  Flows solve(const Flows& first) {
    Flows best = first;
    Flows flows = first;
    for (double level = -kInfinity; add_violated_rows(flows, level); level = lp_.objective() / unit_) {
      lp_.solve(main_control(run_.budget));
      absorb_main(run_.budget, lp_.result());
      if (lp_.status() != Status::kOptimal) break;
      std::copy_n(lp_.values().begin(), flows.size(), flows.begin());
      if (worst_score(run_, flows) < worst_score(run_, best)) best = flows;
      run_.price(weights());
      run_.log_progress();
    }
    return best;
  }

 private:
  bool add_violated_rows(const Flows& flows, double level) {
    const std::vector<double> scores = run_.objective.scores(flows);
    std::vector<std::int32_t> violated;
    for (std::int32_t scenario = 0; scenario < count_of(scores); ++scenario) {
      if (!present_[scenario] && scores[scenario] > level) violated.push_back(scenario);
    }
    std::ranges::stable_sort(violated, std::greater(), [&](std::int32_t scenario) { return scores[scenario]; });
    violated.resize(std::min(count_of(violated), kRowsPerRound));
    for (const std::int32_t scenario : violated) {
      std::vector<double> row(run_.objective.units(scenario).begin(), run_.objective.units(scenario).end());
      row.push_back(-run_.objective.divisor(scenario) / unit_);
      rows_.emplace_back(scenario, lp_.add_row(-kInfinity, run_.objective.offset(scenario), columns_, row));
      present_[scenario] = true;
    }
    return !violated.empty();
  }

  std::vector<double> weights() const {
    std::vector<double> weights(present_.size());
    for (const auto& [scenario, row] : rows_)
      weights[scenario] = std::max(0.0, -lp_.dual(row)) * run_.objective.divisor(scenario);
    return weights;
  }

  Run& run_;
  LpSolver lp_;
  std::vector<Col> columns_;  ///< the arcs, then y
  double unit_ = 0;           ///< y for an objective of 1
  std::vector<bool> present_;
  std::vector<std::pair<std::int32_t, Row>> rows_;
};

}  // namespace

Flows solve_relaxation(Run& run, const Flows& first) {
  const ScopedTimer timer(run.budget, "relaxation");
  const std::int32_t count = run.objective.scenario_count();
  const std::optional<Flows> mean = run.price(std::vector<double>(count, 1));
  if (!mean) return first;
  if (worst_score(run, *mean) - run.weighted.value <= kSettled * run.weighted.error) return *mean;
  Flows flows = count > kMostMasterScenarios ? RowGeneration(run).solve(*mean) : Decomposition(run, *mean).solve();
  for (const Arc arc : flows.indices()) flows[arc] = std::clamp(flows[arc], 0.0, run.network.capacities[arc]);
  return flows;
}

}  // namespace weir::robust_flow
