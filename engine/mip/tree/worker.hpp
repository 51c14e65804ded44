#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/mip/cuts/separation.hpp"
#include "engine/mip/heuristics/heuristic_runner.hpp"
#include "engine/mip/symmetry/lexicographic.hpp"
#include "engine/mip/tree/active_path.hpp"
#include "engine/mip/tree/basis_store.hpp"
#include "engine/mip/tree/restart_policy.hpp"
#include "engine/mip/tree/root_state.hpp"
#include "engine/mip/tree/run.hpp"

namespace weir {

/// What outlasts a restart: the worker of each tree hands it to that of the next.
struct RestartState {
  GlobalKnowledge knowledge;
  std::vector<Inequality> cuts;
  std::vector<std::vector<BoundLiteral>> clauses;  ///< as conflicts
  HeuristicSet heuristics;
  Basis basis;                       ///< of the last root, if there was one; all its cuts are nonbasic
  std::int64_t extra_work = 0;       ///< see `RootCutPolicy`
  std::int64_t large_tree_work = 0;  ///< the `search_work` when a tree was last restarted for its size
};

/// Processes nodes of one working problem on one thread. It owns a domain, an LP and a cut pool.
class Worker {
 public:
  /// Throws `Interrupted` if the run is halted.
  Worker(MipRun& run, RestartState& kept);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// The node loop. It ends when no node is open, at a limit of the run, at `ends_tree`, or at one of these limits.
  void process_nodes(std::int64_t work_limit, std::int64_t max_nodes);
  /// Closes the node, or pushes its children.
  void process(const Search<TreeNode>::Node& node);

  bool wants_restart() const { return restart_.is_due(); }
  /// Whether `review_tree` would look at its argument.
  bool wants_review() const { return is_past_root_ && restart_.wants_review(search_work()); }
  /// Makes a restart due if the tree looks far from done. Its open nodes sum to this weight, at 2^-depth each.
  void review_tree(std::int64_t open_nodes, double open_weight);
  /// Leaves the root's cuts and basis, and the learned clauses, in the `RestartState`.
  void prepare_restart();
  /// Whether a restart is due, or the problem has proved unbounded.
  bool ends_tree() const { return wants_restart() || !run_.ray.empty(); }
  /// Whether the root is solved, with a finite bound.
  bool is_past_root() const { return is_past_root_; }
  NodeContext& context() { return context_; }
  void report(Statistics& statistics);

  /// A step of the root, which calls `collect` for the partner's findings. It returns false if it has closed the root.
  using RootStep = std::function<bool(const std::function<void()>& collect)>;
  /// Takes such a step while another thread looks for solutions.
  using Partner = std::function<void(const RootStep& step)>;
  void set_partner(Partner partner) { partner_ = std::move(partner); }
  /// One turn of that thread's worker, which has an LP after `start_from`. Returns whether another is worthwhile.
  bool search_for_solutions(bool has_lp);

  RootState root_state();
  /// In place of processing the root. The root's cuts must have come with the `RestartState`.
  void start_from(const RootState& root);
  /// Lets no heuristic begin in the tree once `NodeContext::work` has passed this.
  void set_heuristic_deadline(std::int64_t work) { heuristic_deadline_ = work; }

 private:
  /// What a step did to the current node.
  enum class Result : std::uint8_t {
    kOpen,     ///< it has an LP point that calls for branching
    kChanged,  ///< its LP must be solved again
    kDone,     ///< it is closed, given up, or replaced by its children
  };
  struct CurrentNode {
    double bound = -kInfinity;
    bool starts_plunge = false;
    bool is_interrupted = false;  ///< by a limit
    bool is_cut_off = false;      ///< its last LP is
    bool has_children = false;
    const TreeNode* unrecorded = nullptr;  ///< the node, until its first LP has updated the pseudocosts
    std::int32_t inferences = 0;           ///< of its branching bound
  };

  /// All but that of the heuristics.
  std::int64_t search_work() const { return context_.work() - kept_.heuristics.work; }

  // worker.cpp
  Result enter(const Search<TreeNode>::Node& node);
  void load_basis(const TreeNode& node);
  bool break_symmetry();
  Result work_in_tree();
  Result cut_in_tree();
  Result run_heuristics(HeuristicTiming timing);
  Result solve_node_lp();
  Result solve_and_tighten();
  void update_pseudocosts(LpOutcome outcome);
  bool lp_point_is_cut_off() const;
  // worker_root.cpp
  Result work_at_root();
  Result beside_partner(Result (Worker::*step)());
  Result run_root_heuristics(HeuristicTiming timing);
  Result solve_first_lp();
  Result improve_root();
  Result cut_at_root();
  void log_cuts(std::string_view when);
  void keep_root_lp();
  // worker_branching.cpp
  Result judge_lp_point();
  Result split_or_give_up();
  Result branch();
  Result apply(const Branching& children);
  void push_children(const Branching& children);
  void close_in_proof(const TreeNode& node);
  // worker_ray.cpp
  Result judge_ray();

  MipRun& run_;
  RestartState& kept_;
  NodeContext context_;
  ActivePath path_;
  Separation separation_;
  HeuristicRunner heuristics_;
  std::shared_ptr<BranchingRule> branching_rule_;
  LexicographicReduction symmetry_;
  BasisStore bases_;
  RestartPolicy restart_;
  Partner partner_;
  CurrentNode current_;
  std::int64_t nodes_ = 0;
  std::int64_t root_work_ = 0;
  std::int64_t heuristic_deadline_ = kUnlimited;
  std::int64_t trial_count_ = 0;  ///< of strong branching
  std::int64_t counted_memory_ = 0;
  bool is_past_root_ = false;
  bool has_searched_for_solutions_ = false;
};

}  // namespace weir
