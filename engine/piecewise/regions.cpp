#include "engine/piecewise/regions.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <weir/lp_solver.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/piecewise/parameters.hpp"

namespace weir {
namespace {

constexpr double kArgumentTolerance = 1e-9;  // relative
constexpr double kRoundingGap = 1e-9;        // relative; allows for rounding if the gap is 0

class Refiner {
 public:
  Refiner(Refinement refinement, const Options& options, Budget& budget)
      : task_(std::move(refinement)), options_(options), inner_options_(inner_options(options)), budget_(budget) {
    const double share = PiecewiseParameters(options).inner_gap_share;
    for (const char* gap : {"gap", "absolute_gap"}) inner_options_.set(gap, share * options.real(gap));
  }

  Outcome run() && {
    while (is_open() && !budget_.spent()) {
      const RegionResult lower = solve_lower();
      if (!lower.has_solution() || !is_open() || budget_.spent()) break;
      has_split_ = has_pooled_ = false;
      for (std::size_t function = 0; function < lower.choices.size(); ++function)
        refine(function, lower.choices[function]);
      if (has_pooled_ || outcome_.statistics["rounds"] == 1) solve_upper();
      log_round();
      if (!has_split_) break;  // the lower MIP was exact, and its solution is in the pools
    }
    if (is_open()) budget_.stop(StopReason::kNumerics);
    return std::move(outcome_);
  }

 private:
  bool is_open() {
    conclude(outcome_, options_);
    return outcome_.status == Status::kUnknown || outcome_.status == Status::kFeasible;
  }

  RegionResult solve_on(std::span<const Regions> regions, const char* phase) {
    const ScopedTimer timer(budget_, phase);
    Control control = budget_.remaining();
    const std::int64_t max_nodes = budget_.control().limits.nodes;
    if (max_nodes < kUnlimited)
      control.limits.nodes = max_nodes - static_cast<std::int64_t>(outcome_.statistics["nodes"]);
    RegionResult result = solve(task_.formulate(regions), inner_options_, control);
    outcome_.statistics.add("nodes", result.statistics["nodes"]);
    if (result.stop_reason != StopReason::kNone) budget_.stop(result.stop_reason);
    budget_.absorb(result);
    return result;
  }

  RegionResult solve_lower() {
    Statistics& statistics = outcome_.statistics;
    statistics.add("rounds", 1);
    std::size_t total = 0;
    std::size_t largest = 0;
    for (const Regions& regions : task_.regions) {
      total += regions.size();
      largest = std::max(largest, regions.size());
    }
    statistics.set("mean_regions", static_cast<double>(total) / std::max(1, count_of(task_.regions)));
    statistics.set("most_regions", largest);
    RegionResult lower = solve_on(task_.regions, "lower MIP");
    for (const char* size : {"binaries", "variables", "rows"}) statistics.set(size, lower.statistics[size]);
    if (lower.status == Status::kInfeasible) lower.bound = kInfinity;
    outcome_.bound = std::max(outcome_.bound, lower.bound);
    return lower;
  }

  void solve_upper() {
    const RegionResult upper = solve_on(task_.pools, "upper MIP");
    if (!upper.has_solution()) return;
    const double cost = task_.keep(upper, task_.pools);
    if (cost >= outcome_.objective.value_or(kInfinity)) return;
    outcome_.objective = cost;
    if (++solutions_ >= budget_.control().limits.solutions) budget_.stop(StopReason::kSolutions);
  }

  void refine(std::size_t number, RegionChoice choice) {
    const PiecewiseLinear& function = task_.functions[number];
    Regions& regions = task_.regions[number];
    const PieceRange old = regions[choice.region];
    const double tolerance = kArgumentTolerance * std::max(1.0, std::abs(choice.argument));
    const std::optional<std::int32_t> holder = function.piece_at(choice.argument, old, tolerance);
    const std::int32_t piece = holder.value_or(function.piece_before(choice.argument, old));
    Regions parts{{old.first, piece - 1}, {piece, piece}, {piece + 1, old.last}};
    pool(number, piece);
    if (!holder && !task_.rounds_down && piece < old.last) {
      parts = {{old.first, piece}, {piece + 1, old.last}};
      pool(number, piece + 1);
    }
    std::erase_if(parts, [](PieceRange part) { return part.size() == 0; });
    regions.insert(regions.erase(regions.begin() + choice.region), parts.begin(), parts.end());
    has_split_ = has_split_ || parts.size() > 1;
    if (parts.size() > 1) log_regions(number);
  }

