#include "engine/decomposition/node/node_lp.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include <weir/error.hpp>

#include "core/hasher.hpp"
#include "core/scoped_timer.hpp"
#include "engine/linalg/sparse/growth.hpp"

namespace weir::bcp {
namespace {

constexpr std::int32_t kEnoughFromPool = 20;  // columns that make labelling needless in a round
constexpr std::int32_t kPoolPause = 4;
constexpr double kHeuristicGap = 1e-5;
constexpr double kAbsoluteBoundError = 1e-6;
constexpr double kRelativeBoundError = 1e-9;

/// A collision only drops a column, which pricing finds again.
std::uint64_t fingerprint(const ColumnView& column) {
  return Hasher().add(column.subproblem).add(column.cost).add_all(column.elements).value();
}

/// Notes the basis statuses, and drops the cuts that have been slack for long enough.
template <class Kind>
void age_rows(std::vector<HeldRow<Kind>>& rows, std::span<const BasisStatus> statuses, const auto& is_cut,
              std::int32_t rounds) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    rows[k].status = statuses[k];
    rows[k].idle_rounds = statuses[k] == BasisStatus::kBasic ? rows[k].idle_rounds + 1 : 0;
  }
  std::erase_if(rows, [&](const HeldRow<Kind>& held) { return is_cut(*held.row) && held.idle_rounds >= rounds; });
}

}  // namespace

NodeLp::NodeLp(const Model& model, NodeState state, Budget& budget)
    : model_(model), state_(std::move(state)), entries_(model, state_), master_(model.master_options) {
  const ScopedTimer timer(budget, "loading");
  BasisStatuses basis;
  for (const auto& [row, status, idle] : state_.rows) {
    basis.rows.emplace_back(master_.add_row(row->lower, row->upper, {}, {}), status);
    budget.charge(4 * std::ssize(row->terms));
  }
  for (const auto& [cut, status, idle] : state_.cuts)
    basis.rows.emplace_back(master_.add_row(-kInfinity, cut->limit(), {}, {}), status);
  master_.expect_cost(model.typical_cost);
  load_columns(basis);
  if (state_.basic_columns > 0) master_.set_basis(basis);
  budget.charge(master_.bytes() / 2);
}

// A basic column that is no longer allowed stays at first, switched off, so that the dual simplex can start warm.
void NodeLp::load_columns(BasisStatuses& basis) {
  for (std::int32_t k = 0; k < state_.fixed.size(); ++k) {
    const SparseVector<Row>& entries = entries_.of(state_.fixed[k]);
    master_.add_variable(state_.fixed[k].cost, 1, 1, entries.indices, entries.values);
    columns_.push_back(state_.fixed[k]);
  }
  for (std::int32_t k = 0; k < state_.columns.size(); ++k) {
    const ColumnView column = state_.columns[k];
    const bool is_allowed = state_.allows(model_, column);
    if (!is_allowed && k >= state_.basic_columns) continue;
    const SparseVector<Row>& entries = entries_.of(column);
    const Col number = master_.add_column(column.cost, entries.indices, entries.values);
    columns_.push_back(column);
    if (k < state_.basic_columns) basis.columns.emplace_back(number, BasisStatus::kBasic);
    if (!is_allowed) master_.set_enabled(number, false);
  }
  state_.columns = {};
}

std::int32_t NodeLp::offer(const ColumnList& columns, PricingRequest& request) {
  const std::int32_t before = columns_.size();
  for (std::int32_t k = 0; k < columns.size(); ++k) {
    const SparseVector<Row>& entries = entries_.of(columns[k]);
    if (request.offer(columns[k].cost, entries.indices, entries.values)) columns_.push_back(columns[k]);
    request.spend(20 * std::ssize(entries.indices));
  }
  return columns_.size() - before;
}

double NodeLp::columns_term(const Priced& priced) const {
  double term = 0;
  for (const Subproblem subproblem : model_.subproblems()) {
    const double most = model_.max_columns[subproblem];
    if (priced.least[subproblem] < 0)
      term += (column_count_ > 0 ? std::min(most, column_count_) : most) * priced.least[subproblem];
  }
  return term;
}

// Below the exact level the term that it returns is only a guess, which steers the smoothing.
double NodeLp::price(Pricer& pricer, PricingLevel level, const Goal& goal, PricingRequest& request, Budget& budget) {
  const Prices prices(model_, state_, request.duals(), request.cost_weight());
  budget.charge(prices.work());
  if (state_.is_enumerated) {
    const Priced pooled = pricer.scan_pool(state_, prices, model_.parameters.exact_columns, budget);
    offer(pooled.columns, request);
    note_bound(request, pooled);
    return columns_term(pooled);
  }
  if (--pool_pause_ < 0) {
    const std::int32_t taken =
        offer(pricer.scan_pool(state_, prices, model_.parameters.heuristic_columns, budget).columns, request);
    if (taken >= kEnoughFromPool) return -kInfinity;
    pool_pause_ = kPoolPause;
  }
  const bool is_exact = level == PricingLevel::kExact;
  if (is_exact && model_.has_paths && std::exchange(tries_heuristic_, true)) {
    const std::optional<Priced> priced =
        pricer.solve(state_, prices, PricingLevel::kThorough, Goal().max_labels, budget);
    if (priced && offer(priced->columns, request) > 0) return -kInfinity;
  }
  const std::optional<Priced> priced =
      pricer.solve(state_, prices, level, (is_exact ? goal : Goal()).max_labels, budget);
  pricing_gave_up_ = !priced;
  if (!priced) return -kInfinity;
  if (is_exact) {
    labels_ = priced->labels;
    note_bound(request, *priced);
  }
  offer(priced->columns, request);
  return columns_term(*priced);
}

