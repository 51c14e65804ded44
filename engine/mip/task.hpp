#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <weir/extend/branching_rule.hpp>
#include <weir/extend/heuristic.hpp>
#include <weir/extend/separator.hpp>
#include <weir/mip_solver.hpp>

#include "engine/mip/named.hpp"
#include "engine/mip/settings.hpp"

namespace weir {

class Disjunctions;
class LazyRows;
class Pseudocosts;
class Team;
struct Snapshot;

/// Values for some or all of the columns.
struct Start {
  std::vector<Col> columns;
  std::vector<double> values;
  bool is_users = true;  ///< else it is left from the last solve, and may fail in silence
};

inline Start start_from(std::span<const double> values) {
  Start start{.values = {values.begin(), values.end()}};
  for (const Col column : IndexRange<Col>(count_of(values))) start.columns.push_back(column);
  return start;
}

/// A user's source of rows, with the columns that they may use; all, if none is listed.
struct DeclaredSource {
  RowSource source;
  std::vector<Col> columns;
};

/// What the user has added to the solver.
struct Extensions {
  std::vector<Named<Separator>> separators;
  std::vector<Named<Heuristic>> heuristics;
  std::vector<DeclaredSource> user_cuts;
  std::shared_ptr<BranchingRule> branching_rule;
  std::shared_ptr<NodeSelector> node_selector;
  MipCallback callback;
};

/// One run of branch-and-cut, on the user's problem or on a sub-MIP. Its columns are the *original* ones.
struct MipTask {
  const ProblemArrays& problem;
  const MipSettings& settings;
  std::int32_t user_columns = problem.column_count();  ///< those beyond are hidden, and stand for disjunctions
  std::int32_t nesting = 0;
  double limit = kInfinity;  ///< only solutions below this are wanted, in the minimised objective
  Extensions extensions;
  LazyRows* lazy_rows = nullptr;
  const Disjunctions* disjunctions = nullptr;
  const Pseudocosts* pseudocosts = nullptr;  ///< to begin with
  std::span<const ColumnAccess> access;
  std::span<const Start> starts;
  std::span<const double> known_optimum;
  const Snapshot* resumed = nullptr;
  /// Plays the rounds of each tree. If it stops early, so does the run. By default they are played to the end.
  std::function<void(Team&)> director;

  ColumnAccess access_of(Col column) const { return access.empty() ? ColumnAccess::kFree : access[to_int(column)]; }
};

}  // namespace weir
