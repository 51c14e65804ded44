#include "engine/mip/cuts/separation.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/cuts/cleaning.hpp"
#include "engine/mip/cuts/separators.hpp"
#include "engine/mip/lazy_rows.hpp"

namespace weir {
namespace {

// Solves for which a cut may be slack before it leaves the LP. In the tree, a node's basis brings back what it needs.
constexpr std::int32_t kRootAge = 3;
constexpr std::int32_t kTreeAge = 10;
// A cut may have so many nonzeros, and this share of the columns; a denser one costs more than it gains.
constexpr std::int32_t kShortCut = 100;
constexpr double kDensestShare = 0.15;
// Likewise for all cuts of a round, by the problem's nonzeros. In the tree they serve fewer nodes.
constexpr double kRoundEntries = 2000;
constexpr double kRoundShare = 0.5;
constexpr double kTreeRoundShare = 0.3;
constexpr std::int32_t kLongestPropagated = 30;
constexpr std::int32_t kLongestRest = 12;   // rounds
constexpr std::int64_t kFirstReview = 100;  // nodes; a smaller tree says little of the gap

/// A user's source of cuts, which speaks of original columns.
class UserCuts final : public Separator {
 public:
  UserCuts(const DeclaredSource& source, const MipRun& run) : source_(source), run_(run) {}

  void separate(NodeView& node, CutSink& cuts) override {
    const std::span<const double> values = node.original_values().first(run_.task.user_columns);
    std::vector<Inequality> rows;
    collect_violated_rows(source_, Array<Col, double>({values.begin(), values.end()}), kRowTolerance, rows);
    for (const Inequality& row : rows) add_cut(cuts, run_.reformulation.reduce(row));
  }

 private:
  const DeclaredSource& source_;
  const MipRun& run_;
};

}  // namespace

Separation::Separation(NodeState& state, std::span<const Inequality> inherited)
    : state_(state), point_(state.problem(), state.run().reformulation), pool_(state.problem().column_count()) {
  const MipRun& run = state.run();
  for (const Named<Separator>& separator : run.task.extensions.separators) sources_.push_back({separator});
  for (const DeclaredSource& source : run.task.extensions.user_cuts) {
    sources_.push_back({{"user", std::make_shared<UserCuts>(source, run)}});
  }
  for (Named<Separator>& separator : builtin_separators(run.settings, point_, run.reformulation.last_stage().cliques)) {
    sources_.push_back({std::move(separator), true});
  }
  for (const Source& source : sources_) source.separator.plugin->start(state.problem());

  for (Inequality inequality : inherited) {
    if (!clean_cut(inequality, state.domain())) continue;
    state.known_optimum().check_row(inequality.view(), "before the restart");
    if (std::shared_ptr<Cut> cut = pool_.add(inequality)) state.relaxation().add(std::move(cut));
  }
}

bool Separation::add(std::span<const Col> columns, std::span<const double> coefficients, double limit) {
  const WorkingProblem& problem = state_.problem();
  if (columns.size() != coefficients.size()) throw InputError("a cut", "needs one coefficient for each column");
  offered_.clear();
  offered_.limit = limit;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (!problem.columns().contains(columns[k])) throw InputError("a cut", "a column is not a working one");
    if (!std::isfinite(coefficients[k])) throw InputError("a cut", "a coefficient is not finite");
    offered_.push(to_int(columns[k]), coefficients[k]);
  }
  state_.charge(25 * offered_.size() + 100);
  if (!clean_cut(offered_, state_.domain())) return false;
  if (std::ranges::adjacent_find(offered_.columns) != offered_.columns.end())
    throw InputError("a cut", "a column occurs twice");
  if (state_.known_optimum().is_wanted()) {
    state_.known_optimum().check_row(offered_.view(), "the separator " + running_->separator.name);
  }

  if (running_->is_builtin && offered_.size() > kShortCut + kDensestShare * problem.column_count()) return false;
  const double violation = activity(offered_.view(), state_.values()) - offered_.limit;
  const std::shared_ptr<Cut> cut = violation > kLeastEfficacy * norm_of(offered_) ? pool_.add(offered_) : nullptr;
  if (!cut) return false;
  cut->source = static_cast<std::int32_t>(running_ - sources_.data());
  if (offered_.size() == 1) {
    const double weight = std::abs(offered_.coefficients[0]);
    state_.propagator().raise_at_root(
        {opposite(signed_like(offered_.columns[0], offered_.coefficients[0])), -offered_.limit / weight});
  }
  ++running_->cuts;
  return true;
}