// A count without a limit is guessed. That does no harm, since `set_bound` only ever lowers the bound.
void NodeLp::note_bound(const PricingRequest& request, const Priced& priced) {
  if (request.cost_weight() == 0) return;
  const Array<Row, double>& duals = request.duals();
  double bound = master_.dual_objective(duals, 1);
  for (const Subproblem subproblem : model_.subproblems()) {
    const double most = model_.max_columns[subproblem];
    bound += (most < kInfinity ? most : model_.item_limit() + 1) * (priced.least[subproblem] - noise_of(duals));
  }
  if (bound <= safe_bound_) return;
  safe_bound_ = bound;
  safe_duals_ = duals;
}

// The rounds take the master's objective for a bound once no column improves it by more than a rounding error. But a
// big-M cost in the basis makes dual values, and so that error, far larger than the objective.
void NodeLp::set_bound() {
  bound_ = result_.status == Status::kInfeasible ? kInfinity : result_.bound.value_or(-kInfinity);
  if (!std::isfinite(bound_) || safe_bound_ == -kInfinity) return;
  if (bound_ - safe_bound_ <= kAbsoluteBoundError + kRelativeBoundError * std::abs(bound_)) return;
  bound_ = safe_bound_;
  result_.duals = safe_duals_;
}

RoundSettings NodeLp::settings_for(PricingLevel level, double cutoff) const {
  const bool is_exact = level == PricingLevel::kExact;
  // For paths, the exact level starts near the optimal duals, and cannot afford a mispricing.
  const bool smooths = (!model_.has_paths || !is_exact) && model_.parameters.smoothing > 0;
  RoundSettings settings(model_.master_options);
  settings.smoothing = smooths ? model_.parameters.smoothing : 0;
  settings.tunes_smoothing = smooths;
  settings.idle_rounds = model_.parameters.idle_rounds;
  settings.gap = is_exact ? 0 : kHeuristicGap;
  settings.absolute_gap = 0;
  if (is_exact) settings.cutoff = std::nextafter(cutoff, kInfinity);
  return settings;
}

bool NodeLp::generate(Pricer& pricer, PricingLevel level, Goal& goal, Budget& budget) {
  const bool is_exact = level == PricingLevel::kExact;
  column_count_ = 0;
  for (const ColumnValue& entry : result_.values) column_count_ += is_exact ? 0 : entry.value;
  tries_heuristic_ = false;
  const auto price_once = [&](PricingRequest& request) {
    if (pricing_gave_up_) return -kInfinity;
    const Control control = request.remaining();
    Budget own(control);
    const double term = price(pricer, level, goal, request, own);
    request.spend(own.work());
    budget.stop(own.stop_reason());
    return term;
  };
  result_ = generate_columns(master_, {.price = price_once}, settings_for(level, goal.cutoff), budget.remaining(),
                             std::exchange(goal.start, {}));
  budget.absorb(result_);
  for (const char* name : {"pricings", "columns", "iterations"}) statistics_.add(name, result_.statistics[name]);
  if (result_.status == Status::kUnbounded)
    throw InputError("the LP relaxation is unbounded: limit the count of columns");
  if (!is_exact) return !pricing_gave_up_ && !budget.spent();
  // A pricing that gives up offers nothing, which the rounds take for a proof.
  const bool is_concluded = result_.status == Status::kOptimal || result_.status == Status::kInfeasible;
  if (pricing_gave_up_ && is_concluded) return false;
  set_bound();
  return is_concluded || result_.stop_reason == StopReason::kCutoff;
}

bool NodeLp::solve(Pricer& pricer, Goal goal, Budget& budget) {
  if (!model_.has_paths || state_.is_enumerated) {
    goal.level = PricingLevel::kExact;
    levels_done_ = std::max(levels_done_, static_cast<std::int32_t>(goal.level));
  }
  bool is_done = !pricing_gave_up_;
  while (is_done && levels_done_ <= static_cast<std::int32_t>(goal.level)) {
    is_done = generate(pricer, static_cast<PricingLevel>(levels_done_++), goal, budget);
  }
  collect_solution();
  return is_done;
}

