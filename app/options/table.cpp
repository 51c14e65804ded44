// Every option. Names are words joined by '_', and choices are words joined by '-', like the names of methods.
// An option of one part of the engine is PART.NAME, and PART alone switches that part off. General options and those
// of the models have no prefix.

#include "core/options/table.hpp"

#include <array>

#include "app/registry/model_options.hpp"
#include "engine/mip/model/builtins.hpp"

namespace weir {
namespace {

#define WEIR_CUT_OPTION(name, help) technique("cuts." #name, help),
#define WEIR_HEURISTIC_OPTION(name, help) technique("heuristics." #name, help),
#define WEIR_CHOICE(name, choice) "|" choice
constexpr std::string_view kBranchingRules = WEIR_BUILTIN_BRANCHING_RULES(WEIR_CHOICE);

constexpr std::array kEngineOptions{
    // General
    text_option("method", "auto", "The method; each kind of input has its own list"),
    integer_option("seed", "0", 0, kMaxExactInteger, "The seed of every random choice"),
    integer_option("threads", "1", 1, 4096, "The most threads to use; the command line's default is all cores"),
    switch_option("thread_safe_callbacks", "off",
                  "Lazy-constraint and user-cut callbacks, and plug-ins of the LP and presolve, may run on any thread"),
    real_option("gap", "1e-4", 0, 1, "The relative gap at which a search counts as optimal"),
    real_option("absolute_gap", "1e-6", 0, 1e20, "The absolute gap at which a search counts as optimal"),
    switch_option("relax", "off", "Drop integrality, and solve the relaxation"),
    switch_option("ranging", "off",
                  "Add a sensitivity analysis of the costs and right-hand sides to the optimum of an LP"),
    choice_option("vector_target", "auto|baseline|avx2|avx512",
                  "The widest instruction set that the vector kernels use; all give the same results"),

    // Linear programs
    real_option("lp.primal_tolerance", "1e-7", 1e-11, 1e-3, "The greatest violation of a column bound or a row bound"),
    real_option("lp.dual_tolerance", "1e-7", 1e-11, 1e-3, "The greatest reduced cost of the wrong sign"),
    choice_option("lp.pricing", "auto|steepest-edge|devex|dantzig",
                  "The pricing rule; auto is steepest-edge in the dual simplex method unless that is costly, "
                  "and otherwise devex"),
    choice_option("lp.ratio_test", "harris", "The ratio test of the dual simplex method; plug-ins add choices"),
    choice_option("lp.factorization", "forrest-tomlin", "The factorisation of the basis; plug-ins add choices"),
    technique("lp.scaling", "Scale rows and columns by powers of two"),
    technique("lp.perturbation", "Perturb costs or bounds against degeneracy"),
    technique("lp.bound_flipping", "Let the dual ratio test flip variables to their other bound, for a longer step"),
    technique("lp.crash", "Start a cold solve from a triangular basis, not from the slack basis"),
    switch_option("barrier.crossover", "on", "Turn the point of the barrier method or PDHG into a basis"),
    real_option("barrier.tolerance", "1e-8", 1e-12, 0.1,
                "The relative residuals and gap at which the barrier method and PDHG stop"),

    // Presolve
    technique("presolve", "Reduce a linear or integer program before solving it"),
    technique("presolve.singleton_rows", "Turn singleton rows into column bounds"),
    technique("presolve.redundant_rows", "Drop row bounds that the column bounds imply"),
    technique("presolve.forcing_rows", "Fix the columns of a row that only its minimum or maximum activity meets"),
    technique("presolve.dual_fixing", "Fix columns that no row locks in their cheaper direction"),
    technique("presolve.singleton_columns", "Remove singleton columns that act as a row's slack"),
    technique("presolve.doubleton_equations", "Eliminate one column of each equation with two entries"),
    technique("presolve.substitution", "Substitute implied free columns, whose bounds the rows imply"),
    technique("presolve.parallel_rows", "Merge rows that are multiples of each other"),
    technique("presolve.parallel_columns", "Merge or fix columns that are multiples of each other"),
    technique("presolve.dual_bounds", "Fix columns and tighten rows by bounds on the dual values"),
    technique("presolve.dependent_equations", "Drop equations that are combinations of others"),
    technique("presolve.sparsify", "Add equations to rows where that cancels entries"),
    technique("presolve.bound_tightening", "With integers: tighten column bounds by the rows"),
    technique("presolve.coefficient_tightening", "With integers: shrink big coefficients of integer columns"),
    technique("presolve.dual_substitution", "With integers: replace a column by the binary that alone holds it back"),
    technique("presolve.stuffing", "With integers: fix continuous singleton columns as in a knapsack"),
    technique("presolve.enumeration", "With integers: list the solutions of short rows of binary columns"),
    technique("presolve.gcd", "With integers: divide rows by their greatest common divisor, and round their bounds"),
    technique("presolve.parity", "With integers: solve the equations modulo 2"),
    technique("presolve.implied_integers", "With integers: find continuous columns that take integer values anyway"),
    technique("presolve.unimodular_blocks",
              "With integers: find networks of continuous columns, which are integral too"),
    technique("presolve.dominated_columns", "With integers: fix columns that another can replace"),
    technique("presolve.probing", "With integers: propagate both values of binary columns, and keep the implications"),
    technique("presolve.cliques", "With integers: find cliques of binary columns, and merge set-packing rows"),

    // Tree searches and integer programs
    choice_option("search.order", "plunging|best-bound|best-estimate|depth-first",
                  "The node selection rule of a tree search"),
    real_option("mip.feasibility_tolerance", "1e-6", 1e-9, 1e-3,
                "The greatest violation of a column bound or a row bound by a solution"),
    real_option("mip.integrality_tolerance", "1e-6", 1e-9, 1e-3,
                "The greatest distance from an integer at which a value counts as integral"),
    integer_option("mip.pool_size", "10", 1, 1e6, "The size of the solution pool"),
    choice_option("mip.emphasis", "auto|solutions|bound", "Whether to spend more on good solutions, or on the bound"),
    choice_option("mip.branching", kBranchingRules.substr(1), "The branching rule"),
    text_option("mip.priorities", "",
                "A file of column names and branching priorities; columns of higher priority are branched on first"),
    choice_option("mip.root_method", "auto|dual-simplex|primal-simplex|barrier", "The method for the first LP"),
    technique("mip.propagation", "Domain propagation: tighten the bounds of each node by the rows"),
    technique("mip.conflicts", "Conflict analysis: learn from each pruned node which bounds cannot hold together"),
    technique("mip.cliques",
              "Propagate the pairs of binary columns that probing and conflicts show to exclude each other"),
    technique("mip.dual_proofs", "Propagate the dual proofs that a node's LP is infeasible or above the cutoff"),
    technique("mip.reduced_cost_fixing", "Tighten bounds by the reduced costs and the incumbent"),
    technique("mip.objective_step", "Round dual bounds if all objective values are multiples of one step"),
    technique("mip.restarts", "Presolve again once many integer columns are fixed"),
    technique("mip.components", "Solve independent components, which share no row, one by one"),
    technique("mip.symmetry", "Search only one of the nodes that a symmetry maps onto each other"),
    technique("mip.disjunction_rows",
              "Turn SOS, semi-continuous and indicator constraints into rows, where the bounds allow"),
    text_option("mip.known_optimum", "",
                "For debugging: a solution file; the run fails at the first reduction, cut or conflict that loses it"),

    technique("cuts", "Use the built-in separators"),
    integer_option("cuts.root_rounds", "100", 0, 1e6, "The most rounds of cuts at the root"),
    technique("cuts.in_tree", "Separate cuts below the root too"),
    technique("cuts.probing", "Probe the fractional binary columns before each round of cuts at the root"),
    WEIR_BUILTIN_SEPARATORS(WEIR_CUT_OPTION)  //
    technique("cuts.mir", "Separate mixed-integer roundings of rows and of sums of rows"),
    technique("cuts.cover", "Separate lifted knapsack covers"),
    technique("cuts.flow_cover", "Separate lifted flow covers"),

    technique("heuristics", "Look for solutions with the built-in heuristics"),
    WEIR_BUILTIN_HEURISTICS(WEIR_HEURISTIC_OPTION)

    // Column generation
    real_option("colgen.smoothing", "0.5", 0, 0.99,
                "The weight of the best duals so far in those that pricing sees; 0 is no smoothing"),
    integer_option("colgen.idle_rounds", "5", 0, 1e9, "The rounds after which an unused column is removed; 0 is never"),
    real_option("colgen.penalty", "10", 0, 1e9,
                "The big-M cost of violating a row, as a multiple of the greatest cost; 0 starts with phase 1"),

    // Benders decomposition and stochastic programs
    technique("benders", "Let the method auto use Benders decomposition where that is faster"),
    text_option("benders.blocks", "",
                "A file of column names and block numbers for the method benders; 0 or none is the master problem"),
    integer_option("benders.groups", "0", 0, 1e9,
                   "The groups of subproblems, each of which gives one cut; 0 is automatic"),
    real_option(
        "benders.in_out", "0.25", 0.01, 1,
        "The step from the last point towards the master's optimum at which cuts are taken; 1 is no stabilisation"),
    technique("benders.batches", "Solve the master again as soon as a batch of subproblems has cut off its optimum"),
    technique("benders.lifting", "Strengthen the cuts' coefficients of binary columns that alone switch a row"),
    integer_option("scenarios", "0", 0, 1e9, "SMPS: the size of a random sample of the scenarios; 0 takes them all"),
    technique("stochastic.mean_value", "SMPS: find the value of the stochastic solution, from the plan for the mean"),
    integer_option("stochastic.fresh_scenarios", "1000", 0, 1e9,
                   "SMPS: the scenarios that give a confidence interval for a sample's decision; 0 for none"),

    // Branch-cut-and-price
    technique("bcp.capacity_cuts", "Add rounded capacity cuts on paths"),
    technique("bcp.subset_row_cuts", "Add subset-row cuts on paths"),
    technique("bcp.arc_fixing", "Close the arcs that no better solution can use, by reduced costs"),
    technique("bcp.enumeration", "After arc fixing, list all paths that a better solution can use"),
    technique("bcp.local_search", "Seek solutions of routing problems by removing and inserting nodes"),
    technique("bcp.diving", "Seek solutions by fixing columns and pricing again"),

    // Proofs
    technique("exact.fallback", "Let 'weir solve' turn to rational arithmetic if roundoff could decide an LP or a MIP"),
    technique("exact.refinement", "Refine a basis in floating point before pivoting in rational arithmetic"),
    integer_option("explain.nodes", "2000", 1, kMaxExactInteger,
                   "The node limit of each MIP that tests a member of an IIS of an integer program"),
};

constexpr auto kOptions = joined_rows(kEngineOptions, kModelOptions);

}  // namespace

std::span<const OptionInfo> option_table() { return kOptions; }

}  // namespace weir
