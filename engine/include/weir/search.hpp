#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <weir/control.hpp>
#include <weir/index.hpp>
#include <weir/observer.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>
#include <weir/problem_arrays.hpp>

namespace weir {

class Budget;
struct SearchShare;

/// What a search knows of a node without looking at its data. A search minimises.
struct NodeRank {
  double bound = -kInfinity;     ///< no solution in the node is better
  double estimate = -kInfinity;  ///< a guess at its best solution
  std::int32_t depth = 0;
  std::int64_t number = 0;  ///< nodes are numbered in the order of their creation
};

/// The state of a search when it picks a node.
struct SelectionState {
  double bound = -kInfinity;       ///< the least bound of an open node
  double incumbent = kInfinity;    ///< the objective of the best solution
  std::int64_t nodes = 0;          ///< taken so far
  std::int64_t plunges = 0;        ///< the times that it has ended a plunge and jumped to another node
  std::int64_t plunge_length = 0;  ///< nodes taken since the last such jump
  std::int32_t last_depth = 0;     ///< of the node taken last
  std::int32_t greatest_depth = 0;
};

/// Node selection: the order in which a search takes its open nodes. A plunge is a run of depth-first steps.
class NodeSelector {
 public:
  virtual ~NodeSelector() = default;

  /// Whether to take `nearest`: the next node in depth-first order among those made in the present plunge.
  virtual bool plunges(const NodeRank& nearest, const SelectionState& state) = 0;
  /// A new plunge starts from the node of least priority, the newest among equals. Asked once for each node.
  virtual double priority(const NodeRank& node) = 0;
  /// Whether this plunge starts from the node of least bound instead.
  virtual bool takes_best_bound(const SelectionState& /*state*/) { return false; }
};

/// Called before each node and after each new incumbent. Returning false ends the run with `StopReason::kInterrupt`.
using SearchCallback = std::function<bool(const SearchProgress&)>;

/// The part of a `Search` that does not depend on the data of its nodes: node selection, the bounds, the gap, the
/// limits and the progress table. It minimises. The *current node* is the one that `next` has returned last.
class SearchFrame {
 public:
  SearchFrame(const SearchFrame&) = delete;
  SearchFrame& operator=(const SearchFrame&) = delete;
  virtual ~SearchFrame();

  /// Replaces the order of the option `search.order`. Call it before the first `push`. Throws `InputError` for null.
  void set_selector(std::shared_ptr<NodeSelector> selector);
  /// Replaces the last one. The observer of the `Control` is called as well.
  void set_callback(SearchCallback callback);
  /// To maximise, minimise the negative and set `kMaximize`: the log, the observer and `report` then turn the sign.
  void set_reported_sense(Sense sense);
  /// Names what the search is doing, or what finds the next solution, for the progress table. The text is not copied,
  /// so pass a string literal. Returns the name before.
  std::string_view set_activity(std::string_view name);
  /// Promises that the best solution still to be found has the objective origin + k * step for an integer k; 0 for no
  /// step. Throws `InputError` for a negative step, or a number that is not finite.
  void set_objective_step(double step, double origin = 0);
  /// Wants only solutions below this, and below every earlier limit. If there is none, the run ends with
  /// `StopReason::kCutoff`.
  void set_cutoff(double limit);

  /// Announces a solution, which the caller keeps. Returns whether it is the best so far. Throws `InputError` if the
  /// objective is not finite.
  bool improve(double objective);
  /// The objective of the best solution; infinite while there is none.
  double incumbent() const;
  /// Only solutions at or below this improve on the incumbent.
  double cutoff() const;
  /// Only solutions at or below this improve on it by more than the gap.
  double gap_cutoff() const;
  /// Whether a part of the search with this bound may be dropped. If so, the final bound allows for it.
  bool prunes(double bound);
  /// Raises the bound of the current node. Its children inherit it.
  void raise_bound(double bound);
  /// Sets a lower bound on all solutions that was proved outside the search.
  void raise_overall_bound(double bound);
  /// Leaves a part of the search with this bound unsolved. If the gap then stays open, `report` gives this reason.
  void abandon(double bound, StopReason reason);
  /// No solution is better than this.
  double bound() const;