void NodeLp::collect_solution() {
  std::vector<ValuedColumn> all;
  for (const auto& [number, value] : result_.values) all.push_back({columns_[to_int(number)], value});
  std::ranges::stable_sort(all, [](const ValuedColumn& a, const ValuedColumn& b) {
    if (a.subproblem != b.subproblem) return a.subproblem < b.subproblem;
    return std::ranges::lexicographical_compare(a.elements, b.elements);
  });
  solution_.clear();
  for (const ValuedColumn& column : all) {
    if (solution_.empty() || !solution_.back().has_same_elements(column)) {
      solution_.push_back(column);
    } else {
      solution_.back().value += column.value;
      solution_.back().cost = std::min(solution_.back().cost, column.cost);
    }
  }
  for (ValuedColumn& column : solution_) {
    if (std::abs(column.value - std::round(column.value)) <= kIntegrality) column.value = std::round(column.value);
  }
  std::erase_if(solution_, [](const ValuedColumn& column) { return column.value == 0; });
}

NodeState NodeLp::next_state(double gap, Budget& budget) const {
  const ScopedTimer timer(budget, "column pool");
  NodeState next = state_;
  const Array<Row, BasisStatus> statuses = master_.row_statuses();
  age_rows(
      next.rows, std::span(statuses.vector()), [](const LinearRow& row) { return row.is_cut; },
      model_.parameters.idle_cut_rounds);
  age_rows(
      next.cuts, std::span(statuses.vector()).subspan(state_.rows.size()), [](const SubsetRowCut&) { return true; },
      model_.parameters.idle_cut_rounds);
  for (std::int32_t k = state_.fixed.size(); k < columns_.size(); ++k) {
    if (master_.is_basic(Col{k})) next.columns.push_back(columns_[k]);
  }
  next.basic_columns = next.columns.size();
  keep_best_columns(gap, next, budget);
  return next;
}

void NodeLp::keep_best_columns(double gap, NodeState& next, Budget& budget) const {
  // The pool's columns have the numbers from `columns_.size()` on.
  const auto column_of = [&](std::int32_t k) {
    return k < columns_.size() ? columns_[k] : (*state_.pool)[k - columns_.size()];
  };
  const Prices prices(model_, state_, bound_ > -kInfinity ? result_.duals : master_.duals(), 1);
  std::vector<std::pair<double, std::int32_t>> ranking;
  for (std::int32_t k = state_.fixed.size(); k < columns_.size() + state_.pool->size(); ++k) {
    const double reduced_cost = prices.reduced_cost(column_of(k), gap);
    if (reduced_cost <= gap && reduced_cost < kInfinity) ranking.emplace_back(reduced_cost, k);
  }
  std::ranges::sort(ranking);
  ColumnList pool;
  std::unordered_set<std::uint64_t> in_master;
  std::unordered_set<std::uint64_t> in_pool;
  for (std::int32_t k = 0; k < next.basic_columns; ++k) in_master.insert(fingerprint(next.columns[k]));
  for (const auto& [reduced_cost, k] : ranking) {
    const ColumnView column = column_of(k);
    const bool has_room = next.columns.size() < next.basic_columns + model_.parameters.kept_columns;
    if (has_room && next.allows(model_, column) && in_master.insert(fingerprint(column)).second)
      next.columns.push_back(column);
    if (next.is_enumerated) {
      if (k >= columns_.size()) pool.push_back(column);
    } else if (pool.size() < model_.parameters.pool_columns && in_pool.insert(fingerprint(column)).second) {
      pool.push_back(column);
    }
  }
  budget.charge(2 * (prices.work_for(columns_) + prices.work_for(*state_.pool)) + 100 * std::ssize(ranking));
  next.pool = std::make_shared<const ColumnList>(std::move(pool));
}

double NodeLp::estimate(const Decision& decision, Master master, const Control& control, std::int64_t& work) const {
  if (const auto* pair = std::get_if<RowPair>(&decision)) {
    for (const Col number : master.columns()) {
      if (!obeys(columns_[to_int(number)].elements, *pair)) master.set_enabled(number, false);
    }
  } else {
    const LinearRow& row = *std::get<std::shared_ptr<const LinearRow>>(decision);
    ElementValues coefficients(model_);
    for (const LinearRow::Term& term : row.terms) coefficients(term.subproblem, term.element) += term.coefficient;
    SparseVector<Col> entries;
    for (const Col number : master.columns()) {
      const ColumnView column = columns_[to_int(number)];
      double entry = coefficients(column.subproblem, kNo<Element>);
      for (const Element element : column.elements) entry += coefficients(column.subproblem, element);
      if (entry != 0) append_entry(entries, number, entry);
    }
    master.add_row(row.lower, row.upper, entries.indices, entries.values);
  }
  const RestrictedResult result = solve_restricted_master(master, control);
  work = static_cast<std::int64_t>(result.statistics["work"]) + master.bytes() / 8;
  return result.estimate;
}

}  // namespace weir::bcp