void Separation::call(Source& source) {
  if (source.rest > 0) {
    --source.rest;
    return;
  }
  const ScopedTimer timer(state_.run().budget, source.separator.name.c_str());
  const std::int64_t start = state_.work();
  running_ = &source;
  source.separator.plugin->separate(state_, *this);
  source.work = state_.work() - start + 1;
}

/// A separator none of whose cuts was chosen sits out some rounds, the more the greater its part in this round's work.
void Separation::schedule_rests(std::int64_t round_work) {
  for (Source& source : sources_) {
    const std::int64_t work = std::exchange(source.work, 0);
    if (work == 0 || !source.is_builtin) continue;
    const bool was_chosen =
        std::ranges::any_of(chosen_, [&](const auto& cut) { return cut->source == &source - sources_.data(); });
    source.failures = was_chosen ? 0 : std::min(source.failures + 1, kLongestRest);
    const auto quarters = static_cast<std::int32_t>(4 * work / (round_work + 1));
    source.rest = std::clamp(source.failures * (1 + 2 * quarters) - 1, 0, kLongestRest);
  }
}

bool Separation::run_round(std::int32_t round, bool with_builtin) {
  const ScopedTimer timer(state_.run().budget, "cuts");
  const std::int64_t start = state_.work();
  round_ = round;
  if (with_builtin) point_.update(state_);
  for (Source& source : sources_) {
    if (state_.spent()) return false;
    if (with_builtin || !source.is_builtin) call(source);
  }
  const double entries = kRoundEntries + kRoundShare * state_.problem().rows.entry_count();
  chosen_ = pool_.select(state_, static_cast<std::int64_t>(state_.depth() == 0 ? entries : kTreeRoundShare * entries));
  schedule_rests(state_.work() - start);
  if (chosen_.empty()) return false;
  if (state_.depth() == 0) {
    state_.relaxation().remove_cuts(kRootAge);
  } else {
    basis_before_round_ = state_.relaxation().basis();
  }
  for (const std::shared_ptr<Cut>& cut : chosen_) state_.relaxation().add(cut);
  applied_ += std::ssize(chosen_);
  return true;
}

bool Separation::separate_at_root(std::int32_t round) { return !sources_.empty() && run_round(round, true); }

void Separation::leave_root() {
  state_.relaxation().remove_cuts(0);
  for (const std::shared_ptr<Cut>& cut : state_.relaxation().cuts()) {
    if (cut->lazy) continue;
    root_cuts_.push_back(cut);
    if (cut->size() <= kLongestPropagated) state_.propagator().add_row(cut->view(), RowStore::Origin::kDerived);
  }
  economy_.leave_root(state_.run().first_bound, state_.objective(), state_.work());
  next_review_ = kFirstReview;
}

bool Separation::separate_in_tree() {
  if (!state_.run().settings.cuts.in_tree || sources_.empty()) return false;
  const bool affordable = economy_.affords_round(state_.work());
  if (!affordable && sources_.front().is_builtin) return false;
  work_before_round_ = state_.work();
  if (run_round(0, affordable)) return true;
  economy_.record_round(0, state_.work() - work_before_round_);
  return false;
}

bool Separation::keeps_round(double gain) {
  const auto is_users = [this](const auto& cut) { return cut->source >= 0 && !sources_[cut->source].is_builtin; };
  if (economy_.record_round(gain, state_.work() - work_before_round_) || std::ranges::any_of(chosen_, is_users))
    return true;
  for (const std::shared_ptr<Cut>& cut : chosen_) cut->retired = true;
  state_.relaxation().set_basis(basis_before_round_);
  state_.relaxation().remove_retired_cuts();
  return false;
}

void Separation::tidy(std::int64_t nodes) {
  state_.relaxation().prune_cuts(kTreeAge);
  if (root_cuts_.empty() || nodes < next_review_) return;
  next_review_ *= 2;
  if (!economy_.root_cuts_are_idle(state_.global_bound(), state_.cutoff())) return;
  for (const std::shared_ptr<Cut>& cut : std::exchange(root_cuts_, {})) cut->retired = true;
  state_.relaxation().remove_retired_cuts();
}

PackedBasis Separation::adopt(const PackedBasis& foreign) {
  PackedBasis own{.statuses = foreign.statuses};
  for (const std::shared_ptr<Cut>& cut : foreign.bound_cuts) own.bound_cuts.push_back(pool_.adopt(*cut));
  return own;
}

void Separation::report(Statistics& statistics) const {
  statistics.add("cuts", applied_);
  for (const Source& source : sources_) {
    if (source.cuts > 0) statistics.add("cuts." + source.separator.name, source.cuts);
  }
}

}  // namespace weir
