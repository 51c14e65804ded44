#include "engine/mip/cuts/separation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include <weir/error.hpp>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "engine/mip/cuts/builtin.hpp"
#include "engine/mip/relaxation/cleaning.hpp"

namespace weir {
namespace {

constexpr std::int64_t kFirstReview = 100;  // nodes; a smaller tree says little about the gap
constexpr std::int64_t kWorkPerCut = 100;   // for cleaning and pooling it
constexpr std::int64_t kWorkPerCutEntry = 25;
// A round is partial if these, which come first, find so many cuts, and this share of the fractional columns besides.
constexpr std::array<std::string_view, 2> kSparseSeparators{"implied_bound", "clique"};
constexpr double kPartialCuts = 30;
constexpr double kPartialShare = 0.1;
constexpr std::int32_t kMaxPartialRounds = 20;
constexpr double kPartialParallelism = 0.8;  // short cuts that share a column have a large cosine

/// A proved cut is rounded outward. If cuts close the gap but for that, the bound stays just below the incumbent at
/// every node. It then gives branching no guidance, and never prunes.
bool cuts_stall_proof(const NodeContext& context) {
  constexpr double kRoundingGap = 1e-8;
  if (context.proof() == nullptr || context.proof()->objective_step() > 0 || context.cutoff() == kInfinity)
    return false;
  const double gap = context.cutoff() - context.global_bound();
  return context.node_count() >= kFirstReview && gap <= kRoundingGap * std::max(1.0, std::abs(context.cutoff()));
}

/// A user's callback for cuts, which works in original columns.
class UserCuts final : public Separator {
 public:
  UserCuts(const DeclaredSource& source, const NodeContext& context) : source_(source), context_(context) {}

  void separate(NodeView& node, CutSink& cuts) override {
    const std::span<const double> values = node.original_values().first(context_.task().user_columns);
    std::vector<Inequality> rows;
    collect_violated_rows(source_, Array<Col, double>({values.begin(), values.end()}),
                          context_.tolerances().feasibility, rows);
    for (const Inequality& row : rows) add_cut(cuts, context_.reformulation().reduce(row));
  }

 private:
  const DeclaredSource& source_;
  const NodeContext& context_;
};

}  // namespace

Separation::Separation(NodeContext& context, std::span<const Inequality> inherited)
    : context_(context),
      parameters_(context.settings().cuts),
      point_(context.problem(), context.reformulation().integrality(), context.knowledge().implications,
             context.tolerances()),
      pool_(context.problem().column_count(), context.settings()),
      policy_(parameters_) {
  begin_stage(context.budget());
  if (context.proof() != nullptr) point_.keep_rows_untightened();
  const Extensions& extensions = context.task().extensions;
  for (const Named<Separator>& separator : extensions.separators) sources_.push_back({separator});
  for (const DeclaredSource& source : extensions.user_cuts) {
    sources_.push_back({{"user", std::make_shared<UserCuts>(source, context)}});
  }
  for (Named<Separator>& separator : builtin_separators({context.settings(), context.knowledge(), point_})) {
    sources_.push_back({std::move(separator), true});
  }
  for (const Source& source : sources_) source.separator.plugin->start(context.problem());

  for (Inequality inequality : inherited) {
    if (!clean_cut(inequality, context.domain())) continue;
    context.known_optimum().check_row(inequality.view(), "before the restart");
    if (std::shared_ptr<Cut> cut = pool_.add(inequality)) context.relaxation().add(std::move(cut));
  }
}

bool Separation::add(std::span<const Col> columns, std::span<const double> coefficients, double rhs) {
  const WorkingProblem& problem = context_.problem();
  if (columns.size() != coefficients.size()) throw InputError("a cut", "needs one coefficient for each column");
  offered_.clear();
  offered_.rhs = rhs;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (!problem.columns().contains(columns[k])) throw InputError("a cut", "a column is not a working one");
    if (!std::isfinite(coefficients[k])) throw InputError("a cut", "a coefficient is not finite");
    offered_.push(to_int(columns[k]), coefficients[k]);
  }
  context_.charge(kWorkPerCutEntry * offered_.size() + kWorkPerCut);
  ProofListener* const proof = context_.proof();
  if (!clean_cut(offered_, context_.domain(), proof == nullptr)) return false;
  if (std::ranges::adjacent_find(offered_.columns) != offered_.columns.end())
    throw InputError("a cut", "a column occurs twice");
  if (context_.known_optimum().is_wanted()) {
    context_.known_optimum().check_row(offered_.view(), "the separator " + running_->separator.name);
  }