  /// Counts the caller's work units against the work limit.
  void charge(std::int64_t work);
  /// Counts the caller's large structures, or with a negative amount their release, against the memory limit.
  void count_memory(std::int64_t bytes);
  /// Whether a limit is met. Call it within long nodes too, since it also updates the progress table.
  bool spent();
  /// What is left of the limits, for a solver called at a node.
  Control remaining() const;
  /// Charges the work of a solver that was called with `remaining()`, and stops if it met one of those limits.
  void absorb(const Outcome& inner);

  /// The nodes that `next` has returned.
  std::int64_t node_count() const;
  /// The open nodes, without the current one.
  std::int64_t open_count() const;
  /// Bytes in the open nodes and in what `count_memory` was told of.
  std::int64_t memory() const;
  /// Fills in the status, stop reason, objective, bound, seconds, and the statistics "nodes", "solutions" and "work".
  void report(Outcome& outcome) const;
  /// Drops all open nodes but keeps the incumbent and the bound, so that a new root can be pushed.
  void restart();

 private:
  template <class Data>
  friend class Search;
  template <class Data>
  friend class DividedSearch;
  struct State;

  SearchFrame(const Options& options, Control control, Budget* budget, std::size_t slot_size);

  // Nodes live in numbered slots, which are used again. -1 stands for a node that is pruned at once, or for none.
  std::int32_t open_slot(double bound, double estimate);
  std::int32_t take_slot(NodeRank& rank);
  std::int32_t adopt_slot(const NodeRank& rank);
  std::int32_t give_slot(NodeRank& rank);
  const NodeRank& rank_in(std::int32_t slot) const;
  virtual void clear_slot(std::int32_t slot) = 0;

  void concede_gap();
  void close_node();
  void drop_pruned_nodes();
  SearchShare share() const;
  void set_other_shares(const SearchShare& others);
  double closed_bound() const;

  std::unique_ptr<State> state_;
};

/// Branch and bound over nodes that carry a `Data`: a small value that describes the node. It starts no thread.
///
///     Search<Data> search(options, control);
///     search.push(root);
///     while (auto node = search.next()) {
///       ... bound it; search.improve(objective) for each solution; search.push(child, bound) for each child ...
///     }
///     search.report(outcome);
///
/// A node that a limit interrupts must be pushed again or abandoned, or its part of the search counts as closed.
template <class Data>
class Search : public SearchFrame {
 public:
  /// A node with its bound, estimate, depth and number.
  struct Node : NodeRank {
    Data data;  ///< as it was pushed
  };

  /// Takes the options `gap`, `absolute_gap` and `search.order`. The clock of the time limit starts here.
  explicit Search(const Options& options = {}, const Control& control = {}) : Search(options, control, nullptr) {}

  /// Opens a child of the current node, or a root, unless its bound prunes it. The estimate guesses the best objective
  /// below it. A plunge goes on with the child pushed first. Throws `InputError` if either is not a number.
  void push(Data data, double bound = -kInfinity, double estimate = -kInfinity) {
    fill(open_slot(bound, estimate), std::move(data));
  }

  /// Closes the current node and takes another. Nothing, once the gap is closed or a limit is met.
  std::optional<Node> next() {
    NodeRank rank;
    const std::int32_t slot = take_slot(rank);
    return empty(slot, rank);
  }

 private:
  template <class>
  friend class DividedSearch;

  Search(const Options& options, const Control& control, Budget* budget)
      : SearchFrame(options, control, budget, sizeof(std::optional<Data>)) {}

  void fill(std::int32_t slot, Data data) {
    if (slot < 0) return;
    const auto at = static_cast<std::size_t>(slot);
    if (at >= slots_.size()) slots_.resize(at + 1);
    slots_[at] = std::move(data);
  }
  std::optional<Node> empty(std::int32_t slot, const NodeRank& rank) {
    if (slot < 0) return std::nullopt;
    std::optional<Node> node = Node{rank, std::move(*slots_[static_cast<std::size_t>(slot)])};
    clear_slot(slot);
    return node;
  }
  void clear_slot(std::int32_t slot) final { slots_[static_cast<std::size_t>(slot)].reset(); }

  std::vector<std::optional<Data>> slots_;
};

}  // namespace weir
