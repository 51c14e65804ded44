#include "engine/mip/propagation/propagator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace weir {
namespace {

constexpr std::int32_t kObjectiveRow = 0;
// Every stored clause and proof slows each later step. When a store is full, those of use last are kept.
constexpr std::int32_t kMostProofs = 100;
// The room for clauses moves within these limits, so that they take about this share of the work.
constexpr std::int32_t kFewestClauses = 100;
constexpr std::int32_t kFirstClauses = 400;
constexpr std::int32_t kMostClauses = 6400;
constexpr double kClauseShare = 0.05;
// Long ones seldom propagate.
constexpr std::int32_t kShortClause = 10;
constexpr std::int32_t kLongestClause = 100;
constexpr std::int32_t kLongestProof = 100;

}  // namespace

Propagator::Propagator(const WorkingProblem& problem, std::span<const std::uint8_t> whole, const MipSettings& settings,
                       const KnownOptimum& optimum, Budget& budget)
    : settings_(settings),
      optimum_(optimum),
      budget_(budget),
      domain_(problem.arrays, whole),
      rows_(domain_, budget),
      clauses_(domain_, budget),
      analysis_(domain_, rows_, clauses_, budget),
      objective_offset_(problem.arrays.offset),
      clause_room_(kFirstClauses),
      longest_clause_(std::min<std::int32_t>(
          kLongestClause, kShortClause + static_cast<std::int32_t>(std::ranges::count(whole, 1)) / 10)) {
  std::vector<std::int32_t> columns(whole.size());
  std::iota(columns.begin(), columns.end(), 0);
  rows_.add({columns, problem.arrays.cost}, 1, kInfinity, RowStore::Origin::kDerived);
  for (std::int32_t row = 0; row < problem.row_count(); ++row) add_row(row_of(problem, row), RowStore::Origin::kModel);
}

void Propagator::add_row(const RowView& row, RowStore::Origin origin) {
  if (!settings_.propagation) return;
  update_rows();
  if (row.upper < kInfinity) rows_.add(row, 1, row.upper, origin);
  if (row.lower > -kInfinity) rows_.add(row, -1, -row.lower, origin);
}

void Propagator::set_cutoff(double cutoff) {
  const double limit = cutoff - objective_offset_;
  if (!settings_.propagation || limit >= rows_.limit(kObjectiveRow)) return;
  update_rows();
  rows_.lower_limit(kObjectiveRow, limit);
  rows_.enqueue(kObjectiveRow);
  cutoff_is_new_ = true;
}

bool Propagator::choose(Floor statement) {
  const Signed variable = statement.variable;
  if (domain_.is_whole(variable)) statement.value = std::ceil(statement.value - kIntegralityTolerance);
  const double ceiling = domain_.ceiling(variable);
  if (statement.value > ceiling + kRowTolerance) return fail({});
  const double floor = std::min(statement.value, ceiling);
  if (floor > domain_.floor(variable)) domain_.raise(variable, floor, {});
  return true;
}

void Propagator::update_rows() {
  while (rows_seen_ < domain_.trail_size()) rows_.see(domain_.step(rows_seen_++));
}

bool Propagator::update_clauses() {
  const std::int64_t start = budget_.work();
  std::int32_t violated = clauses_.propagate_new();
  while (violated < 0 && clauses_seen_ < domain_.trail_size()) {
    const Domain::Step step = domain_.step(clauses_seen_++);  // a copy, since the trail may grow
    violated = clauses_.see(step);
  }
  clause_work_ += budget_.work() - start;
  return violated < 0 || fail({Reason::Kind::kClause, violated});
}

bool Propagator::fail(Reason reason) {
  contradiction_ = reason;
  return false;
}

bool Propagator::propagate() {
  if (exhausted_) return fail({});
  while (update_clauses()) {
    update_rows();
    const std::int32_t row = rows_.dequeue();
    if (row < 0 || budget_.spent()) return true;
    if (!rows_.propagate(row)) return fail({Reason::Kind::kRow, row});
  }
  return false;
}

