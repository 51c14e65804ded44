#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <weir/control.hpp>
#include <weir/extend/node_selector.hpp>
#include <weir/observer.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>
#include <weir/problem_arrays.hpp>

namespace weir {

class Budget;

/// Called before each node and after each new incumbent. Returning false ends the run with `StopReason::kInterrupt`.
using SearchObserver = std::function<bool(const SearchProgress&)>;

/// A part of a tree that several searches divide among them.
struct SearchShare {
  double bound = kInfinity;  ///< no solution in this part is better, except those found
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;

  SearchShare& operator+=(const SearchShare& other) {
    return *this = {bound < other.bound ? bound : other.bound, nodes + other.nodes, open_nodes + other.open_nodes};
  }
};

/// All of a `Search` that does not depend on the data of its nodes: the order of the open nodes, the bounds, the gap,
/// the limits and the progress table. It minimises.
class SearchFrame {
 public:
  /// Takes the options `gap`, `absolute_gap` and `search.order`.
  explicit SearchFrame(const Options& options = {}, const Control& control = {});
  /// For Weir's own solvers: runs on the caller's account, which must outlive it.
  SearchFrame(const Options& options, Budget& budget);
  SearchFrame(const SearchFrame&) = delete;
  SearchFrame& operator=(const SearchFrame&) = delete;
  virtual ~SearchFrame();

  /// Before the first node.
  void set_selector(std::shared_ptr<NodeSelector> selector);
  void set_observer(SearchObserver observer);
  /// To maximise, minimise the negative and set `kMaximize`: the log, the observer and `report` then turn the sign.
  void set_reported_sense(Sense sense);
  /// Promises that the best solution still to be found has the objective origin + k step for a whole k; 0 for no step.
  void set_objective_step(double step, double origin = 0);
  /// Wants only solutions below this. If there is none, the run ends with `StopReason::kCutoff`.
  void set_objective_limit(double limit);

  /// Announces a solution, which the caller keeps. Returns whether it is the best so far.
  bool improve(double objective);
  double incumbent() const;
  /// Only solutions at or below this improve on the incumbent.
  double cutoff() const;
  /// Only solutions at or below this improve on it by more than the gap.
  double gap_cutoff() const;
  /// From now on `cutoff` is `gap_cutoff`: the caller may drop all above it unseen, and the bound will be no better.
  void concede_gap();
  /// Whether a part of the search with this bound may be dropped. If so, the final bound allows for it.
  bool prunes(double bound);
  /// Raises the bound of the node in hand. Its children inherit it.
  void raise_bound(double bound);
  /// Announces that no solution at all is better than this, as something else has proved.
  void raise_overall_bound(double bound);
  /// Leaves a part of the search with this bound unsolved, which may cost the proof.
  void abandon(double bound, StopReason reason);
  /// No solution is better than this.
  double bound() const;

  void charge(std::int64_t work);
  /// Counts the caller's large structures, or with a negative amount their release, against the memory limit.
  void count_memory(std::int64_t bytes);
  /// Whether a limit is met. Ask within long nodes: it also feeds the progress table.
  bool spent();
  /// What is left of the limits, for a solver called at a node; give its outcome to `absorb`.
  Control remaining() const;
  void absorb(const Outcome& inner);

  std::int64_t node_count() const;
  std::int64_t open_count() const;
  /// Bytes in the open nodes and in what `count_memory` was told of.
  std::int64_t memory() const;
  /// Fills in the status, stop reason, objective, bound, seconds, and the statistics "nodes", "solutions" and "work".
  void report(Outcome& outcome) const;
  /// Drops all open nodes but keeps the incumbent and the bound, so that a new root can be pushed.
  void restart();

  // Dividing a tree. Searches on several threads or machines `give` and `take` nodes, and announce the same solutions.

  /// Ends the node in hand without taking another.
  void close_node();
  SearchShare share() const;
  /// Makes the bound, the counts, the log and the report those of the whole tree.
  void set_other_shares(const SearchShare& others);
  /// The least bound of what this search has dropped within the gap, or abandoned.
  double closed_bound() const;

 protected:
  /// Nodes live in numbered slots, which are used again. Returns -1 if the node is pruned at once.
  std::int32_t open_slot(double bound, double estimate);
  /// Returns -1 if the search is over.
  std::int32_t take_slot(NodeRank& rank);
  std::int32_t adopt_slot(const NodeRank& rank);
  /// Returns -1 if no node is open.
  std::int32_t give_slot(NodeRank& rank);
  const NodeRank& rank_in(std::int32_t slot) const;
  virtual void clear_slot(std::int32_t slot) = 0;
  void set_slot_size(std::size_t bytes);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

/// Branch and bound over nodes that carry a `Data`: a small value that describes the node to any worker.
///
///     Search<Data> search(options, control);
///     search.push(root);
///     while (auto node = search.next()) {
///       ... bound it; search.improve(objective) for each solution; search.push(child, bound) for each child ...
///     }
///     search.report(outcome);
///
/// A node that a limit interrupts must be pushed again, or its part of the search counts as closed.
template <class Data>
class Search final : public SearchFrame {
 public:
  struct Node : NodeRank {
    Data data;
  };

  explicit Search(const Options& options = {}, const Control& control = {}) : SearchFrame(options, control) {
    set_slot_size(sizeof(std::optional<Data>));
  }
  Search(const Options& options, Budget& budget) : SearchFrame(options, budget) {
    set_slot_size(sizeof(std::optional<Data>));
  }

  /// Opens a child of the node in hand, or a root. A plunge goes on with the child pushed first.
  void push(Data data, double bound = -kInfinity, double estimate = -kInfinity) {
    fill(open_slot(bound, estimate), std::move(data));
  }

  /// Closes the node in hand and takes another. Nothing, once the gap is closed or a limit is met.
  std::optional<Node> next() {
    NodeRank rank;
    const std::int32_t slot = take_slot(rank);
    return empty(slot, rank);
  }

  /// Removes an open node with a good bound, for another search to take.
  std::optional<Node> give() {
    NodeRank rank;
    const std::int32_t slot = give_slot(rank);
    return empty(slot, rank);
  }
  /// Opens a node with the bound, estimate and depth that it has.
  void take(Node node) { fill(adopt_slot(node), std::move(node.data)); }
  /// A copy of each.
  std::vector<Node> open_nodes() const {
    std::vector<Node> nodes;
    for (std::int32_t slot = 0; slot < count_of(slots_); ++slot) {
      if (const auto& data = slots_[static_cast<std::size_t>(slot)]) nodes.push_back({rank_in(slot), *data});
    }
    return nodes;
  }

 private:
  void fill(std::int32_t slot, Data data) {
    if (slot < 0) return;
    if (slot >= count_of(slots_)) slots_.resize(static_cast<std::size_t>(slot) + 1);
    slots_[static_cast<std::size_t>(slot)] = std::move(data);
  }
  std::optional<Node> empty(std::int32_t slot, const NodeRank& rank) {
    if (slot < 0) return std::nullopt;
    std::optional<Node> node = Node{rank, std::move(*slots_[static_cast<std::size_t>(slot)])};
    clear_slot(slot);
    return node;
  }

  void clear_slot(std::int32_t slot) override { slots_[static_cast<std::size_t>(slot)].reset(); }

  std::vector<std::optional<Data>> slots_;
};

}  // namespace weir
