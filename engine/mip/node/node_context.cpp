#include "engine/mip/node/node_context.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/lp/driver/column_shift.hpp"

namespace weir {

NodeContext::NodeContext(const MipTask& task, const Reformulation& reformulation, GlobalKnowledge& knowledge,
                         SolutionPool& solutions, SearchFrame& search, Budget& budget, Statistics& statistics)
    : task_(task),
      reformulation_(reformulation),
      knowledge_(knowledge),
      solutions_(solutions),
      search_(search),
      budget_(budget),
      statistics_(statistics),
      optimum_(reformulation.last_stage().known_optimum, problem().arrays, search),
      propagation_(problem(), reformulation.integrality(), task.settings, optimum_, budget),
      relaxation_(problem(), propagation_.domain(), task.settings.options, budget),
      integers_(integer_columns(problem())) {
  if (task.settings.cliques) propagation_.use_cliques(knowledge.cliques);
  if (!task.guide.empty()) incumbent_ = reformulation.reduce(task.guide);
  for (const Named<PropagationRule>& rule : task.extensions.propagators) {
    rule.plugin->start(problem());
    propagation_.add_propagator(plugin_propagators_.emplace_back(rule, propagation_.domain(), budget, statistics));
  }
}

ColumnBounds NodeContext::global_bounds() const {
  return {{global_lower().begin(), global_lower().end()}, {global_upper().begin(), global_upper().end()}};
}

void NodeContext::enter(std::int32_t depth) {
  depth_ = depth;
  objective_ = -kInfinity;
  values_.clear();
  original_values_.clear();
  fractional_.clear();
}

bool NodeContext::decide(const BoundLiteral& literal) {
  relaxation_.follow(column_index(literal.variable));
  return propagation_.decide(literal);
}

bool NodeContext::propagate() {
  const ScopedTimer timer(budget_, "propagate");
  propagation_.set_cutoff(cutoff());
  if (propagation_.propagate()) return true;
  knowledge_.pseudocosts.record_conflict(propagation_.learn_from_contradiction());
  return false;
}

LpOutcome NodeContext::solve_lp(std::int64_t iteration_limit) {
  const LpOutcome outcome = relaxation_.solve(cutoff(), iteration_limit);
  if (outcome == LpOutcome::kCutOff && domain().trail_size() > 0 && (settings().conflicts || settings().dual_proofs)) {
    const ScopedTimer timer(budget_, "conflicts");
    if (!relaxation_.build_proof(cutoff(), proof_)) return outcome;
    RowTag tag{.proof = proof() != nullptr ? proof()->note_dual_proof(proof_) : nullptr};
    knowledge_.pseudocosts.record_conflict(propagation_.learn_from_proof(proof_, std::move(tag)));
  }
  return outcome;
}

void NodeContext::adopt_lp_point() {
  const std::span<const double> point = lp().values();
  values_.assign(point.begin(), point.end());
  objective_ = lp().status() == Status::kOptimal ? lp().objective() - relaxation_.objective_error() : -kInfinity;
  original_values_.clear();
  fractional_.clear();
  for (const Col column : integers_) {
    double& value = values_[to_int(column)];
    if (value == lower()[to_int(column)]) continue;
    value = std::min(std::max(value, lower()[to_int(column)]), upper()[to_int(column)]);
    if (tolerances().is_fractional(value)) fractional_.push_back(column);
  }
  charge(std::ssize(values_));
}

void NodeContext::keep_highest_priority() {
  if (task_.priorities.empty() || fractional_.empty()) return;
  const auto priority = [this](Col column) { return task_.priority_of(problem().original[column]); };
  const std::int32_t highest = priority(std::ranges::max(fractional_, {}, priority));
  std::erase_if(fractional_, [&](Col column) { return priority(column) < highest; });
}

bool NodeContext::take_lazy_constraints() {
  if (task_.lazy_constraints == nullptr) return false;
  const std::vector<Inequality>& known = task_.lazy_constraints->known();
  if (lazy_constraints_.size() == known.size()) return false;
  for (const Inequality& constraint : std::span(known).subspan(lazy_constraints_.size())) {
    const auto row = lazy_constraints_.emplace_back(std::make_shared<Cut>(Cut{reformulation_.reduce(constraint)}));
    row->lazy = true;
    propagation_.add_row(row->view(), RowOrigin::kDerived);
    relaxation_.add(row);
  }
  return true;
}

bool NodeContext::restore_lazy_constraints() {
  const std::int32_t rows = row_count();
  for (const std::shared_ptr<Cut>& row : lazy_constraints_) {
    charge(row->in_lp ? 1 : row->size());
    if (!row->in_lp && activity(row->view(), values_) > row->rhs + tolerances().primal) relaxation_.add(row);
  }
  return row_count() > rows;
}

SubmitResult NodeContext::submit(std::span<const double> values, std::string_view source) {
  std::vector<double> point(values.begin(), values.end());
  // Rounding first keeps postsolve from spreading the error. If it violates a row, the pool recomputes the rest.
  for (const Col column : integers_) point[to_int(column)] = std::round(point[to_int(column)]);
  return solutions_.submit(reformulation_.restore(point), source);
}

bool NodeContext::is_integral(std::span<const double> values) const {
  return std::ranges::none_of(integers_,
                              [&](Col column) { return tolerances().is_fractional(values[to_int(column)]); });
}

std::span<const double> NodeContext::original_values() {
  if (original_values_.empty() && count_of(values_) == problem().column_count()) {
    original_values_ = reformulation_.restore(values_);
    add_shift(original_values_, 1, task_.shift);
    charge(std::ssize(original_values_));
  }
  return original_values_;
}

RowView NodeContext::row(Row row) const {
  if (!IndexRange<Row>(row_count()).contains(row)) throw InputError("row", "is not in the LP");
  return relaxation_.row(to_int(row));
}

const LpSolver::TableauRow& NodeContext::tableau_row(std::int32_t position) {
  constexpr std::int64_t kWorkPerTableauRow = 50;
  const LpSolver::TableauRow& row = relaxation_.lp().tableau_row(position);
  charge(4 * (std::ssize(row.columns.indices) + std::ssize(row.rows.indices)) + kWorkPerTableauRow);
  return row;
}

std::span<const double> NodeContext::incumbent() const {
  if (incumbent_number_ != solutions_.improvement_count()) {
    incumbent_number_ = solutions_.improvement_count();
    incumbent_ = reformulation_.reduce(solutions_.incumbent());
  }
  return incumbent_;
}

std::vector<double> NodeContext::solution(std::int32_t rank) const {
  if (rank < 0 || rank >= solution_count()) throw InputError("rank", "is not in the solution pool");
  return reformulation_.reduce(solutions_.all()[rank].values.vector());
}

std::vector<BinaryValue> NodeContext::clique(std::int32_t index) const {
  if (index < 0 || index >= clique_count()) throw InputError("index", "is not that of a clique");
  std::vector<BinaryValue> members;
  for (const Literal member : knowledge_.cliques.literals(Clique{index}))
    members.push_back({column_of(member), value_of(member)});
  return members;
}

std::vector<ImpliedRange> NodeContext::implied_ranges(BinaryValue cause) const {
  if (!problem().columns().contains(cause.column)) throw InputError("column", "is not a working column");
  std::vector<ImpliedRange> ranges;
  if (knowledge_.implications.list_count() == 0) return ranges;
  for (const auto& [column, is_upper, value] : knowledge_.implications[literal(cause.column, cause.value)])
    ranges.push_back({column, is_upper ? -kInfinity : value, is_upper ? value : kInfinity});
  return ranges;
}

double NodeContext::pseudocost(Col column, Direction direction) const {
  return knowledge_.pseudocosts.cost(direction == Direction::kUp ? plus(to_int(column)) : minus(to_int(column)));
}

}  // namespace weir