void Propagator::backtrack(std::int32_t trail_size) {
  if (trail_size >= domain_.trail_size()) return;
  for (; rows_seen_ > trail_size; --rows_seen_) rows_.unsee(domain_.step(rows_seen_ - 1));
  while (domain_.trail_size() > trail_size) domain_.undo_step();
  clauses_seen_ = std::min(clauses_seen_, trail_size);
  rows_.clear_queue();
}

std::span<const Floor> Propagator::learn_from_contradiction() {
  if (!settings_.conflicts || contradiction_.kind == Reason::Kind::kChoice) return {};
  const std::int32_t index = contradiction_.index;
  const bool found = contradiction_.kind == Reason::Kind::kClause
                         ? analysis_.analyse_clause(index, longest_clause_)
                         : analysis_.analyse_row(rows_.terms(index), rows_.limit(index), longest_clause_);
  return found ? keep_conflict() : std::span<const Floor>();
}

std::span<const Floor> Propagator::learn_from_proof(const Inequality& proof) {
  optimum_.check_row(proof.view(), "a dual proof");
  if (settings_.dual_proofs && proof.size() <= kLongestProof) add_row(proof.view(), RowStore::Origin::kLearned);
  if (!settings_.conflicts) return {};
  proof_terms_.clear();
  for (std::int32_t k = 0; k < proof.size(); ++k) {
    proof_terms_.push_back({signed_like(proof.columns[k], proof.coefficients[k]), 0, std::abs(proof.coefficients[k])});
  }
  return analysis_.analyse_row(proof_terms_, proof.limit, longest_clause_) ? keep_conflict() : std::span<const Floor>();
}

std::span<const Floor> Propagator::keep_conflict() {
  const std::span<const Floor> members = analysis_.clause();
  optimum_.check_clause(members, domain_);
  ++conflict_count_;
  if (members.empty()) {
    exhausted_ = true;
  } else if (members.size() == 1) {
    raise_at_root(negation(members.front(), domain_));
  } else {
    clauses_.add(members);
  }
  return members;
}

void Propagator::raise_at_root(const Floor& statement) {
  if (statement.value > domain_.root_floor(statement.variable)) root_floors_.push_back(statement);
}

bool Propagator::wants_root() const {
  return exhausted_ || cutoff_is_new_ || !root_floors_.empty() || clauses_.size() > clause_room_ ||
         rows_.learned_count() > kMostProofs;
}

bool Propagator::settle_root() {
  backtrack(0);
  if (rows_.learned_count() > kMostProofs) rows_.rebuild(kMostProofs / 2);
  rows_.enqueue(kObjectiveRow);
  const auto holds = [this](const Floor& statement) { return choose(statement); };
  exhausted_ = !std::ranges::all_of(root_floors_, holds) || !propagate();
  root_floors_.clear();
  cutoff_is_new_ = false;
  if (exhausted_) {
    optimum_.report_loss("a contradiction at the root");
    return false;
  }
  commit();
  if (clauses_.size() > clause_room_) forget_clauses();
  return true;
}

void Propagator::forget_clauses() {
  const auto all_work = static_cast<double>(budget_.work() - std::exchange(work_at_forgetting_, budget_.work()));
  const bool is_costly = static_cast<double>(std::exchange(clause_work_, 0)) > kClauseShare * all_work;
  clause_room_ = std::clamp(is_costly ? clause_room_ / 2 : clause_room_ * 3 / 2, kFewestClauses, kMostClauses);
  clauses_.rebuild(is_costly ? clause_room_ / 2 : clause_room_ * 2 / 3);
}

void Propagator::commit() {
  if (domain_.trail_size() == 0) return;
  if (!optimum_.lies_in(domain_)) optimum_.report_loss("a bound of the root");
  update_rows();
  domain_.commit();
  ++root_version_;
  rows_seen_ = clauses_seen_ = 0;
}

}  // namespace weir