  if (running_->is_builtin && offered_.size() > parameters_.length + parameters_.density * problem.column_count())
    return false;
  const double violation = activity(offered_.view(), context_.values()) - offered_.rhs;
  const std::shared_ptr<Cut> cut = violation > kMinEfficacy * norm_of(offered_) ? pool_.add(offered_) : nullptr;
  if (!cut) return false;
  cut->source = static_cast<std::int32_t>(running_ - sources_.data());
  if (proof != nullptr) {
    const auto first = std::ranges::find(columns, Col{offered_.columns[0]}) - columns.begin();
    cut->proof = proof->note_cut(offered_.coefficients[0] / coefficients[first]);
  } else if (offered_.size() == 1) {
    const double weight = std::abs(offered_.coefficients[0]);
    context_.propagation().tighten_globally(
        {opposite(signed_like(offered_.columns[0], offered_.coefficients[0])), -offered_.rhs / weight});
  }
  ++running_->cuts;
  return true;
}

bool Separation::add_original(std::span<const Col> columns, std::span<const double> coefficients, double rhs) {
  const MipTask& task = context_.task();
  if (columns.size() != coefficients.size()) throw InputError("a cut", "needs one coefficient for each column");
  Inequality cut{.rhs = rhs};
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (!IndexRange<Col>(task.user_columns).contains(columns[k]))
      throw InputError("a cut", "a column is not the user's");
    cut.push(to_int(columns[k]), coefficients[k]);
    if (!task.shift.empty()) cut.rhs -= coefficients[k] * task.shift[to_int(columns[k])];
  }
  context_.charge(task.problem.column_count());
  return context_.reformulation().translate(cut) && add_cut(*this, cut);
}

void Separation::call(Source& source) {
  if (source.rounds_to_skip > 0) {
    --source.rounds_to_skip;
    return;
  }
  const ScopedTimer timer(context_.budget(), source.separator.name.c_str());
  const std::int64_t start = context_.work();
  running_ = &source;
  source.separator.plugin->separate(context_, *this);
  source.work = context_.work() - start + 1;
}

/// A separator none of whose cuts was chosen skips some rounds: more, the larger its share of this round's work.
void Separation::schedule_skips(std::int64_t round_work) {
  for (Source& source : sources_) {
    const std::int64_t work = std::exchange(source.work, 0);
    if (work == 0 || !source.is_builtin) continue;
    const bool was_chosen =
        std::ranges::any_of(chosen_, [&](const auto& cut) { return cut->source == &source - sources_.data(); });
    source.failures = was_chosen ? 0 : std::min(source.failures + 1, parameters_.max_skipped_rounds);
    const auto quarters = static_cast<std::int32_t>(4 * work / (round_work + 1));
    source.rounds_to_skip = std::clamp(source.failures * (1 + 2 * quarters) - 1, 0, parameters_.max_skipped_rounds);
  }
}

void Separation::keep_proved_cuts() {
  std::erase_if(chosen_, [this](const std::shared_ptr<Cut>& cut) {
    if (context_.proof()->prove_cut(*cut, *cut->proof)) return false;
    cut->rhs = kInfinity;  // so that it is never chosen again
    return true;
  });
}

void Separation::call_sources(bool with_builtin) {
  const bool may_be_partial = context_.depth() == 0 && partial_rounds_ < kMaxPartialRounds;
  const double enough = kPartialCuts + kPartialShare * count_of(context_.fractional());
  std::int64_t found = 0;
  is_partial_ = false;
  for (Source& source : sources_) {
    if (context_.spent() || (source.is_builtin && !with_builtin)) return;
    const bool is_sparse = std::ranges::count(kSparseSeparators, source.separator.name) > 0;
    if (source.is_builtin && !is_sparse && may_be_partial && static_cast<double>(found) >= enough) {
      is_partial_ = true;
      ++partial_rounds_;
      return;
    }
    const std::int64_t before = source.cuts;
    call(source);
    if (is_sparse) found += source.cuts - before;
  }
}

