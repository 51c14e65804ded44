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

constexpr std::int32_t kRootAge = 3;  // solves for which a cut may be slack before it leaves the LP
constexpr std::int32_t kTreeAge = 100;
constexpr std::int32_t kNodesBetweenDrops = 50;
constexpr std::int32_t kShortCut = 100;
constexpr double kDensestShare = 0.15;
constexpr std::int32_t kRoundEntries = 2000;
constexpr double kRoundShare = 0.5;
constexpr std::int32_t kLongestPropagated = 30;
constexpr double kTreeShare = 0.05;
constexpr std::int32_t kTreeRounds = 1;
constexpr std::int32_t kLongestRest = 8;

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
  state_.charge(12 * offered_.size() + 50);
  if (!clean_cut(offered_, state_.domain())) return false;
  if (std::ranges::adjacent_find(offered_.columns) != offered_.columns.end())
    throw InputError("a cut", "a column occurs twice");
  state_.known_optimum().check_row(offered_.view(), "the separator " + running_->separator.name);

  if (running_->is_builtin && offered_.size() > kShortCut + kDensestShare * problem.column_count()) return false;
  const double violation = activity(offered_.view(), state_.values()) - offered_.limit;
  if (violation <= kLeastEfficacy * norm_of(offered_) || !pool_.add(offered_)) return false;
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
  const std::int64_t old_cuts = source.cuts;
  running_ = &source;
  source.separator.plugin->separate(state_, *this);
  source.failures = source.cuts > old_cuts ? 0 : source.failures + 1;
  if (source.is_builtin) source.rest = std::clamp(source.failures - 1, 0, kLongestRest);
}

bool Separation::run_round(std::int32_t round, bool with_builtin) {
  const ScopedTimer timer(state_.run().budget, "cuts");
  round_ = round;
  if (with_builtin) point_.update(state_);
  for (Source& source : sources_) {
    if (state_.spent()) return false;
    if (with_builtin || !source.is_builtin) call(source);
  }
  const auto most_entries =
      static_cast<std::int64_t>(kRoundEntries + kRoundShare * state_.problem().rows.entry_count());
  const std::vector<std::shared_ptr<Cut>> chosen = pool_.select(state_, most_entries);
  if (chosen.empty()) return false;
  if (state_.depth() == 0) state_.relaxation().remove_cuts(kRootAge);
  for (const std::shared_ptr<Cut>& cut : chosen) state_.relaxation().add(cut);
  applied_ += std::ssize(chosen);
  return true;
}

bool Separation::separate_at_root(std::int32_t round) { return !sources_.empty() && run_round(round, true); }

bool Separation::separate_in_tree(std::int32_t round) {
  if (!state_.run().settings.cuts.in_tree || sources_.empty() || round >= kTreeRounds) return false;
  const bool affordable =
      static_cast<double>(tree_work_) < kTreeShare * static_cast<double>(state_.work() - root_work_);
  if (!affordable && sources_.front().is_builtin) return false;
  const std::int64_t start = state_.work();
  const bool found = run_round(round, affordable);
  tree_work_ += state_.work() - start;
  return found;
}

void Separation::leave_root() {
  state_.relaxation().remove_cuts(0);
  for (const std::shared_ptr<Cut>& cut : state_.relaxation().cuts()) {
    if (!cut->lazy && cut->size() <= kLongestPropagated)
      state_.propagator().add_row(cut->view(), RowStore::Origin::kDerived);
  }
  root_work_ = state_.work();
}

void Separation::drop_idle_cuts(std::int64_t nodes) {
  if (nodes < next_drop_) return;
  next_drop_ = nodes + kNodesBetweenDrops;
  state_.relaxation().remove_cuts(kTreeAge);
}

void Separation::report(Statistics& statistics) const {
  statistics.add("cuts", applied_);
  for (const Source& source : sources_) {
    if (source.cuts > 0) statistics.add("cuts." + source.separator.name, source.cuts);
  }
}

}  // namespace weir
