#include "engine/mip/domain/propagation.hpp"

#include <algorithm>
#include <array>

#include "core/interruption.hpp"
#include "engine/mip/domain/conflict_analysis.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {

Propagation::Propagation(const WorkingProblem& problem, std::span<const std::uint8_t> integrality,
                         const MipSettings& settings, const KnownOptimum& optimum, Budget& budget)
    : problem_(problem),
      settings_(settings),
      budget_(budget),
      optimum_(optimum),
      domain_(problem.arrays, integrality, settings.tolerances),
      clauses_(domain_, settings.learning, budget),
      rows_(problem.arrays.cost, settings.tree.min_shrink, domain_, budget),
      objective_offset_(problem.arrays.offset) {
  const auto integral_count = static_cast<std::int32_t>(std::ranges::count(integrality, 1));
  max_clause_length_ = std::min(settings.learning.max_length, settings.learning.base_length + integral_count / 10);
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    throw_if_halted(budget);
    add_row(row_of(problem, row), RowOrigin::kModel, {.index = row});
  }
}

void Propagation::add_row(const RowView& row, RowOrigin origin, RowTag tag) {
  if (settings_.propagation) rows_.add(row, origin, std::move(tag));
}

void Propagation::use_cliques(CliqueTable& table) {
  table_ = &table;
  first_learned_clique_ = table.clique_count();
  if (settings_.propagation) propagators_.insert(propagators_.begin(), &cliques_.emplace(table, domain_, budget_));
}

bool Propagation::has_room_for_edge() const {
  return table_ != nullptr && table_->clique_count() - first_learned_clique_ < settings_.learning.pairs;
}

bool Propagation::add_conflict_edge(Literal first, Literal second) {
  if (!has_room_for_edge() || column_of(first) == column_of(second)) return false;
  optimum_.check_clause(std::array{bound_of(first), bound_of(second)}, domain_);
  budget_.charge(2 * std::min(count_of(table_->cliques_of(first)), count_of(table_->cliques_of(second))));
  if (table_->conflict(first, second)) return false;
  table_->add(std::array{first, second});
  return true;
}

std::vector<std::vector<BoundLiteral>> Propagation::learned_clauses() const {
  std::vector<std::vector<BoundLiteral>> learned;
  const auto take = [&](std::span<const BoundLiteral> conflict) {
    std::vector<BoundLiteral> open;
    for (const BoundLiteral& literal : conflict) {
      if (domain_.global_upper(literal.variable) < literal.value) return;
      if (domain_.global_lower(literal.variable) < literal.value) open.push_back(literal);
    }
    learned.push_back(std::move(open));
  };
  for (std::int32_t clause = 0; clause < clauses_.size(); ++clause) take(clauses_.literals(clause));
  for (std::int32_t clique = first_learned_clique_; table_ != nullptr && clique < table_->clique_count(); ++clique) {
    const std::span<const Literal> pair = table_->literals(Clique{clique});
    take(std::array{bound_of(pair[0]), bound_of(pair[1])});
  }
  return learned;
}

void Propagation::set_cutoff(double cutoff) {
  if (settings_.propagation && rows_.limit_objective(cutoff - objective_offset_)) cutoff_is_new_ = true;
}

bool Propagation::decide(BoundLiteral literal) {
  const Signed variable = literal.variable;
  if (domain_.is_integral(variable)) literal.value = domain_.tolerances().ceil(literal.value);
  const double upper = domain_.upper(variable);
  if (literal.value > upper + domain_.tolerances().feasibility) return false;
  const double bound = std::min(literal.value, upper);
  if (bound > domain_.lower(variable)) domain_.tighten(variable, bound, {});
  return true;
}

bool Propagation::propagate() {
  failed_ = nullptr;
  if (is_infeasible_) return false;
  for (std::size_t at = 0; at < propagators_.size();) {
    const std::int32_t trail_size = domain_.trail_size();
    if (!propagators_[at]->propagate()) {
      failed_ = propagators_[at];
      return false;
    }
    at = domain_.trail_size() > trail_size ? 0 : at + 1;
  }
  return true;
}

