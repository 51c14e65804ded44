#include "engine/mip/clause_search/clause_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/random.hpp"
#include "engine/problem/objective.hpp"

namespace weir {
namespace {

constexpr std::int64_t kConflictsPerRestart = 50;  // times the Luby sequence
constexpr std::int64_t kRestartsPerRephase = 4;    // the saved values then return to the incumbent's
constexpr std::int32_t kGlueLevels = 4;            // a clause over at most so many decision levels is protected
constexpr double kGlueMemory = 500;                // conflicts
constexpr std::int64_t kIterationsPerStep = 200;   // a long LP goes on in the next step, within the share of the work
constexpr std::size_t kSharedLength = 2;           // of the longest clause that the worker gets
constexpr std::int64_t kWorkPerHeapChange = 12;

/// 1, 1, 2, 1, 1, 2, 4, ... for the places 1, 2, 3, ... (Luby, Sinclair and Zuckerman, 1993).
std::int64_t luby(std::uint64_t place) {
  while (!std::has_single_bit(place + 1)) place -= std::bit_floor(place) - 1;
  return static_cast<std::int64_t>((place + 1) / 2);
}

/// Without an LP, clauses and exact bounds are all that prunes.
MipSettings clause_search_settings(MipSettings settings) {
  const ClauseSearchParameters& parameters = settings.clause_search;
  settings.options.set("method", "dual-simplex");
  settings.propagation = settings.conflicts = true;
  settings.tree.min_shrink = parameters.min_shrink;
  ConflictParameters& learning = settings.learning;
  learning.clauses = learning.min_clauses = parameters.min_clauses;
  learning.max_clauses = parameters.max_clauses;
  learning.clause_share = parameters.clause_share;
  learning.base_length = learning.max_length = parameters.max_length;
  return settings;
}

/// Less than one bump each: the binary columns first, and those with most locks.
std::vector<double> first_activities(const WorkingProblem& problem, std::uint64_t seed) {
  Random random(seed);
  std::vector<double> activities;
  for (const Col column : problem.columns()) {
    const std::int32_t j = to_int(column);
    const double locks = problem.down_locks[column] + problem.up_locks[column] + random.uniform();
    const bool is_binary = problem.arrays.column_upper[j] - problem.arrays.column_lower[j] <= 1;
    activities.push_back((is_binary ? 0.5 : 0) + 0.5 * locks / (locks + 1));
  }
  return activities;
}

}  // namespace

ClauseSearch::ClauseSearch(NodeContext& context)
    : context_(context),
      settings_(clause_search_settings(context.settings())),
      propagation_(context.problem(), context.reformulation().integrality(), settings_, context.known_optimum(),
                   context.budget()),
      order_(first_activities(context.problem(), settings_.seed)),
      saved_values_(context.problem().column_count()) {
  for (const Col column : integer_columns(context.problem())) order_.push(to_int(column));
  save_values(context.values());
}

void ClauseSearch::run(std::int64_t work) {
  const std::int64_t work_limit = context_.work() + work;
  while (!is_over_ && context_.work() < work_limit && !context_.spent()) {
    if (conflicts_ >= next_restart_ || context_.cutoff() < cutoff_) {
      restart();
    } else {
      step();
    }
  }
}

/// Also exchanges global bounds with the worker.
void ClauseSearch::restart() {
  backtrack(0);
  next_restart_ = conflicts_ + kConflictsPerRestart * luby(++restarts_);
  if (context_.cutoff() < cutoff_ || restarts_ % kRestartsPerRephase == 0) save_values(context_.incumbent());
  cutoff_ = context_.cutoff();
  propagation_.set_cutoff(cutoff_);
  const IndexRange<Signed> variables(2 * domain().column_count());
  for (const Signed variable : variables) {
    propagation_.tighten_globally({variable, context_.domain().global_lower(variable)});
  }
  context_.charge(2 * variables.size());
  if (!propagation_.propagate_root()) {
    context_.propagation().add_clause({});  // the empty clause: no better solution is left
    is_over_ = true;
    return;
  }
  for (const Signed variable : variables) {
    if (domain().is_integral(variable)) context_.propagation().tighten_globally({variable, domain().lower(variable)});
  }
}

void ClauseSearch::save_values(std::span<const double> values) {
  std::ranges::transform(values, saved_values_.begin(), [](double value) { return std::rint(value); });
}

std::int32_t ClauseSearch::level_of(const BoundLiteral& literal) const {
  const std::int32_t position = domain().position_of(literal);
  return static_cast<std::int32_t>(std::ranges::upper_bound(trail_sizes_, position) - trail_sizes_.begin());
}

void ClauseSearch::backtrack(std::int32_t level) {
  if (level >= this->level()) return;
  const std::int32_t trail_size = trail_sizes_[level];
  for (std::int32_t position = trail_size; position < domain().trail_size(); ++position) {
    const std::int32_t j = column_index(domain().change(position).variable);
    if (!context_.problem().is_integer(Col{j})) continue;
    saved_values_[j] = std::clamp(saved_values_[j], domain().lower()[j], domain().upper()[j]);
    order_.push(j);
  }
  context_.charge(3 * std::int64_t{domain().trail_size() - trail_size});
  propagation_.backtrack(trail_size);
  trail_sizes_.resize(level);
}

void ClauseSearch::step() {
  if (!propagation_.propagate()) return backjump(propagation_.learn_from_contradiction());
  if (context_.budget().spent()) return;  // propagation may have stopped short
  const std::optional<BoundLiteral> decision = next_decision();
  if (!decision) return complete();
  trail_sizes_.push_back(domain().trail_size());
  propagation_.decide(*decision);
}

/// Moves a bound of the most active column to its saved value. A value strictly between the bounds takes two decisions.
std::optional<BoundLiteral> ClauseSearch::next_decision() {
  for (; !order_.empty(); order_.pop()) {
    context_.charge(kWorkPerHeapChange);
    const std::int32_t j = order_.top();
    const double lower = domain().lower()[j];
    const double upper = domain().upper()[j];
    if (lower == upper) continue;
    const double value = std::clamp(saved_values_[j], lower, upper);
    return value > lower ? BoundLiteral{plus(j), value} : BoundLiteral{minus(j), -value};
  }
  return std::nullopt;
}

/// All integer columns are fixed. The result is a better solution, or a conflict.
void ClauseSearch::complete() {
  std::span<const double> values = domain().lower();
  if (!std::ranges::equal(values, domain().upper())) {
    if (!relaxation_)
      relaxation_.emplace(context_.problem(), propagation_.domain(), settings_.options, context_.budget());
    const LpOutcome outcome = relaxation_->solve(cutoff_, kIterationsPerStep);
    if (relaxation_->lp().stop_reason() == StopReason::kIterations) return;
    if (outcome == LpOutcome::kCutOff) {
      const std::span<const BoundLiteral> clause =
          relaxation_->build_proof(cutoff_, proof_) ? propagation_.learn_from_proof(proof_) : std::span<BoundLiteral>();
      return clause.empty() ? exclude_decisions() : backjump(clause);
    }
    is_over_ = outcome != LpOutcome::kOptimal;
    values = relaxation_->lp().values();
  }
  if (is_over_) return;
  // Propagation lets the objective pass the cutoff by the feasibility tolerance.
  if (objective_value(context_.problem().arrays, values) > cutoff_) return exclude_decisions();
  context_.submit(values, "clause_search");
  is_over_ = context_.cutoff() >= cutoff_;
}

/// For a conflict that has no explanation. Of two decisions on one variable, the later implies the earlier.
void ClauseSearch::exclude_decisions() {
  std::vector<BoundLiteral> decisions;
  for (const std::int32_t position : trail_sizes_) {
    const Domain::Change& change = domain().change(position);
    std::erase_if(decisions, [&](const BoundLiteral& earlier) { return earlier.variable == change.variable; });
    decisions.push_back({change.variable, change.bound});
    context_.charge(count_of(decisions));
  }
  std::ranges::reverse(decisions);
  propagation_.add_clause(decisions);
  next_restart_ = ++conflicts_;
}

/// Returns to the last level at which the clause, which has just been learned, has one literal open.
void ClauseSearch::backjump(std::span<const BoundLiteral> clause) {
  ++conflicts_;
  for (const std::int32_t position : propagation_.conflict_history())
    order_.bump(column_index(domain().change(position).variable));
  order_.decay();
  context_.charge(kWorkPerHeapChange * std::ssize(propagation_.conflict_history()));
  levels_.clear();
  for (const BoundLiteral& literal : clause) levels_.push_back(level_of(literal));
  if (clause.size() < 2 || levels_.front() == 0) {
    next_restart_ = conflicts_;
    return;
  }
  const std::int32_t target = std::min(levels_[1], levels_[0] - 1);
  const bool is_glue = std::ranges::unique(levels_).begin() - levels_.begin() <= kGlueLevels;
  glue_share_ += ((is_glue ? 1 : 0) - glue_share_) / std::min(kGlueMemory, static_cast<double>(conflicts_));
  if (is_glue) propagation_.protect_last_clause();
  if (clause.size() <= kSharedLength) context_.propagation().add_clause(clause);
  backtrack(target);
}

}  // namespace weir
