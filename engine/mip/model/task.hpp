#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <weir/extend/heuristic.hpp>
#include <weir/extend/propagation_rule.hpp>
#include <weir/extend/separator.hpp>

#include "engine/mip/model/disjunctions.hpp"
#include "engine/mip/model/lazy_constraints.hpp"
#include "engine/mip/model/mip_log.hpp"
#include "engine/mip/model/proof_listener.hpp"
#include "engine/mip/model/settings.hpp"

namespace weir {

/// A MIP start: values for some or all of the columns.
struct MipStart {
  std::vector<Col> columns;
  std::vector<double> values;
  bool is_users = true;  ///< otherwise it is the solution of the last solve, and its failure needs no warning
};

inline MipStart start_from(std::span<const double> values) {
  MipStart start{.values = {values.begin(), values.end()}};
  for (const Col column : IndexRange<Col>(count_of(values))) start.columns.push_back(column);
  return start;
}

/// A plug-in with the name under which the statistics and the profile list it.
template <class Kind>
struct Named {
  std::string name;
  std::shared_ptr<Kind> plugin;
};

/// The plug-ins and callbacks that the user has added to the solver.
struct Extensions {
  std::vector<Named<Separator>> separators;
  std::vector<Named<Heuristic>> heuristics;
  std::vector<Named<PropagationRule>> propagators;
  std::vector<DeclaredSource> user_cuts;
  std::shared_ptr<BranchingRule> branching_rule;
  std::shared_ptr<NodeSelector> node_selector;
  MipCallback callback;
};

/// The input of one run of branch-and-cut: the user's problem, or a sub-MIP. Its columns are the *original* ones.
struct MipTask {
  const ProblemArrays& problem;
  const MipSettings& settings;
  std::int32_t user_columns = problem.column_count();  ///< those beyond are hidden, and stand for disjunctions
  std::int32_t nesting = 0;                            ///< 1 in a sub-MIP, and so on
  double cutoff = kInfinity;                           ///< only solutions with a minimised objective below this count
  Extensions extensions;
  MipLog* log = nullptr;  ///< only the user's own search has one
  LazyConstraints* lazy_constraints = nullptr;
  const Disjunctions* disjunctions = nullptr;
  std::span<const ColumnAccess> access;
  std::span<const std::int32_t> priorities;  ///< for branching; a column beyond their end has 0
  std::span<const MipStart> starts;
  std::span<const double> known_optimum;
  /// In a sub-MIP: the incumbent of its parent. Heuristics take it for their own, until there is one.
  std::span<const double> guide;
  std::span<const double> shift;  ///< what the user's columns are greater by; see `ColumnShift`
  ProofListener* proof = nullptr;
  const MipSettings* nested_settings = nullptr;  ///< for sub-MIPs, if they may do more than `settings` allow

  ColumnAccess access_of(Col column) const { return access.empty() ? ColumnAccess::kFree : access[to_int(column)]; }
  std::int32_t priority_of(Col column) const {
    return to_int(column) < count_of(priorities) ? priorities[to_int(column)] : 0;
  }
};

}  // namespace weir
