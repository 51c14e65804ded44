#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>
#include <weir/search.hpp>

#include "core/budget.hpp"
#include "core/invariants.hpp"
#include "engine/search/cutoffs.hpp"
#include "engine/search/divided_search.hpp"
#include "engine/search/open_nodes.hpp"
#include "engine/search/progress_table.hpp"
#include "engine/search/selectors.hpp"

namespace weir {
namespace {

constexpr std::int64_t kWorkPerNode = 50;

}  // namespace

struct SearchFrame::State {
  State(const Options& options, Control own, Budget* shared)
      : own_control(std::move(own)),
        own_budget(own_control),
        budget(shared != nullptr ? *shared : own_budget),
        cutoffs(options),
        selector(selector_for(options)) {}

  double own_bound() const {
    const double unsolved = std::min({open.least_bound(), current ? current->bound : kInfinity, abandoned});
    return std::min(cutoffs.rounded_up(unsolved), cutoffs.pruned_bound());
  }
  std::int64_t node_count() const { return selection.nodes + others.nodes + others_earlier_nodes; }

  double bound() const {
    if (next_number == first_number) return std::min(earlier_bound, cutoffs.incumbent());  // there is no root yet
    const double least = std::max(std::min(own_bound(), cutoffs.rounded_up(others.bound)), earlier_bound);
    return least > cutoffs.cutoff() ? cutoffs.primal_bound() : std::min(least, cutoffs.incumbent());
  }

  std::optional<double> reported(double value) const {
    if (!std::isfinite(value)) return std::nullopt;
    return static_cast<double>(sense) * value + 0.0;  // no negative zero
  }

  SearchProgress progress(bool new_incumbent) const {
    return {node_count(),     open.size() + others.open_nodes, solutions,         budget.work(),
            budget.seconds(), reported(cutoffs.incumbent()),   reported(bound()), new_incumbent};
  }

  void notify(bool new_incumbent) {
    if (run_observer != nullptr) run_observer->node(progress(new_incumbent));
    if (callback && !callback(progress(new_incumbent))) budget.stop(StopReason::kInterrupt);
  }

  /// The slot that the selector prefers.
  std::int32_t select() {
    selection.bound = open.least_bound();
    selection.incumbent = cutoffs.incumbent();
    const std::int32_t nearest = open.nearest();
    if (nearest >= 0 && selector->plunges(open.rank(nearest), selection)) return nearest;
    open.queue_stack(*selector);
    ++selection.plunges;
    selection.plunge_length = 0;
    return selector->takes_best_bound(selection) ? open.best_bound() : open.best_priority();
  }

  Control own_control;
  Budget own_budget;
  Budget& budget;
  Cutoffs cutoffs;
  std::shared_ptr<NodeSelector> selector;
  SearchCallback callback;
  Observer* run_observer = budget.control().observer;
  ProgressTable table;
  Sense sense = Sense::kMinimize;

  OpenNodes open;
  std::optional<NodeRank> current;
  SelectionState selection;
  SearchShare others;                     ///< the parts of the tree that other searches have
  std::int64_t others_earlier_nodes = 0;  ///< before the last restart
  std::int64_t next_number = 0;
  std::int64_t first_number = 0;  ///< of the present root
  std::int64_t solutions = 0;
  std::int64_t slot_size = 0;
  std::int64_t callers_memory = 0;