  void log_regions(std::size_t number) const {
    if (!budget_.logs(LogLevel::kDetail)) return;
    const PiecewiseLinear& function = task_.functions[number];
    std::string line = fmt::format("round {}: function {} has regions", outcome_.statistics["rounds"], number);
    for (const PieceRange region : task_.regions[number]) {
      line += fmt::format(" {:.10g}..{:.10g}", function.piece(region.first).lower, function.piece(region.last).upper);
    }
    budget_.log(LogLevel::kDetail, line);
  }

  void pool(std::size_t function, std::int32_t piece) {
    Regions& pool = task_.pools[function];
    const auto place = std::ranges::lower_bound(pool, piece, {}, &PieceRange::first);
    if (place != pool.end() && place->first == piece) return;
    pool.insert(place, {piece, piece});
    has_pooled_ = true;
  }

  void log_round() const {
    if (!budget_.logs(LogLevel::kProgress)) return;
    budget_.log(LogLevel::kProgress,
                fmt::format("round {}: {} binaries, bound {:.10g}, best {:.10g}", outcome_.statistics["rounds"],
                            outcome_.statistics["binaries"], outcome_.bound.value_or(-kInfinity),
                            outcome_.objective.value_or(kInfinity)));
  }

  Refinement task_;
  const Options& options_;
  Options inner_options_;
  Budget& budget_;
  Outcome outcome_;
  std::int64_t solutions_ = 0;
  bool has_split_ = false;
  bool has_pooled_ = false;
};

}  // namespace

double value_of(const Expression& expression, const Array<Col, double>& values) {
  double sum = expression.constant;
  for (const auto [column, coefficient] : expression.terms) sum += coefficient * values[column];
  return sum;
}

RegionResult solve(RegionMip mip, const Options& options, const Control& control) {
  const ProblemArrays& arrays = mip.problem.arrays();
  const std::int32_t variables = mip.problem.column_count();
  const std::int32_t rows = mip.problem.row_count();
  std::int32_t binaries = 0;
  for (std::int32_t column = 0; column < variables; ++column) {
    if (arrays.is_integer(column) && arrays.column_upper[column] <= 1) ++binaries;
  }
  RegionResult result;
  if (options.is_on("relax")) {
    LpSolver solver(arrays, options);
    LpResult relaxed = solver.solve(control);
    result = {relaxed, std::move(relaxed.values)};
  } else {
    MipSolver solver(std::move(mip.problem), options);
    if (mip.lazy_rows.exact_test) solver.add_lazy_rows(std::move(mip.lazy_rows.exact_test), mip.lazy_rows.columns);
    MipResult exact = solver.solve(control);
    result = {exact, std::move(exact.values)};
  }
  result.statistics.set("binaries", binaries);
  result.statistics.set("variables", variables);
  result.statistics.set("rows", rows);
  if (!result.has_solution()) return result;
  for (const PiecewiseTerm& term : mip.terms) {
    const auto weight = [&](const PiecewiseTerm::Region& region) { return value_of(region.chosen, result.values); };
    const auto region = std::ranges::max_element(term.regions, {}, weight) - term.regions.begin();
    result.choices.push_back({static_cast<std::int32_t>(region), value_of(term.argument, result.values)});
  }
  return result;
}

void conclude(Outcome& outcome, const Options& options) {
  if (!outcome.objective) {
    if (outcome.bound == kInfinity) outcome.status = Status::kInfeasible;
    if (outcome.status == Status::kInfeasible) outcome.bound.reset();
    if (outcome.status != Status::kInfeasible) outcome.status = Status::kUnknown;
    return;
  }
  const double objective = *outcome.objective;
  if (outcome.bound) outcome.bound = std::min(*outcome.bound, objective);
  const double gap =
      std::max(options.real("absolute_gap"), std::max(options.real("gap"), kRoundingGap) * std::abs(objective));
  outcome.status = objective - outcome.bound.value_or(-kInfinity) <= gap ? Status::kOptimal : Status::kFeasible;
}

Outcome refine(Refinement refinement, const Options& options, Budget& budget) {
  return Refiner(std::move(refinement), options, budget).run();
}

}  // namespace weir
