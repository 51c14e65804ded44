#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/mip/branching/reliability.hpp"
#include "engine/mip/cuts/separation.hpp"
#include "engine/mip/symmetry/lexicographic.hpp"
#include "engine/mip/tree/cursor.hpp"
#include "engine/mip/tree/heuristic_runner.hpp"

namespace weir {

struct Lessons;
struct RootLegacy;

/// What one worker hands to the next across a restart.
struct Experience {
  Pseudocosts pseudocosts;
  std::vector<Inequality> cuts;
  std::vector<Named<Heuristic>> heuristics;
  std::int64_t heuristic_work = 0;
};

/// Solves nodes of one working problem. It owns a domain, an LP and a cut pool, and shares only the `MipRun`.
class Worker {
 public:
  Worker(MipRun& run, Experience& experience);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Closes the node, or pushes its children.
  void process(const Search<TreeNode>::Node& node);
  /// Whether so many integer columns are fixed that presolving again beats going on.
  bool wants_restart() const { return wants_restart_; }

  /// Whether the root is done, with a finite bound.
  bool is_past_root() const { return is_past_root_; }
  NodeState& state() { return state_; }
  void report(Statistics& statistics);

  // Beside other workers on the same tree.

  RootLegacy root_legacy();
  /// In place of processing the root. The legacy's cuts come with the worker's `Experience`.
  void take_over_root(const RootLegacy& root);
  /// Starts to keep lessons for the others, unless it does already.
  void keep_lessons();
  /// Those since the last call.
  Lessons take_lessons();
  /// They may cut off points that are no better than a solution of their teacher.
  void learn(const Lessons& lessons);
  /// Lets no heuristic begin in the tree after this point of the run's work.
  void set_heuristic_deadline(std::int64_t work) { heuristic_deadline_ = work; }

 private:
  /// What a step did to the node in hand.
  enum class Result : std::uint8_t {
    kOpen,     ///< it has an LP point that calls for branching
    kChanged,  ///< its LP must be solved again
    kDone,     ///< it is closed, given up, or replaced by its children
  };

  Result enter(const Search<TreeNode>::Node& node);
  bool break_symmetry();
  Result bound();
  Result solve_and_tighten();
  Result judge_lp_point();
  Result judge_ray();
  Result work_at_root();
  Result cut_at_root();
  void load_basis(const TreeNode& node);
  Result work_in_tree();
  Result cut_in_tree();
  Result run_heuristics(HeuristicTiming timing);
  Result branch();
  Result apply(const Branching& children);
  Result split_or_give_up();
  void push_children(const Branching& children);
  void learn_from_branch(LpVerdict verdict);
  bool lp_point_is_cut_off() const;
  bool restart_is_due(double fixed_share);

  MipRun& run_;
  NodeState state_;
  Cursor cursor_;
  Separation separation_;
  HeuristicRunner heuristics_;
  ReliabilityBranching reliability_;
  BasisShelf shelf_;
  std::optional<LexicographicReduction> symmetry_;  ///< once it has been looked for

  const TreeNode* unlearned_ = nullptr;  ///< the node in hand, until its first LP has fed the pseudocosts
  std::int32_t inferences_ = 0;
  double node_bound_ = -kInfinity;
  bool starts_plunge_ = false;
  std::shared_ptr<Fork> last_fork_;   ///< whose basis the LP still has
  std::shared_ptr<Fork> saved_fork_;  ///< whose LP was saved last, under this number
  std::int64_t save_number_ = -1;
  std::int64_t nodes_ = 0;
  std::int64_t root_work_ = 0;
  std::int64_t inherited_work_ = 0;  ///< of a root that this run has not solved itself
  std::int64_t heuristic_deadline_ = kUnlimited;
  std::int64_t trial_count_ = 0;
  std::int64_t counted_memory_ = 0;
  double restart_cutoff_ = kInfinity;  ///< at the last look at whether to restart
  bool wants_restart_ = false;

  bool is_past_root_ = false;
  bool is_interrupted_ = false;         ///< the node in hand, by a limit
  Array<Signed, double> known_floors_;  ///< of the root, as the other workers know them
  std::int64_t known_root_version_ = 0;
};

}  // namespace weir
