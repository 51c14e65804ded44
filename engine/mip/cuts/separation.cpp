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
#include "engine/mip/cuts/cleaning.hpp"
#include "engine/mip/cuts/user_cuts.hpp"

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

/// Checks and copies the left side of a separator's cut. `not_allowed` is the complaint about any other column.
void read_cut(std::span<const Col> columns, std::span<const double> coefficients, IndexRange<Col> allowed,
              const char* not_allowed, Inequality& cut) {
  if (columns.size() != coefficients.size()) throw InputError("a cut", "needs one coefficient for each column");
  cut.clear();
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (!allowed.contains(columns[k])) throw InputError("a cut", not_allowed);
    if (!std::isfinite(coefficients[k])) throw InputError("a cut", "a coefficient is not finite");
    cut.push(to_int(columns[k]), coefficients[k]);
  }
}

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
  for (const Named<Separator>& separator : extensions.separators) separators_.push_back({separator});
  for (const DeclaredSource& callback : extensions.user_cuts) {
    separators_.push_back({{"user", std::make_shared<UserCuts>(callback, context)}});
  }
  for (Named<Separator>& separator : builtin_separators({context.settings(), context.knowledge(), point_})) {
    separators_.push_back({.separator = std::move(separator), .is_builtin = true});
  }
  for (const Entry& entry : separators_) entry.separator.plugin->start(context.problem());

  for (Inequality inequality : inherited) {
    if (!clean_cut(inequality, context.domain())) continue;
    context.known_optimum().check_row(inequality.view(), "before the restart");
    if (std::shared_ptr<Cut> cut = pool_.add(inequality)) context.relaxation().add(std::move(cut));
  }
}

bool Separation::add(std::span<const Col> columns, std::span<const double> coefficients, double rhs) {
  const WorkingProblem& problem = context_.problem();
  read_cut(columns, coefficients, problem.columns(), "a column is not a working one", offered_);
  offered_.rhs = rhs;
  context_.charge(kWorkPerCutEntry * offered_.size() + kWorkPerCut);
  ProofListener* const proof = context_.proof();
  if (!clean_cut(offered_, context_.domain(), /*tightens=*/proof == nullptr)) return false;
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
  cut->separator = static_cast<std::int32_t>(running_ - separators_.data());
  if (proof != nullptr) {
    // Cleaning has scaled the cut, and any term shows by how much.
    const auto first = std::ranges::find(columns, Col{offered_.columns[0]}) - columns.begin();
    cut->proof = proof->note_cut(offered_.coefficients[0] / coefficients[first]);
  } else if (offered_.size() == 1) {  // a bound
    const double weight = std::abs(offered_.coefficients[0]);
    context_.propagation().tighten_globally(
        {opposite(signed_like(offered_.columns[0], offered_.coefficients[0])), -offered_.rhs / weight});
  }
  ++running_->cuts;
  return true;
}

bool Separation::add_original(std::span<const Col> columns, std::span<const double> coefficients, double rhs) {
  const MipTask& task = context_.task();
  Inequality cut;
  read_cut(columns, coefficients, IndexRange<Col>(task.user_columns), "a column is not the user's", cut);
  cut.rhs = rhs;
  for (std::int32_t k = 0; k < cut.size() && !task.shift.empty(); ++k)
    cut.rhs -= cut.coefficients[k] * task.shift[cut.columns[k]];
  context_.charge(task.problem.column_count());
  return context_.reformulation().translate(cut) && add_cut(*this, cut);
}

void Separation::call(Entry& entry) {
  if (entry.rounds_to_skip > 0) {
    --entry.rounds_to_skip;
    return;
  }
  const ScopedTimer timer(context_.budget(), entry.separator.name.c_str());
  const std::int64_t start = context_.work();
  running_ = &entry;
  entry.separator.plugin->separate(context_, *this);
  entry.work = context_.work() - start + 1;
}

