#include "engine/exact/proof/prover.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/scoped_timer.hpp"
#include "engine/mip/relaxation/cut_pool.hpp"

namespace weir::exact {
namespace {

constexpr double kTie = 1e-9;              // relative; the search takes nearer objectives for equal
constexpr double kNoiseAllowance = 1e-12;  // the share of a bound that may go to citing the model's bounds
constexpr double kLeastRoundoffShare = 1e-6;
constexpr double kDualShrink = 1e-11;
constexpr double kLeastFraction = 1e-12;
constexpr std::int64_t kWorkPerProduct = 10;
constexpr std::int64_t kWorkPerLoggedWord = 20;

std::vector<std::uint8_t> integrality_of(const ProblemArrays& problem) {
  std::vector<std::uint8_t> integrality(problem.column_count());
  for (std::int32_t j = 0; j < problem.column_count(); ++j) integrality[j] = problem.is_integer(j) ? 1 : 0;
  return integrality;
}

double tie_margin(double objective) { return kTie * std::max(1.0, std::abs(objective)); }

}  // namespace

Prover::Prover(const ExactData& data, const std::string& path, const Options& options, Budget& budget)
    : data_(data),
      options_(options),
      budget_(budget),
      log_(path, constraint_count(data.lp)),
      adder_(data.lp.column_count()),
      trail_(integrality_of(data.problem.arrays()), log_, budget),
      model_(data, adder_, trail_, log_),
      objective_(data, trail_, log_),
      tree_(data.lp.column_count(), objective_, log_) {}

std::optional<ProblemArrays> Prover::start() {
  const ScopedTimer timer(budget_, "presolve");
  Ref contradiction = model_.find_contradiction();
  if (!contradiction && options_.is_on("presolve")) {
    model_.presolve(budget_);
    contradiction = model_.find_contradiction();
  }
  if (contradiction) {
    tree_.refute_all(contradiction);
    return std::nullopt;
  }
  ProblemArrays problem = model_.rounded();
  objective_.fold_fixed_costs(problem);
  return problem;
}

void Prover::report(Statistics& statistics) const {
  statistics.set("certificate.exact_lps", exact_lps_);
  statistics.set("certificate.unproved_cuts", failed_cuts_);
  statistics.set("certificate.derived_steps", log_.step_count());
}

void Prover::attach(NodeContext& context) {
  context_ = &context;
  context.propagation().add_propagator(watcher_);
}

/// The search also stops so early that the certificate can be written within the time limit.
void Prover::charge_work() {
  const std::int64_t work = kWorkPerProduct * adder_.product_count() + kWorkPerLoggedWord * log_.word_count();
  budget_.charge(work - std::exchange(charged_, work));
  const double limit = budget_.control().limits.seconds;
  if (limit == kInfinity) return;
  const double writing = static_cast<double>(kWorkPerWrittenWord * log_.word_count());
  if (budget_.seconds() * (1 + writing / static_cast<double>(budget_.work() + 1)) > limit)
    budget_.stop(StopReason::kTime);
}

double Prover::for_search(const Rational& objective) const {
  return Rational(objective + data_.sense() * data_.offset).get_d();
}

/// A step that doubles cannot tell from roundoff serves only the proof.
double Prover::objective_step() const {
  constexpr double kFinestStep = 1e-9;
  const double step = objective_.step();
  const bool is_coarse = step > kFinestStep * objective_.cutoff()->largest / objective_.cutoff()->scale &&
                         step > 0.01 * tie_margin(for_search(0));
  return is_coarse && options_.is_on("mip.objective_step") ? step : 0;
}

double Prover::incumbent() const {
  const double value = for_search(*objective_.incumbent());
  return objective_step() > 1e-4 * tie_margin(value) ? value : value + 3 * tie_margin(value);
}

/// Whether the exact optimum of an LP with this objective is likely to close the node.
bool Prover::may_be_closed(double objective) const {
  if (!objective_.incumbent()) return false;
  const double value = for_search(*objective_.incumbent());
  const double step = objective_.step();
  return objective >= value - std::max(step / 2, roundoff_share_ * tie_margin(value)) ||
         objective > value - step + 100 * tie_margin(value);
}

bool Prover::close_if_proved(Conclusion conclusion) {
  tree_.improve(std::move(conclusion));
  if (objective_.is_closed_by(tree_.conclusion())) tree_.close();
  return !tree_.has_current();
}

bool Prover::enter(std::int32_t parent, const BoundLiteral& branch) {
  charge_work();
  last_lp_.reset();
  if (tree_.is_finished()) return false;
  if (parent >= 0) tree_.enter(parent, branch);
  return !close_if_proved({});
}

std::shared_ptr<ProvedRow> Prover::row_of(const RowTag& tag) const {
  if (tag.proof) return std::static_pointer_cast<ProvedRow>(tag.proof);
  return tag.index >= 0 ? model_.side(tag.index, tag.is_lower) : objective_.cutoff();
}

std::shared_ptr<ProvedRow> Prover::lp_row(std::int32_t row, bool is_lower) const {
  if (row < model_.row_count()) return model_.side(row, is_lower);
  if (is_lower) return nullptr;
  return std::static_pointer_cast<ProvedRow>(context_->relaxation().cuts()[row - model_.row_count()]->proof);
}

void Prover::follow_trail() {
  const Domain& domain = context_->domain();
  const RowPropagator& rows = context_->propagation().rows();
  for (std::int32_t position = trail_.size() - trail_.global_size(); position < domain.trail_size(); ++position) {
    const Domain::Change& change = domain.change(position);
    const BoundLiteral claim{change.variable, change.bound};
    if (change.reason.propagator == &rows) {
      trail_.push(claim, row_of(rows.tag(change.reason.index)));
    } else if (const Decision* const decision = tree_.implying(claim)) {
      trail_.push(*decision);
    } else {
      trail_.push(claim, nullptr);
    }
  }
}

/// A multiplier of the wrong sign counts as 0.
std::vector<WeightedRow> Prover::weighted_rows(std::span<const double> multipliers) const {
  std::vector<WeightedRow> rows;
  for (std::int32_t row = 0; row < count_of(multipliers); ++row) {
    if (multipliers[row] == 0) continue;
    if (auto side = lp_row(row, multipliers[row] > 0)) rows.push_back({std::move(side), std::abs(multipliers[row])});
  }
  return rows;
}

Ref Prover::refute_by_cutoff(Combination combination) {
  const ProvedRow& cutoff = *objective_.cutoff();
  if (!cutoff.ref) return {};
  std::vector<Citation> citations = combination.citations();
  citations.push_back({cutoff.ref, &combination.head_multiplier});
  combination.sum.rhs += cutoff.rhs * combination.head_multiplier;
  return trail_.refute(combination.sum, std::move(citations));
}

Ref Prover::refute_by_lp() {
  const LpSolver& lp = context_->lp();
  if (lp.status() != Status::kInfeasible)
    return refute_by_cutoff(adder_.add(objective_.cutoff().get(), weighted_rows(lp.duals())));
  const Combination farkas = adder_.add(nullptr, weighted_rows(lp.farkas()));
  return trail_.refute(farkas.sum, farkas.citations());
}

/// By the row that propagation has found violated, or by a decision that crosses a bound.
Ref Prover::refute_by_propagation(bool only_global) {
  if (const RowTag* const tag = context_->propagation().violated_row()) {
    const std::shared_ptr<ProvedRow> row = row_of(*tag);
    if (const Ref ref = row->prove() ? trail_.refute(*row, {{row->ref, &one()}}) : Ref()) return ref;
  }
  for (const Signed variable : IndexRange<Signed>(2 * data_.lp.column_count())) {
    const Decision& decision = tree_.tightest(variable, only_global);
    if (!(decision.literal.value > -trail_.claimed(opposite(variable), trail_.size()))) continue;
    IntegerRow row{.rhs = decision.literal.value};
    row.push(column_index(variable), sign_of(variable));
    if (const Ref ref = trail_.refute(row, {{decision.prove(), &one()}})) return ref;
  }
  return {};
}

Conclusion Prover::bound_objective(LpProof& proof, double allowance) {
  const Combination& combination = proof.combination;
  proof.citations = combination.citations();
  const std::optional<Rational> rhs = trail_.cancel(
      combination.sum, {.before = trail_.size(), .allowance = allowance, .used = &proof.bounds}, proof.citations);
  if (!rhs) return {};
  proof.rhs = *rhs;
  const Rational factor = 1 / (combination.head_multiplier * objective_.scale());
  const Rational exact = *rhs * factor;
  Rational bound = shortened(exact);
  if (const std::optional<Rational>& best = objective_.incumbent(); best && exact >= *best) bound = *best;
  if (tree_.conclusion().bound && *tree_.conclusion().bound >= bound) return tree_.conclusion();
  return {log_.derive(objective_.at_least(bound), proof.citations, factor), bound};
}

/// A basic column's reduced cost is roundoff of either sign, and may ask for a bound that the column lacks. Shrinking
/// the duals a little adds a share of its cost, which often has the right sign.
Conclusion Prover::bound_by_duals() {
  const double size = std::abs(context_->objective() - for_search(0));
  std::vector<WeightedRow> rows = weighted_rows(context_->lp().duals());
  for (const double shrink : {kDualShrink, 0.0}) {
    last_lp_ = std::make_shared<LpProof>(LpProof{adder_.add(objective_.cutoff().get(), rows)});
    const double unit = last_lp_->combination.head_multiplier.get_d() * objective_.cutoff()->scale;
    if (Conclusion found = bound_objective(*last_lp_, kNoiseAllowance * unit * size); found.ref) return found;
    for (WeightedRow& row : rows) row.weight *= 1 - shrink;
  }
  last_lp_.reset();
  return {};
}

double Prover::prove_lp_bound() {
  const ScopedTimer timer(budget_, "certificate");
  follow_trail();
  charge_work();
  Conclusion conclusion = bound_by_duals();
  if (last_lp_ && tree_.is_at_root()) root_lp_ = last_lp_;
  if (close_if_proved(std::move(conclusion))) return kInfinity;
  const bool is_tie = may_be_closed(context_->objective());
  if (!last_lp_ || is_tie) solve_node_exactly(true);
  if (!tree_.has_current()) return kInfinity;
  // Cuts are rounded, so an LP can stay just below the incumbent at many nodes.
  if (is_tie) roundoff_share_ = std::max(roundoff_share_ / 2, kLeastRoundoffShare);
  return tree_.conclusion().bound ? for_search(*tree_.conclusion().bound) : -kInfinity;
}

void Prover::keep_proved_fixings(std::vector<BoundLiteral>& bounds, bool by_root) {
  const ScopedTimer timer(budget_, "certificate");
  const LpProof* const lp = (by_root ? root_lp_ : last_lp_).get();
  const ProvedRow& cutoff = *objective_.cutoff();
  std::map<Signed, double> wanted;
  for (const auto& [variable, value] : std::exchange(bounds, {})) {
    const double known = by_root ? context_->domain().global_lower(variable) : context_->domain().lower(variable);
    if (value > known && trail_.is_integer(column_index(variable))) wanted.emplace(variable, value);
  }
  if (lp == nullptr || !cutoff.ref || wanted.empty()) return;

  const IntegerRow& sum = lp->combination.sum;
  std::vector<Citation> rows = lp->combination.citations();
  rows.push_back({cutoff.ref, &lp->combination.head_multiplier});
  const std::shared_ptr<Fixings> fixings =
      Fixings::among(wanted,
                     {sum, std::move(rows), std::span(lp->citations).last(sum.columns.size()), lp->bounds,
                      -lp->rhs - cutoff.rhs * lp->combination.head_multiplier},
                     log_);
  if (!fixings) return;
  for (const Fixings::Term& term : fixings->terms()) {
    Decision decision{.literal = term.fixing, .fixings = fixings, .term = count_of(bounds)};
    bounds.push_back(term.fixing);
    by_root ? tree_.add_globally(std::move(decision)) : tree_.add(std::move(decision));
  }
}

bool Prover::refute(const BoundLiteral& branch, bool by_lp) {
  const ScopedTimer timer(budget_, "certificate");
  const Ref assumed = log_.assume(statement_of(branch.variable, branch.value));
  tree_.add_trial({branch, assumed});
  follow_trail();
  const Ref contradiction = by_lp ? refute_by_lp() : refute_by_propagation(false);
  tree_.remove_last();
  if (!contradiction) return false;
  const BoundLiteral negation = context_->domain().negation(branch);
  const Statement statement = statement_of(negation.variable, 1 - Rational(branch.value));
  const Ref otherwise = log_.assume(statement);
  tree_.add({negation, log_.unsplit(statement, contradiction, assumed, otherwise, otherwise)});
  return true;
}

std::optional<BoundLiteral> Prover::close(bool by_lp) {
  if (!tree_.has_current() || close_if_proved({})) return std::nullopt;
  const ScopedTimer timer(budget_, "certificate");
  follow_trail();
  // Then the search has gone back to the root, and the trail has no bound of this node.
  const bool is_global = context_->propagation().is_infeasible();
  const Ref contradiction = by_lp ? refute_by_lp() : refute_by_propagation(is_global);
  if (contradiction && is_global && !by_lp) {
    tree_.refute_all(contradiction);
    return std::nullopt;
  }
  if (close_if_proved({contradiction})) return std::nullopt;
  const std::optional<BoundLiteral> branch = by_lp ? std::nullopt : hidden_fraction();
  return branch ? branch : solve_node_exactly(false);
}

/// The search has taken a point for integral that is only nearly so, and whose objective is too good.
std::optional<BoundLiteral> Prover::hidden_fraction() const {
  const std::span<const double> values = context_->values();
  if (!last_lp_ || may_be_closed(context_->objective())) return std::nullopt;
  std::optional<BoundLiteral> branch;
  double largest = 0;
  for (std::int32_t j = 0; j < count_of(values); ++j) {
    const double distance = std::abs(values[j] - std::rint(values[j])) / std::max(1.0, std::abs(values[j]));
    const bool is_inside = context_->lower()[j] < values[j] && values[j] < context_->upper()[j];
    if (!trail_.is_integer(j) || !is_inside || distance <= std::max(largest, kLeastFraction)) continue;
    largest = distance;
    branch = {plus(j), std::ceil(values[j])};
  }
  return branch;
}

}  // namespace weir::exact
