#include "engine/benders/chunk.hpp"

#include <cmath>
#include <utility>

#include <weir/mip_solver.hpp>

#include "engine/linalg/sparse/growth.hpp"
#include "engine/linalg/sparse/vectors.hpp"

namespace weir::benders {
namespace {

using GroupEnd = Evaluation::End;

constexpr std::int32_t kTrials = 3;  // of each way to start, before the cheaper one is kept

/// The values with the integer columns rounded, if that hardly moves them.
std::optional<std::vector<double>> as_integral(const ProblemArrays& recourse, std::span<const double> values) {
  constexpr double kRounding = 1e-10;
  std::vector<double> rounded(values.begin(), values.end());
  for (std::int32_t j = 0; j < recourse.column_count(); ++j) {
    if (recourse.is_integer(j)) rounded[j] = std::rint(values[j]);
    if (std::abs(rounded[j] - values[j]) > kRounding) return std::nullopt;
  }
  return rounded;
}

GroupEnd failure_in(Budget& budget) {
  budget.poll();
  return budget.spent() ? GroupEnd::kStopped : GroupEnd::kFailed;
}

}  // namespace

Chunk::Chunk(const Decomposition& parts, std::span<const Group> groups, std::int32_t first_group,
             const Options& options, bool wants_duals)
    : parts_(parts),
      groups_(groups),
      first_group_(first_group),
      options_(options),
      wants_duals_(wants_duals),
      lifts_(options.is_on("benders.lifting")) {}

/// A search jumps from point to point, so a block's own last basis may be a worse start than its neighbour's.
bool Chunk::prefers_neighbours_basis() const {
  const bool has_tried_both = std::min(work_from_neighbour_.count, work_from_own_basis_.count) >= kTrials;
  return has_tried_both ? work_from_neighbour_.value < work_from_own_basis_.value
                        : work_from_neighbour_.count <= work_from_own_basis_.count;
}

ChunkAnswer Chunk::evaluate(const Query& query, const Control& control) {
  Budget budget(control);
  bases_.resize(&groups_.back().blocks.back() - &groups_.front().blocks.front() + 1);
  const bool is_in_search = query.is_integral && !query.mip_gap;
  const bool from_neighbour = is_in_search && prefers_neighbours_basis();
  ChunkAnswer answer;
  for (std::int32_t at = 0; at < count_of(groups_); ++at) {
    answer.evaluations.emplace_back(evaluate(groups_[at], query, from_neighbour, budget)).group = first_group_ + at;
    if (!answer.evaluations.back().has_answer()) break;
  }
  for (const Basis& basis : bases_) answer.bytes += basis.columns.size() + basis.rows.size();
  for (const auto& [recourse, solver] : lps_) answer.bytes += solver.bytes();
  if (is_in_search)
    (from_neighbour ? work_from_neighbour_ : work_from_own_basis_).add(static_cast<double>(budget.work()));
  answer.stop_reason = budget.stop_reason();
  answer.work = budget.work();
  answer.pivots = budget.iterations();
  answer.mips = std::exchange(mips_, 0);
  return answer;
}

Evaluation Chunk::evaluate(const Group& group, const Query& query, bool from_neighbour, Budget& budget) {
  Evaluation sum{.slopes = std::vector<double>(query.point.size())};
  for (const Block& block : group.blocks) {
    BlockLp& solver = lps_.try_emplace(block.recourse, parts_.recourses[block.recourse], options_).first->second;
    const SparseMatrix& technology = parts_.technologies[block.technology];
    solver.load(block, technology, query.point);
    Basis& basis = bases_[&block - groups_.front().blocks.data()];
    if (from_neighbour) basis.rows = {};
    const Status status = budget.spent() ? Status::kUnknown : solver.solve(basis, budget);
    const double factor = group.weight > 0 ? parts_.sign() * block.weight / group.weight : 0;
    if (status == Status::kInfeasible) {
      if (sum.end == GroupEnd::kInfeasible && sum.bound >= solver.elastic().objective()) continue;
      sum = {.end = GroupEnd::kInfeasible, .slopes = std::vector<double>(query.point.size())};
      add_cut(block, solver.elastic(), 1, sum);
    } else if (status != Status::kOptimal) {
      sum.end = failure_in(budget);
    } else if (sum.end == GroupEnd::kSolved && query.mip_gap) {
      add_integer_solution(block, factor, solver, *query.mip_gap, budget, sum);
    } else if (sum.end == GroupEnd::kSolved) {
      add_cut(block, solver.lp(), factor, sum);
      if (query.is_integral && lifts_)
        solver.lift(parts_.first_stage, technology, query.point, std::abs(factor), sum.slopes);
      add_solution(block, factor, solver.lp().objective(), solver.lp().values(), sum);
    }
    if (!sum.has_answer()) break;
  }
  return sum;
}

/// With the duals y, the objective changes with the first stage at the rate -T'y.
void Chunk::add_cut(const Block& block, const LpSolver& lp, double factor, Evaluation& sum) const {
  const SparseMatrix& technology = parts_.technologies[block.technology];
  const std::span<const double> duals = lp.duals();
  sum.bound += factor * lp.objective();
  for (std::int32_t row = 0; row < count_of(duals); ++row) {
    const double dual = factor * duals[row];
    if (dual == 0) continue;
    for (const auto [column, entry] : line_of(technology, row)) sum.slopes[column] -= dual * entry;
    if (wants_duals_) append_entry(sum.duals, Row{block.first_row + row}, dual);
  }
}

void Chunk::add_solution(const Block& block, double factor, double objective, std::span<const double> values,
                         Evaluation& sum) const {
  sum.objective += factor * objective;
  sum.objectives.push_back(parts_.sign() * objective);
  for (std::int32_t column = 0; column < count_of(values); ++column) {
    if (values[column] != 0) append_entry(sum.values, Col{block.first_column + column}, values[column]);
  }
}

/// The block's LP has just been solved.
void Chunk::add_integer_solution(const Block& block, double factor, const BlockLp& solver, double gap, Budget& budget,
                                 Evaluation& sum) {
  if (const auto values = as_integral(parts_.recourses[block.recourse], solver.lp().values())) {
    sum.bound += factor * solver.lp().objective();
    return add_solution(block, factor, solver.lp().objective(), *values, sum);
  }
  constexpr double kAbsoluteGap = 1e-8;
  const Options options = Options(options_).set("gap", gap).set("absolute_gap", kAbsoluteGap);
  const MipResult result = MipSolver(solver.arrays(), options).solve(budget.remaining());
  budget.absorb(result);
  ++mips_;
  if (result.status == Status::kOptimal) {
    sum.bound += factor * *result.bound;
    add_solution(block, factor, *result.objective, result.values, sum);
  } else {
    sum.end = result.status == Status::kInfeasible ? GroupEnd::kInfeasible : failure_in(budget);
  }
}

}  // namespace weir::benders
