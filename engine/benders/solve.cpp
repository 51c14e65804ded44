#include "engine/benders/solve.hpp"

#include <algorithm>
#include <cmath>

#include <weir/check.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/benders/blocks.hpp"
#include "engine/benders/run.hpp"
#include "engine/benders/scenarios.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/footprint.hpp"
#include "engine/problem/results.hpp"

namespace weir {
namespace benders {
namespace {

/// The relaxation of a MIP is solved only so far. Its cuts are a start for the search.
constexpr double kRootGap = 1e-3;

// Where decomposition wins. A cutting-plane method slows with the dimension of the master, and weak integer cuts
// enumerate it. Tiny blocks suit the barrier method better.
constexpr std::int64_t kAutoMinRowsPerBlock = 4;
constexpr std::int32_t kAutoBlocksPerMatrix = 10;
constexpr std::int64_t kAutoMinEntries = 20'000;
constexpr std::int32_t kAutoMaxLinkingColumns = 300;
constexpr std::int32_t kAutoMaxLinkingIntegers = 30;
constexpr std::int32_t kAutoMaxMasterShare = 10;  // one entry in so many

bool is_faster_decomposed(const Decomposition& parts, const BendersParameters& parameters) {
  const std::int64_t entries = parts.entry_count();
  const std::int32_t integers =
      static_cast<std::int32_t>(std::ranges::count(parts.first_stage.types, VariableType::kInteger));
  const std::int32_t block_rows = parts.row_count() - parts.first_stage.row_count();
  return count_of(parts.blocks) >= parameters.auto_blocks &&
         block_rows >= kAutoMinRowsPerBlock * count_of(parts.blocks) && entries >= kAutoMinEntries &&
         parts.has_exact_cuts() && parts.first_stage.matrix.entry_count() <= entries / kAutoMaxMasterShare &&
         count_of(parts.linking_columns()) <= kAutoMaxLinkingColumns && integers <= kAutoMaxLinkingIntegers;
}

BendersResult result_of(const Run& run, End end) {
  BendersResult result;
  result.method = "benders";
  const double sign = run.parts.sign();
  const Solution& best = run.incumbent;
  const bool is_lp = !run.parts.has_integers();
  if (end == End::kInfeasible) {
    result.status = Status::kInfeasible;
    if (is_lp) result.farkas = run.master.expand(run.master.lp().farkas(), 1);
  } else if (best.objective < kInfinity) {
    result.status = end == End::kSolved ? Status::kOptimal : Status::kFeasible;
    result.objective = sign * best.objective + 0.0;
    result.values.assign(run.parts.column_count(), 0);
    std::copy_n(best.point.begin(), run.parts.first_stage.column_count(), result.values.begin());
    for (const auto& [columns, values] : best.values) {
      for (std::size_t k = 0; k < columns.size(); ++k) result.values[columns[k]] = values[k];
    }
    if (is_lp && end == End::kSolved) result.duals = run.master.expand(run.master.lp().duals(), sign);
  }
  if (end != End::kInfeasible && std::isfinite(run.bound))
    result.bound = sign * std::min(run.bound, best.objective) + 0.0;
  if (end == End::kFailed) result.stop_reason = StopReason::kNumerics;
  result.statistics = run.statistics;
  for (const auto& [name, count] : run.subproblems.statistics().entries()) result.statistics.set(name, count);
  if (!is_lp) result.statistics.set("nodes", run.nodes);
  return result;
}

/// The stop reason is numerics if the cuts cannot decide the problem.
BendersResult solve_decomposed(const Decomposition& parts, const Options& options, Budget& budget, Channel* channel) {
  const ScopedTimer timer(budget, "benders");
  Run run(parts, options, budget, channel);
  const bool is_lp = !parts.has_integers();
  End end = solve_relaxation(run, is_lp ? run.parameters.lp_gap : kRootGap);
  if (end == End::kSolved && !is_lp) end = search_tree(run);
  BendersResult result = result_of(run, end);
  budget.report(result);
  return result;
}

BendersResult solve_whole(const Decomposition& parts, Options options, Budget& budget) {
  BendersResult result;
  result.method = "none";
  const std::int64_t lines = std::int64_t{parts.row_count()} + parts.column_count();
  budget.poll();
  if (budget.fits(kSimplexFootprint.bytes_per_entry * parts.entry_count() + kSimplexFootprint.bytes_per_line * lines) &&
      !budget.spent()) {
    if (options.text("method") == "benders") options.set("method", "auto");
    const Problem whole(assemble(parts, parts.blocks));
    const Control control = successor_control(budget);
    LpResult found =
        whole.has_integers() ? as_lp_result(solve_mip(whole, options, control)) : solve_lp(whole, options, control);
    budget.charge(static_cast<std::int64_t>(found.statistics["work"]));
    result = {found, std::move(found.values), std::move(found.duals), std::move(found.farkas), std::move(found.ray)};
  }
  budget.report(result);
  return result;
}

BendersResult solve_parts(Decomposition parts, const Options& options, Budget& budget, Channel* channel) {
  if (options.is_on("relax")) parts.relax();
  const std::string_view method = options.text("method");
  const auto warn = [&](std::string_view cause) {
    if (method == "benders") budget.log(LogLevel::kWarning, fmt::format("{}; the problem is solved whole", cause));
  };
  const bool may_choose = method == "auto" && options.is_on("benders");
  if (method == "benders" || (may_choose && is_faster_decomposed(parts, BendersParameters(options)))) {
    if (parts.has_exact_cuts()) {
      BendersResult result = solve_decomposed(parts, options, budget, channel);
      if (result.stop_reason != StopReason::kNumerics) return result;
      warn("Benders cuts do not decide the problem, which may be unbounded or badly scaled");
    } else {
      warn("Benders decomposition with integer subproblems needs a binary first stage");
    }
  }
  return solve_whole(parts, options, budget);
}

/// From the order of the decomposition to that of the problem.
template <class Index>
void restore_order(Array<Index, double>& numbers, const std::vector<Index>& order) {
  Array<Index, double> restored(numbers.size());
  for (const Index index : numbers.indices()) restored[order[to_int(index)]] = numbers[index];
  numbers = std::move(restored);
}

BendersResult in_own_order(BendersResult result, const Split& split) {
  for (auto* numbers : {&result.values, &result.ray}) restore_order(*numbers, split.columns);
  for (auto* numbers : {&result.duals, &result.farkas}) restore_order(*numbers, split.rows);
  return result;
}

}  // namespace

BendersResult solve(Decomposition parts, const Options& options, const Control& control, Channel* channel) {
  Budget budget(control);
  return solve_parts(std::move(parts), options, budget, channel);
}

BendersResult solve(const Problem& problem, const Blocks& blocks, const Options& options, const Control& control,
                    Channel* channel) {
  Budget budget(control);
  std::optional<Split> found = split(problem, blocks, budget);
  if (found) return in_own_order(solve_parts(std::move(found->parts), options, budget, channel), *found);
  BendersResult result;
  result.method = "benders";
  budget.report(result);
  return result;
}

std::optional<BendersResult> solve_if_faster(const Problem& problem, const Options& options, Control& control,
                                             Channel* channel) {
  const ProblemArrays& arrays = problem.arrays();
  const BendersParameters parameters(options);
  if (arrays.matrix.entry_count() < kAutoMinEntries || !is_plain(problem)) return std::nullopt;
  Control trial = control;
  if (!problem.has_integers() || options.is_on("relax")) {
    const auto work = static_cast<std::int64_t>(std::min(parameters.auto_work * arrays.matrix.entry_count(), 1e18));
    trial.limits.work = std::min(trial.limits.work, work);
  }
  Budget budget(trial);
  const std::optional<Blocks> blocks = blocks_without_long_columns(arrays, parameters.auto_blocks);
  const bool has_small_master = blocks && std::ranges::count(*blocks, 0) <= blocks->size() / kAutoMaxMasterShare;
  if (std::optional<Split> found = has_small_master ? split(problem, *blocks, budget) : std::nullopt) {
    Decomposition& parts = found->parts;
    if (options.is_on("relax")) parts.relax();
    const bool has_scenarios = count_of(parts.recourses) <= count_of(parts.blocks) / kAutoBlocksPerMatrix;
    if (has_scenarios && is_faster_decomposed(parts, parameters)) {
      BendersResult result = solve_decomposed(parts, options, budget, channel);
      const bool has_given_up = result.stop_reason == StopReason::kWork && budget.work() < control.limits.work;
      if (result.stop_reason != StopReason::kNumerics && !has_given_up) return in_own_order(std::move(result), *found);
    }
  }
  control.limits.seconds = budget.remaining().limits.seconds;
  if (control.limits.work < kUnlimited) control.limits.work -= std::min(control.limits.work, budget.work());
  return std::nullopt;
}

Recourse solve_recourse(Decomposition parts, std::span<const double> point, const Options& options, Budget& budget,
                        Channel* channel) {
  if (options.is_on("relax")) parts.relax();
  Query query{.point = {point.begin(), point.end()}};
  if (parts.has_integer_recourse()) query.mip_gap = options.real("gap");
  double first_stage = parts.first_stage.offset;
  for (std::size_t j = 0; j < point.size(); ++j) first_stage += parts.first_stage.cost[j] * point[j];
  Subproblems subproblems(parts, options, channel);
  Recourse recourse{Status::kOptimal};
  for (const Evaluation& evaluation : subproblems.evaluate(query, 0, subproblems.chunk_count(), budget)) {
    if (evaluation.end == End::kInfeasible) return {Status::kInfeasible};
    if (evaluation.end != End::kSolved) recourse.status = Status::kUnknown;
    for (const double objective : evaluation.objectives) {
      recourse.objectives.push_back(first_stage + parts.sign() * objective);
    }
  }
  return recourse;
}

}  // namespace benders

BendersResult solve_benders(const TwoStageProblem& problem, const Options& options, const Control& control) {
  return benders::solve(benders::Stages(problem).decompose(), Options(options).set("method", "benders"), control,
                        nullptr);
}

BendersResult solve_benders(const Problem& problem, const Blocks& blocks, const Options& options,
                            const Control& control) {
  return benders::solve(problem, blocks, Options(options).set("method", "benders"), control, nullptr);
}

Verdict check(const Problem& whole, const BendersResult& result) {
  const LpResult linear{result, result.values, {}, result.duals, {}, {}, result.farkas, result.ray};
  const bool has_certificate = !result.duals.empty() || !result.farkas.empty();
  return whole.has_integers() && !has_certificate ? check(whole, as_mip_result(linear)) : check(whole, linear);
}

}  // namespace weir