bool Separation::run_round(std::int32_t round, bool with_builtin) {
  const ScopedTimer timer(context_.budget(), "cuts");
  const std::int64_t start = context_.work();
  round_ = round;
  if (with_builtin) point_.update(context_);
  call_sources(with_builtin);
  if (context_.spent()) return false;
  const double entries = parameters_.round_entries + parameters_.round_share * context_.problem().rows.entry_count();
  const double share = context_.depth() == 0 ? 1 : parameters_.tree_round_share;
  chosen_ = pool_.select(context_, static_cast<std::int64_t>(share * entries),
                         is_partial_ ? kPartialParallelism : parameters_.max_parallelism);
  if (context_.proof() != nullptr) keep_proved_cuts();
  schedule_skips(context_.work() - start);
  if (chosen_.empty()) return false;
  if (context_.depth() == 0) {
    context_.relaxation().remove_cuts(parameters_.root_age);
  } else {
    basis_before_round_ = context_.relaxation().basis();
  }
  for (const std::shared_ptr<Cut>& cut : chosen_) context_.relaxation().add(cut);
  applied_ += std::ssize(chosen_);
  return true;
}

bool Separation::separate_at_root(std::int32_t round) {
  const bool has_bounds = context_.settings().root_probing && context_.task().nesting == 0 && probing_.run();
  return (!sources_.empty() && run_round(round, true)) || has_bounds;
}

/// It then tightens bounds whether or not it is in the LP.
void Separation::propagate_if_short(Cut& cut, RowOrigin origin) {
  if (cut.size() > parameters_.propagated_length || std::exchange(cut.is_propagated, true)) return;
  context_.propagation().add_row(cut.view(), origin, {.proof = cut.proof});
}

void Separation::leave_root() {
  context_.relaxation().remove_cuts(0);
  for (const std::shared_ptr<Cut>& cut : context_.relaxation().cuts()) {
    if (cut->lazy) continue;
    root_cuts_.push_back(cut);
    propagate_if_short(*cut, RowOrigin::kDerived);
  }
  policy_.leave_root(context_.knowledge().first_lp_bound, context_.objective(), context_.work());
  next_review_ = kFirstReview;
}

bool Separation::separate_in_tree() {
  if (!context_.settings().cuts_in_tree || sources_.empty() || cuts_stall_proof(context_)) return false;
  const bool affordable = policy_.affords_round(context_.work());
  if (!affordable && sources_.front().is_builtin) return false;
  work_before_round_ = context_.work();
  if (run_round(0, affordable)) return true;
  policy_.record_round(0, context_.work() - work_before_round_);
  return false;
}

bool Separation::keeps_round(double gain) {
  const auto is_users = [this](const auto& cut) { return cut->source >= 0 && !sources_[cut->source].is_builtin; };
  if (policy_.record_round(gain, context_.work() - work_before_round_) || std::ranges::any_of(chosen_, is_users)) {
    for (const std::shared_ptr<Cut>& cut : chosen_) propagate_if_short(*cut, RowOrigin::kLearned);
    return true;
  }
  for (const std::shared_ptr<Cut>& cut : chosen_) cut->retired = true;
  context_.relaxation().set_basis(basis_before_round_);
  context_.relaxation().remove_retired_cuts();
  return false;
}

void Separation::clean_up(std::int64_t nodes) {
  context_.relaxation().prune_cuts(parameters_.tree_age);
  if (cuts_stall_proof(context_)) {
    for (const std::shared_ptr<Cut>& cut : context_.relaxation().cuts()) cut->retired = true;
    context_.relaxation().remove_retired_cuts();
  }
  if (root_cuts_.empty() || nodes < next_review_) return;
  next_review_ *= 2;
  if (!policy_.root_cuts_are_weak(context_.global_bound(), context_.cutoff())) return;
  for (const std::shared_ptr<Cut>& cut : std::exchange(root_cuts_, {})) cut->retired = true;
  context_.relaxation().remove_retired_cuts();
}

PackedBasis Separation::adopt(const PackedBasis& foreign) {
  PackedBasis own{.statuses = foreign.statuses};
  for (const std::shared_ptr<Cut>& cut : foreign.nonbasic_cuts) own.nonbasic_cuts.push_back(pool_.adopt(*cut));
  return own;
}

void Separation::report(Statistics& statistics) const {
  statistics.add("cuts", applied_);
  for (const Source& source : sources_) {
    if (source.cuts > 0) statistics.add("cuts." + source.separator.name, source.cuts);
  }
}

}  // namespace weir
