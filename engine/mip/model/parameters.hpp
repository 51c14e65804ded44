#pragma once

// The expert parameters of branch-and-cut.

#include <cstdint>

#include "core/options/expert.hpp"

namespace weir {

/// Every stored clause and dual proof slows each later bound change, and long ones seldom propagate.
struct ConflictParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  std::int32_t proofs = int32("conflicts.proofs", 100, "The most dual proofs to keep");
  std::int32_t proof_length = int32("conflicts.proof_length", 100, "The most nonzeros of a dual proof that is kept");
  std::int32_t clauses = int32("conflicts.clauses", 400, "The first capacity of the clause pool");
  std::int32_t min_clauses = int32("conflicts.min_clauses", 100, "The least capacity of the clause pool");
  std::int32_t max_clauses = int32("conflicts.max_clauses", 6400, "The greatest capacity of the clause pool");
  double clause_share =
      real("conflicts.clause_share", 0.05, "The share of the work above which the clause pool shrinks", 0, 1);
  std::int32_t pairs = int32("conflicts.pairs", 500'000, "The most pairs of literals that join the cliques");
  std::int32_t base_length = int32("conflicts.base_length", 10, "The longest clause, less a tenth of the integers");
  std::int32_t max_length = int32("conflicts.max_length", 100, "The longest clause in any problem");
};

/// The work of a separator is counted in passes over the matrix.
struct CutParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  std::int32_t aggregation_passes =
      int32("cuts.aggregation_passes", 300, "The passes in a round of aggregation", 0, 1e6);
  std::int32_t clique_passes = int32("cuts.clique_passes", 50, "The passes in a round of clique cuts", 0, 1e6);
  std::int32_t cut_set_passes = int32("cuts.cut_set_passes", 200, "The passes in a round of cut-set cuts", 0, 1e6);
  std::int32_t path_passes = int32("cuts.path_passes", 200, "The passes in a round of path inequalities", 0, 1e6);
  std::int32_t path_rows = int32("cuts.path_rows", 100, "The most rows of a path inequality", 1);
  double probing_share = real("cuts.probing_share", 0.1, "The work of a round of probing, as a share of the run's");
  std::int32_t probing_work_per_success =
      int32("cuts.probing_work_per_success", 50'000, "The further work that probing gets for each bound");
  std::int32_t gomory_passes = int32("cuts.gomory_passes", 200, "The passes in a round of Gomory cuts", 0, 1e6);
  std::int32_t zero_half_passes = int32("cuts.zero_half_passes", 50, "The passes in a round of zero-half cuts", 0, 1e6);
  std::int32_t min_pass_work = int32("cuts.min_pass_work", 3000, "The work of a pass over a smaller matrix");
  std::int32_t max_pass_work = int32("cuts.max_pass_work", 50'000, "The work of a pass over a larger matrix");
  std::int32_t tree_work_divisor = int32("cuts.tree_work_divisor", 4, "Divides a separator's work below the root", 1);
  std::int32_t aggregated_rows = int32("cuts.aggregated_rows", 6, "The most rows in one aggregation", 1);

  std::int32_t length = int32("cuts.length", 100, "The nonzeros that any cut may have");
  double density = real("cuts.density", 0.15, "The share of the columns that a cut may have besides", 0, 1);
  std::int32_t gomory_length = int32("cuts.gomory_length", 500, "The nonzeros that a tableau row may have");
  double gomory_density =
      real("cuts.gomory_density", 0.4, "The share of the columns that a tableau row may have besides", 0, 1);
  std::int32_t propagated_length = int32("cuts.propagated_length", 30, "The longest cut that is propagated");
  std::int32_t round_entries = int32("cuts.round_entries", 2000, "The nonzeros that any round may add to the LP");
  double round_share = real("cuts.round_share", 0.5, "The share of the matrix's nonzeros that a round may add besides");
  double tree_round_share = real("cuts.tree_round_share", 0.3, "Scales a round's nonzeros below the root", 0, 1);
  double max_parallelism = real("cuts.max_parallelism", 0.5, "The greatest cosine between two cuts of a round", 0, 1);

  std::int32_t root_age = int32("cuts.root_age", 3, "The solves for which a cut may be slack in the root's LP");
  std::int32_t tree_age = int32("cuts.tree_age", 10, "The solves for which a cut may be slack in a node's LP");
  std::int32_t pool_age = int32("cuts.pool_age", 15, "The rounds for which an unused cut stays in the pool");
  std::int32_t max_skipped_rounds =
      int32("cuts.max_skipped_rounds", 12, "The most rounds that a failing separator skips", 0, 1e6);
  std::int32_t stall_rounds =
      int32("cuts.stall_rounds", 3, "The last rounds by which the root is judged to have stalled", 1);
  double stall_share =
      real("cuts.stall_share", 0.02, "The root stalls if its last rounds add this share of all rounds' gain", 0, 1);
  double stall_gap_share =
      real("cuts.stall_gap_share", 0.01, "The root stalls if its last rounds close this share of the gap", 0, 1);
  double restart_share =
      real("cuts.restart_share", 2, "The work of the root's cuts after a large tree, as a share of the run's", 0, 1e3);
  std::int64_t costly_round_work = int64("cuts.costly_round_work", 5e7, "The work of a round that must earn its cost");
  double costly_round_share =
      real("cuts.costly_round_share", 0.05,
           "The share of the gap that a round must close if it costs as much as all before the cuts", 0, 1);
  double min_tree_share =
      real("cuts.min_tree_share", 0.005, "The share of the tree's work for cuts that gain nothing", 0, 1);
  double max_tree_share =
      real("cuts.max_tree_share", 0.3, "The share of the tree's work for cuts as good as a branch", 0, 1);
  double min_closed_gap =
      real("cuts.min_closed_gap", 0.15, "The share of the gap that the root's cuts must close to stay", 0, 1);
};

/// A share is of the work of the whole run, before `EffortBudget` scales it by the heuristic's success.
struct HeuristicParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  double simple_rounding_share =
      real("heuristics.simple_rounding_share", 0.01, "The share of the work for rounding within the rows' slack", 0, 1);
  double rounding_share =
      real("heuristics.rounding_share", 0.015, "The share of the work for rounding with propagation", 0, 1);
  std::int32_t jump_passes = int32("heuristics.jump_passes", 30, "The passes of local search before the first LP");
  std::int32_t late_jump_passes =
      int32("heuristics.late_jump_passes", 300, "The passes of local search after a root without a solution");
  double diving_share = real("heuristics.diving_share", 0.05, "The share of the work for diving", 0, 1);
  std::int64_t dive_work =
      int64("heuristics.dive_work", 500'000, "The work of one dive, beyond half of the run's so far");
  std::int64_t dive_iterations =
      int64("heuristics.dive_iterations", 500, "The most iterations of an LP in a dive, once there is a solution", 1);
  std::int32_t pump_rounds = int32("heuristics.pump_rounds", 60, "The most rounds of the feasibility pump");
  std::int64_t pump_work =
      int64("heuristics.pump_work", 2'000'000, "The work of the feasibility pump, beyond half of the root's");
  std::int64_t core_work =
      int64("heuristics.core_work", 5'000'000, "The work of the core search, beyond that of the first LP");
  std::int64_t core_nodes = int64("heuristics.core_nodes", 200, "The most nodes of a sub-MIP of the core search");

  double rens_share = real("heuristics.rens_share", 0.03, "The share of the work for RENS", 0, 1);
  double rins_share = real("heuristics.rins_share", 0.06, "The share of the work for RINS", 0, 1);
  std::int64_t lns_work = int64("heuristics.lns_work", 3'000'000, "The work that any sub-MIP of RENS or RINS may take");
  double lns_root_share = real("heuristics.lns_root_share", 1,
                               "The further share of the run's work for an LNS sub-MIP at the root", 0, 100);
  double lns_tree_share = real("heuristics.lns_tree_share", 0.1,
                               "The further share of the run's work for an LNS sub-MIP in the tree", 0, 100);
  std::int64_t lns_nodes = int64("heuristics.lns_nodes", 500, "The most nodes of a sub-MIP of RENS or RINS");
  std::int32_t sub_mip_cut_rounds = int32("heuristics.sub_mip_cut_rounds", 5, "The most rounds of cuts in a sub-MIP");
  std::int32_t nesting = int32("heuristics.nesting", 2, "The greatest depth of sub-MIPs within sub-MIPs", 1, 10);

  /// The first LP takes about a pivot for each row, and a pivot reads a part of the matrix.
  double before_lp_share =
      real("heuristics.before_lp_share", 0.02,
           "Times the rows and the nonzeros, the work of each LP-free heuristic before the first LP");
  std::int64_t before_lp_work = int64("heuristics.before_lp_work", 2e8, "The limit on that work");
  std::int64_t warm_up_work =
      int64("heuristics.warm_up_work", 1e8, "The work of a run with a solution before its costly heuristics begin");
  double phase_in = real("heuristics.phase_in", 20, "The multiple of that work at which they have their full shares");
  double fixing_share = real("heuristics.fixing_share", 0.03, "The share of the work for fix-and-propagate", 0, 10);
  double local_search_share =
      real("heuristics.local_search_share", 0.04, "The share of the work for local search", 0, 10);
  double alns_share = real("heuristics.alns_share", 0.12, "The share of the work for adaptive LNS", 0, 10);
  std::int64_t alns_work = int64("heuristics.alns_work", 5e6, "The work of a sub-MIP of adaptive LNS, at first");
  std::int32_t alns_work_per_entry = int32("heuristics.alns_work_per_entry", 150, "Its further work for each nonzero");
};

/// The search by clause learning, without an LP.
struct ClauseSearchParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  double share = real("clause_search.share", 0.04, "The share of the work for the search without an LP", 0, 1000);
  double trivial_bound_factor = real("clause_search.trivial_bound_factor", 5,
                                     "Multiplies that while there is no solution and the LP bounds nothing", 0, 1000);
  double min_shrink =
      real("clause_search.min_shrink", 0.002, "Its least change of a wide range, as a share", 1e-6, 0.99);
  std::int32_t min_clauses = int32("clause_search.min_clauses", 3000, "The least capacity of its clause pool", 2);
  std::int32_t max_clauses =
      int32("clause_search.max_clauses", 30'000, "The greatest capacity of its clause pool", 2, 1e6);
  double clause_share =
      real("clause_search.clause_share", 0.6, "The share of the work above which that pool shrinks", 0, 1);
  std::int32_t max_length = int32("clause_search.max_length", 1000, "Its longest clause", 1, 2000);
};

struct BranchingParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  std::int32_t reliability =
      int32("branching.reliability", 4, "The samples in each direction that make a pseudocost reliable");
  std::int32_t lookahead =
      int32("branching.lookahead", 8, "Strong branching ends after so many candidates without a better one");
  std::int32_t candidates = int32("branching.candidates", 100, "The most candidates for strong branching at a node", 1);
  double max_degeneracy =
      real("branching.max_degeneracy", 10, "The degeneracy of an LP from which there is no strong branching", 1, 1e9);
  double min_zero_gain_share = real("branching.min_zero_gain_share", 0.5,
                                    "The share of branches that gain nothing, from which degeneracy counts", 0, 1);
  double strong_share = real("branching.strong_share", 0.3, "The share of the work for strong branching", 0, 1);
  std::int64_t strong_work =
      int64("branching.strong_work", 2e7, "The work that strong branching may take besides its share");
  std::int32_t min_iterations =
      int32("branching.min_iterations", 20, "The least iteration limit of a child in strong branching");
  std::int32_t max_iterations =
      int32("branching.max_iterations", 200, "The greatest iteration limit of a child in strong branching");
};

/// A restart is due once more than a share of the integer columns is fixed globally.
struct TreeParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  double cut_restart_share =
      real("mip.cut_restart_share", 0.3, "The share of fixed integers that restarts during the cut rounds", 0, 1);
  double root_restart_share =
      real("mip.root_restart_share", 0.1, "The share of fixed integers that restarts after the root", 0, 1);
  double tree_restart_share =
      real("mip.tree_restart_share", 0.3, "The share of fixed integers that restarts a young tree", 0, 1);
  std::int64_t tree_restart_nodes =
      int64("mip.tree_restart_nodes", 1000, "The nodes up to which a tree may be restarted");
  std::int64_t review_work =
      int64("mip.review_work", 6e8, "The work of a tree before it may be restarted for its size");
  std::int64_t review_nodes = int64("mip.review_nodes", 20, "The open nodes that it must have then");
  double review_growth =
      real("mip.review_growth", 1.4, "The factor by which they must grow as its work doubles", 1, 1e3);
  double review_share =
      real("mip.review_share", 0.05, "The share of a tree that may be done for a second such restart", 0, 1);
  double review_period =
      real("mip.review_period", 10, "The least factor of the work between two such restarts", 1, 1e3);
  double min_shrink =
      real("mip.min_shrink", 0.3, "The least share by which propagation narrows a wide range", 1e-6, 0.99);
  std::int64_t exact_nodes = int64("mip.exact_nodes", 50, "The nodes before the gap is used to tighten the cutoff");
  std::int64_t symmetry_nodes = int64("mip.symmetry_nodes", 10, "The nodes before symmetry is looked for");
  std::int64_t symmetry_work =
      int64("mip.symmetry_work", 3'000'000, "The work of symmetry detection, beyond a quarter of the run's");
  std::int32_t symmetry_elements = int32("mip.symmetry_elements", 1000, "The most group elements to test at a node");
  std::int64_t component_nodes =
      int64("mip.component_nodes", 200, "The nodes of the first search of each component", 1, 1e9);
  std::int64_t start_nodes = int64("mip.start_nodes", 500, "The most nodes to complete a MIP start");
  /// The LP of a set's binaries takes time in the square of its length.
  std::int32_t sos_members = int32("mip.sos_members", 1000, "The longest special ordered set that gets binary columns");
  std::int64_t basis_bytes = int64("mip.basis_bytes", 64 << 20, "The memory for the bases of open nodes");
};

}  // namespace weir