void Propagation::backtrack(std::int32_t trail_size) {
  if (trail_size >= domain_.trail_size()) return;
  for (Propagator* propagator : propagators_) propagator->backtrack(trail_size);
  while (domain_.trail_size() > trail_size) domain_.undo_last_change();
}

std::span<const BoundLiteral> Propagation::learn_from_contradiction() {
  conflict_.clear();
  if (!settings_.conflicts || failed_ == nullptr || !failed_->explain_conflict(conflict_)) return {};
  return learn_clause();
}

std::span<const BoundLiteral> Propagation::learn_from_proof(const Inequality& proof, RowTag tag) {
  optimum_.check_row(proof.view(), "a dual proof");
  if (settings_.dual_proofs && proof.size() <= settings_.learning.proof_length)
    add_row(proof.view(), RowOrigin::kLearned, std::move(tag));
  conflict_.clear();
  if (!settings_.conflicts || !rows_.explain_conflict(proof, conflict_)) return {};
  return learn_clause();
}

std::span<const BoundLiteral> Propagation::learn_clause() {
  if (!analyse_conflict(domain_, conflict_, max_clause_length_, clause_)) return {};
  ++conflict_count_;
  add_clause(clause_);
  return clause_;
}

void Propagation::add_clause(std::span<const BoundLiteral> conflict) {
  constexpr std::size_t kMaxLoggedLength = 4;
  if (is_logging_ && conflict.size() <= kMaxLoggedLength) log_.emplace_back(conflict.begin(), conflict.end());
  adopt_clause(conflict);
}

void Propagation::adopt_clause(std::span<const BoundLiteral> conflict) {
  const auto fixes_binary = [this](const BoundLiteral& bound) {
    return is_binary(problem_, Col{column_index(bound.variable)}) &&
           bound.value == bound_of(literal_of(bound.variable)).value;
  };
  optimum_.check_clause(conflict, domain_);
  if (conflict.empty()) {
    is_infeasible_ = true;
  } else if (conflict.size() == 1) {
    tighten_globally(domain_.negation(conflict.front()));
  } else if (conflict.size() == 2 && has_room_for_edge() && std::ranges::all_of(conflict, fixes_binary)) {
    add_conflict_edge(literal_of(conflict[0].variable), literal_of(conflict[1].variable));
  } else {
    clauses_.add(conflict);
  }
}

void Propagation::tighten_globally(const BoundLiteral& literal) {
  if (literal.value > domain_.global_lower(literal.variable)) global_changes_.push_back(literal);
}

bool Propagation::has_global_changes() const {
  return is_infeasible_ || cutoff_is_new_ || !global_changes_.empty() || clauses_.is_full() ||
         rows_.learned_count() > settings_.learning.proofs;
}

bool Propagation::propagate_root() {
  backtrack(0);
  if (rows_.learned_count() > settings_.learning.proofs) rows_.reduce(settings_.learning.proofs / 2);
  rows_.enqueue_objective();
  const auto applies = [this](const BoundLiteral& literal) { return decide(literal); };
  is_infeasible_ = !std::ranges::all_of(global_changes_, applies) || !propagate();
  global_changes_.clear();
  cutoff_is_new_ = false;
  if (is_infeasible_) {
    optimum_.report_loss("a contradiction at the root");
    return false;
  }
  commit();
  if (clauses_.is_full()) clauses_.reduce();
  return true;
}

void Propagation::commit() {
  if (domain_.trail_size() == 0) return;
  if (!optimum_.lies_in(domain_)) optimum_.report_loss("a bound of the root");
  for (Propagator* propagator : propagators_) propagator->commit();
  domain_.commit();
  ++global_version_;
}

void Propagation::check_invariants() const {
  domain_.check_invariants();
  for (const Propagator* propagator : propagators_) propagator->check_invariants();
}

}  // namespace weir