  double swept_cutoff = kInfinity;    ///< no open node lies above this
  double abandoned = kInfinity;       ///< the least bound of what was left unsolved
  double earlier_bound = -kInfinity;  ///< proved before the last restart
  StopReason abandon_reason = StopReason::kNone;
};

SearchFrame::SearchFrame(const Options& options, Control control, Budget* budget, std::size_t slot_size)
    : state_(std::make_unique<State>(options, std::move(control), budget)) {
  state_->slot_size = static_cast<std::int64_t>(slot_size);
  if (state_->run_observer != nullptr) ++state_->run_observer->search_depth_;
}

SearchFrame::~SearchFrame() {
  if (state_->run_observer != nullptr) --state_->run_observer->search_depth_;
}

void SearchFrame::set_selector(std::shared_ptr<NodeSelector> selector) {
  if (!selector) throw InputError("selector", "is null");
  state_->selector = std::move(selector);
}

void SearchFrame::set_callback(SearchCallback callback) { state_->callback = std::move(callback); }
void SearchFrame::set_reported_sense(Sense sense) { state_->sense = sense; }

std::string_view SearchFrame::set_activity(std::string_view name) {
  return std::exchange(state_->table.activity, name);
}

void SearchFrame::set_objective_step(double step, double origin) {
  if (!(step >= 0 && step < kInfinity)) throw InputError("step", "must be finite and not negative");
  if (!std::isfinite(origin)) throw InputError("origin", "must be finite");
  state_->cutoffs.set_step(step, origin);
  state_->swept_cutoff = kInfinity;
}

void SearchFrame::set_cutoff(double limit) {
  if (!(limit > -kInfinity)) throw InputError("limit", "must be a number or infinity");
  state_->cutoffs.set_limit(limit);
}

bool SearchFrame::improve(double objective) {
  State& state = *state_;
  if (!std::isfinite(objective)) throw InputError("objective", "must be finite");
  if (objective >= state.cutoffs.primal_bound()) return false;
  state.cutoffs.set_incumbent(objective);
  if (++state.solutions >= state.budget.control().limits.solutions) state.budget.stop(StopReason::kSolutions);
  if (state.table.started()) state.table.print(state.progress(true), state.budget);
  state.notify(true);
  return true;
}

double SearchFrame::incumbent() const { return state_->cutoffs.incumbent(); }
double SearchFrame::cutoff() const {
  return state_->cutoffs.is_gap_conceded() ? gap_cutoff() : state_->cutoffs.cutoff();
}
double SearchFrame::gap_cutoff() const { return state_->cutoffs.gap_cutoff(); }
double SearchFrame::bound() const { return state_->bound(); }

void SearchFrame::concede_gap() { state_->cutoffs.concede_gap(); }

bool SearchFrame::prunes(double bound) {
  if (bound <= gap_cutoff() && bound < kInfinity) return false;
  state_->cutoffs.prune(bound);
  return true;
}

void SearchFrame::raise_bound(double bound) {
  if (state_->current) state_->current->bound = std::max(state_->current->bound, bound);
}

void SearchFrame::raise_overall_bound(double bound) { state_->earlier_bound = std::max(state_->earlier_bound, bound); }

void SearchFrame::abandon(double bound, StopReason reason) {
  state_->abandoned = std::min(state_->abandoned, bound);
  state_->abandon_reason = reason;
}

void SearchFrame::charge(std::int64_t work) { state_->budget.charge(work); }
void SearchFrame::count_memory(std::int64_t bytes) { state_->callers_memory += bytes; }
Control SearchFrame::remaining() const { return state_->budget.remaining(); }
void SearchFrame::absorb(const Outcome& inner) { state_->budget.absorb(inner); }
std::int64_t SearchFrame::node_count() const { return state_->node_count(); }
std::int64_t SearchFrame::open_count() const { return state_->open.size(); }

std::int64_t SearchFrame::memory() const {
  return state_->open.memory() + state_->open.slot_count() * state_->slot_size + state_->callers_memory;
}

bool SearchFrame::spent() {
  State& state = *state_;
  if (state.budget.progress_due()) state.table.print(state.progress(false), state.budget);
  return !state.budget.fits(memory()) || state.budget.spent();
}

void SearchFrame::report(Outcome& outcome) const {
  const State& state = *state_;
  const double least = state.bound();
  const bool solved = incumbent() < kInfinity;
  const bool closed = least > gap_cutoff() || least >= state.cutoffs.primal_bound();
  if (solved) {
    outcome.status = closed ? Status::kOptimal : Status::kFeasible;
  } else {
    outcome.status = least == kInfinity ? Status::kInfeasible : Status::kUnknown;
  }
  outcome.objective = state.reported(incumbent());
  outcome.bound = state.reported(least);
  outcome.stop_reason = state.abandon_reason;
  outcome.statistics.set("nodes", state.node_count());
  outcome.statistics.set("solutions", state.solutions);
  state.budget.report(outcome);
  if (closed && outcome.status == Status::kUnknown) outcome.stop_reason = StopReason::kCutoff;
}

void SearchFrame::restart() {
  State& state = *state_;
  state.earlier_bound = state.bound();
  for (std::int32_t slot = 0; slot < state.open.slot_count(); ++slot) clear_slot(slot);
  state.open = {};
  state.others_earlier_nodes += std::exchange(state.others, {}).nodes;
  state.current.reset();
  state.abandoned = kInfinity;
  state.abandon_reason = StopReason::kNone;
  state.first_number = state.next_number;
}

std::int32_t SearchFrame::open_slot(double bound, double estimate) {
  State& state = *state_;
  if (std::isnan(bound) || std::isnan(estimate)) throw InputError("bound", "is not a number");
  NodeRank rank{.bound = std::max(bound, state.earlier_bound), .number = state.next_number++};
  if (state.current) {
    rank.bound = std::max(rank.bound, state.current->bound);
    rank.depth = state.current->depth + 1;
  }
  rank.estimate = std::max(estimate, rank.bound);
  return prunes(rank.bound) ? -1 : state.open.add(rank);
}

std::int32_t SearchFrame::adopt_slot(const NodeRank& rank) {
  NodeRank adopted = rank;
  adopted.number = state_->next_number++;
  return prunes(rank.bound) ? -1 : state_->open.adopt(adopted, *state_->selector);
}

std::int32_t SearchFrame::give_slot(NodeRank& rank) {
  drop_pruned_nodes();
  OpenNodes& open = state_->open;
  if (open.best_bound() < 0) open.queue_stack(*state_->selector);
  const std::int32_t slot = open.best_bound();
  if (slot < 0) return -1;
  rank = open.rank(slot);
  open.remove(slot);
  return slot;
}

const NodeRank& SearchFrame::rank_in(std::int32_t slot) const { return state_->open.rank(slot); }
SearchShare SearchFrame::share() const { return {state_->own_bound(), state_->selection.nodes, state_->open.size()}; }
void SearchFrame::set_other_shares(const SearchShare& others) { state_->others = others; }
double SearchFrame::closed_bound() const { return std::min(state_->abandoned, state_->cutoffs.pruned_bound()); }

void SearchFrame::close_node() {
  state_->current.reset();
  drop_pruned_nodes();
}

void SearchFrame::drop_pruned_nodes() {
  State& state = *state_;
  OpenNodes& open = state.open;
  open.stack_new_nodes();
  if (gap_cutoff() < state.swept_cutoff) {
    state.swept_cutoff = gap_cutoff();
    for (const std::int32_t slot : open.remove_above(gap_cutoff())) {
      state.cutoffs.prune(open.rank(slot).bound);
      clear_slot(slot);
    }
  }
}

std::int32_t SearchFrame::take_slot(NodeRank& rank) {
  State& state = *state_;
  OpenNodes& open = state.open;
  close_node();
  // The check reads every open node, so it runs ever more rarely as the tree grows.
  if (kChecksInvariants && state.selection.nodes % (open.size() / 100 + 1) == 0) open.check_invariants();
  if (open.size() == 0) return -1;

  if (state.node_count() >= state.budget.control().limits.nodes) state.budget.stop(StopReason::kNodes);
  state.notify(false);
  if (spent()) return -1;
  const std::int32_t slot = state.select();
  state.current = rank = open.rank(slot);
  open.remove(slot);
  ++state.selection.nodes;
  ++state.selection.plunge_length;
  state.selection.last_depth = rank.depth;
  state.selection.greatest_depth = std::max(state.selection.greatest_depth, rank.depth);
  state.budget.charge(kWorkPerNode);
  return slot;
}

}  // namespace weir