/// A separator none of whose cuts was chosen skips some rounds: more, the larger its share of this round's work.
void Separation::schedule_skips(std::int64_t round_work) {
  for (Entry& entry : separators_) {
    const std::int64_t work = std::exchange(entry.work, 0);
    if (work == 0 || !entry.is_builtin) continue;
    const bool was_chosen =
        std::ranges::any_of(chosen_, [&](const auto& cut) { return cut->separator == &entry - separators_.data(); });
    entry.failures = was_chosen ? 0 : std::min(entry.failures + 1, parameters_.max_skipped_rounds);
    const auto quarters = static_cast<std::int32_t>(4 * work / (round_work + 1));
    entry.rounds_to_skip = std::clamp(entry.failures * (1 + 2 * quarters) - 1, 0, parameters_.max_skipped_rounds);
  }
}

void Separation::keep_proved_cuts() {
  std::erase_if(chosen_, [this](const std::shared_ptr<Cut>& cut) {
    if (context_.proof()->prove_cut(*cut, *cut->proof)) return false;
    cut->rhs = kInfinity;  // so that it is never chosen again
    return true;
  });
}

void Separation::call_separators(bool with_builtin) {
  const bool may_be_partial = context_.depth() == 0 && partial_rounds_ < kMaxPartialRounds;
  const double enough = kPartialCuts + kPartialShare * count_of(context_.fractional());
  std::int64_t found = 0;
  is_partial_ = false;
  for (Entry& entry : separators_) {
    if (context_.spent() || (entry.is_builtin && !with_builtin)) return;
    const bool is_sparse = std::ranges::count(kSparseSeparators, entry.separator.name) > 0;
    if (entry.is_builtin && !is_sparse && may_be_partial && static_cast<double>(found) >= enough) {
      is_partial_ = true;
      ++partial_rounds_;
      return;
    }
    const std::int64_t before = entry.cuts;
    call(entry);
    if (is_sparse) found += entry.cuts - before;
  }
}

bool Separation::run_round(std::int32_t round, bool with_builtin) {
  const ScopedTimer timer(context_.budget(), "cuts");
  const std::int64_t start = context_.work();
  round_ = round;
  if (with_builtin) point_.update(context_);
  call_separators(with_builtin);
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
  return (!separators_.empty() && run_round(round, /*with_builtin=*/true)) || has_bounds;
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
  if (!context_.settings().cuts_in_tree || separators_.empty() || cuts_stall_proof(context_)) return false;
  const bool affordable = policy_.affords_round(context_.work());
  if (!affordable && separators_.front().is_builtin) return false;
  work_before_round_ = context_.work();
  if (run_round(0, affordable)) return true;
  policy_.record_round(0, context_.work() - work_before_round_);
  return false;
}

bool Separation::keeps_round(double gain) {
  const auto is_users = [this](const auto& cut) {
    return cut->separator >= 0 && !separators_[cut->separator].is_builtin;
  };
  if (policy_.record_round(gain, context_.work() - work_before_round_) || std::ranges::any_of(chosen_, is_users)) {
    for (const std::shared_ptr<Cut>& cut : chosen_) propagate_if_short(*cut, RowOrigin::kLearned);
    return true;
  }
  context_.relaxation().set_basis(basis_before_round_);
  context_.relaxation().retire(chosen_);
  return false;
}

void Separation::clean_up(std::int64_t nodes) {
  context_.relaxation().prune_cuts(parameters_.tree_age);
  if (cuts_stall_proof(context_)) context_.relaxation().retire(context_.relaxation().cuts());
  if (root_cuts_.empty() || nodes < next_review_) return;
  next_review_ *= 2;
  if (policy_.root_cuts_are_weak(context_.global_bound(), context_.cutoff()))
    context_.relaxation().retire(std::exchange(root_cuts_, {}));
}

PackedBasis Separation::adopt(const PackedBasis& foreign) {
  PackedBasis own{.statuses = foreign.statuses};
  for (const std::shared_ptr<Cut>& cut : foreign.nonbasic_cuts) own.nonbasic_cuts.push_back(pool_.adopt(*cut));
  return own;
}

void Separation::report(Statistics& statistics) const {
  statistics.add("cuts", applied_);
  for (const Entry& entry : separators_) {
    if (entry.cuts > 0) statistics.add("cuts." + entry.separator.name, entry.cuts);
  }
}

}  // namespace weir
