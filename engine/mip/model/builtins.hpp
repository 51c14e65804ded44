#pragma once

// The built-in separators, heuristics and branching rules. To add one, write its file and add its line here: the line
// declares its `make_NAME_...` function, gives it its option, and puts it to work.

/// X(name, help), in the order in which they are called: cheap ones first. The option is cuts.NAME.
#define WEIR_BUILTIN_SEPARATORS(X)                                                                  \
  X(implied_bound, "Separate the bounds that a binary column implies")                              \
  X(clique, "Separate cliques of binary columns that exclude each other")                           \
  X(aggregation, "Separate MIR, cover and flow cover cuts from single rows and short sums of rows") \
  X(path, "Separate path inequalities: (l,S) cuts of lot sizing, and directed cuts of networks")    \
  X(cut_set, "Separate cuts on sets of nodes of a network within the problem")                      \
  X(zero_half, "Separate zero-half cuts: halved sums of integer rows")                              \
  X(gomory, "Separate Gomory mixed-integer cuts")

/// Likewise. The option is heuristics.NAME.
#define WEIR_BUILTIN_HEURISTICS(X)                                                              \
  X(rounding, "Round LP solutions, within the rows' slack or with propagation")                 \
  X(feasibility_jump, "Search for a first solution without any LP")                             \
  X(fix_and_propagate, "Fix the integer columns in many orders without an LP, and repair")      \
  X(local_search, "Move one column at a time, guided by weights on the rows and the objective") \
  X(clause_search, "Search without an LP by learning clauses, as a SAT solver does")            \
  X(meet_in_the_middle, "List all solutions of a few dozen binary columns in dense equations")  \
  X(core, "In a wide problem, search the columns of least reduced cost as a sub-MIP")           \
  X(diving, "Round one column at a time, and solve the LP again")                               \
  X(feasibility_pump, "Alternate rounding and projection, if the root has found no solution")   \
  X(rens, "Search the roundings of an LP solution as a sub-MIP")                                \
  X(rins, "Search where the LP solution and the incumbent differ as a sub-MIP")                 \
  X(alns, "Search neighbourhoods of the incumbent as sub-MIPs, chosen by their success")        \
  X(one_opt, "Improve each new incumbent by moving single columns")

/// X(name, choice of the option mip.branching). The first is the default.
#define WEIR_BUILTIN_BRANCHING_RULES(X) \
  X(reliability, "reliability")         \
  X(pseudocost, "pseudocost")           \
  X(strong, "strong")                   \
  X(most_fractional, "most-fractional")
