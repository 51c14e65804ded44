// The components take turns with a growing node limit, so that a hard one cannot keep the run from having a solution
// and a bound. The last to stay unsolved is left to the main search.

#include "engine/mip/driver/components.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/driver/sub_mip.hpp"

namespace weir {
namespace {

/// Each turn starts afresh, so this wastes about a tenth of the nodes.
constexpr std::int64_t kNodeGrowth = 10;

struct Component {
  std::vector<Col> columns;
  std::vector<std::int32_t> rows;
  ProblemArrays problem;
  std::vector<double> values;  ///< its best solution
  double bound = -kInfinity;
  bool is_solved = false;
};

/// The columns and rows of each component. The first entry, which may be empty, joins all that gain nothing from a
/// search of their own or must not have one: those without integer columns, and those with a column that presolve must
/// keep.
std::vector<Component> find_components(const MipRun& run) {
  const WorkingProblem& problem = run.reformulation.problem();
  boost::disjoint_sets_with_storage<> sets(problem.column_count());
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    const std::span<const std::int32_t> columns = row_of(problem, row).columns;
    for (const std::int32_t column : columns) sets.union_set(columns.front(), column);
  }
  std::vector<std::int32_t> component_of_set(problem.column_count(), -1);
  for (const Col column : problem.columns()) {
    if (run.task.access_of(problem.original[column]) != ColumnAccess::kFree)
      component_of_set[sets.find_set(to_int(column))] = 0;
  }
  std::vector<Component> components(1);
  for (const Col column : problem.columns()) {
    std::int32_t& component = component_of_set[sets.find_set(to_int(column))];
    if (component >= 0 || !problem.is_integer(column)) continue;
    component = count_of(components);
    components.emplace_back();
  }
  const auto component_of = [&](std::int32_t column) { return std::max(0, component_of_set[sets.find_set(column)]); };
  for (const Col column : problem.columns()) components[component_of(to_int(column))].columns.push_back(column);
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    const std::span<const std::int32_t> columns = row_of(problem, row).columns;
    components[columns.empty() ? 0 : component_of(columns.front())].rows.push_back(row);
  }
  return components;
}

/// `places` is scratch space, with an entry for each row of the full problem.
ProblemArrays extract(const ProblemArrays& full, const Component& component, std::vector<std::int32_t>& places) {
  ProblemArrays problem;
  for (const std::int32_t row : component.rows) {
    places[row] = problem.row_count();
    problem.row_lower.push_back(full.row_lower[row]);
    problem.row_upper.push_back(full.row_upper[row]);
  }
  for (const Col column : component.columns) {
    const std::int32_t j = to_int(column);
    problem.cost.push_back(full.cost[j]);
    problem.column_lower.push_back(full.column_lower[j]);
    problem.column_upper.push_back(full.column_upper[j]);
    problem.types.push_back(full.types[j]);
    for (std::int32_t k = full.matrix.starts[j]; k < full.matrix.starts[j + 1]; ++k) {
      problem.matrix.indices.push_back(places[full.matrix.indices[k]]);
      problem.matrix.values.push_back(full.matrix.values[k]);
    }
    problem.matrix.starts.push_back(problem.matrix.entry_count());
  }
  return problem;
}

class ComponentSolver {
 public:
  ComponentSolver(MipRun& run, std::vector<Component> components)
      : run_(run),
        full_(run.reformulation.problem().arrays),
        components_(std::move(components)),
        settings_(run.settings) {
    std::vector<std::int32_t> places(full_.row_count());
    for (Component& component : components_) component.problem = extract(full_, component, places);
    std::stable_sort(components_.begin() + 1, components_.end(), [](const Component& left, const Component& right) {
      return left.columns.size() < right.columns.size();
    });
    // A component is fixed for good, and the components' objectives may cancel, so none may stop within a gap.
    settings_.options.set("gap", 0).set("absolute_gap", 0);
    settings_.pool_size = 1;
  }

  void solve() {
    std::int64_t nodes = settings_.tree.component_nodes;
    while (take_turns(nodes) && combine()) nodes *= kNodeGrowth;
  }

  std::optional<Remainder> remainder() const {
    Remainder rest{full_, run_.reformulation.last_stage().known_optimum};
    std::int32_t solved = 0;
    for (const Component& component : std::span(components_).subspan(1)) {
      if (!component.is_solved) continue;
      ++solved;
      scatter(component, rest.problem.column_lower);
      scatter(component, rest.problem.column_upper);
      if (!rest.known_optimum.empty()) scatter(component, rest.known_optimum);
      // The solution meets its rows only within a tolerance, which presolve need not share.
      for (const std::int32_t row : component.rows) {
        rest.problem.row_lower[row] = -kInfinity;
        rest.problem.row_upper[row] = kInfinity;
      }
    }
    if (solved == 0) return std::nullopt;
    run_.statistics.add("components", solved);
    return rest;
  }

 private:
  static void scatter(const Component& component, std::vector<double>& all) {
    for (std::size_t k = 0; k < component.columns.size(); ++k) all[to_int(component.columns[k])] = component.values[k];
  }

  /// Returns whether several components are open, only because of the node limit.
  bool take_turns(std::int64_t nodes) {
    std::int32_t open = 0;
    for (Component& component : std::span(components_).subspan(1)) {
      if (component.is_solved) continue;
      if (open == 0 && &component == &components_.back()) return false;
      if (!search(component, nodes)) return false;
      open += component.is_solved ? 0 : 1;
    }
    return open > 1;
  }

  /// Returns false if the turns must end: at a limit of the run, or on a status other than an optimum.
  bool search(Component& component, std::int64_t nodes) {
    nodes = std::min(nodes, run_.budget.control().limits.nodes - nodes_used_);
    if (nodes <= 0 || run_.search.spent()) return false;
    std::vector<MipStart> starts;
    if (!component.values.empty()) starts.push_back(start_from(component.values));
    std::vector<double> known_optimum;
    if (const std::vector<double>& known = run_.reformulation.last_stage().known_optimum; !known.empty()) {
      for (const Col column : component.columns) known_optimum.push_back(known[to_int(column)]);
    }
    std::vector<std::int32_t> priorities;
    for (const Col column : component.columns)
      priorities.push_back(run_.task.priority_of(run_.reformulation.problem().original[column]));
    const auto keep_reporting = [this](const SearchProgress&, std::span<const double>) { return !run_.search.spent(); };
    const MipResult result = solve_nested({.problem = component.problem,
                                           .settings = settings_,
                                           .extensions = {.callback = keep_reporting},
                                           .priorities = priorities,
                                           .starts = starts,
                                           .known_optimum = known_optimum},
                                          run_.budget, nodes, kUnlimited);
    nodes_used_ += static_cast<std::int64_t>(result.statistics["nodes"]);
    run_.statistics.add("component_nodes", result.statistics["nodes"]);
    if (result.status == Status::kInfeasible) raise_bound(kInfinity);
    if (result.has_solution()) component.values = result.values.vector();
    component.bound = std::max(component.bound, result.bound.value_or(-kInfinity));
    component.is_solved = result.status == Status::kOptimal;
    return component.is_solved || result.stop_reason == StopReason::kNodes;
  }

  /// Puts the components' solutions and bounds together. Returns false if that closes the gap.
  bool combine() {
    Component& rest = components_.front();
    if (rest.columns.empty()) rest.bound = 0;
    if (!rest.columns.empty() && rest.values.empty()) search(rest, settings_.tree.component_nodes);
    if (std::ranges::all_of(components_, [](const Component& component) {
          return component.values.size() == component.columns.size();
        })) {
      std::vector<double> point(full_.column_count());
      for (const Component& component : components_) scatter(component, point);
      run_.solutions.submit(run_.reformulation.restore(point), "components");
    }
    const auto add_bound = [](double sum, const Component& component) { return sum + component.bound; };
    raise_bound(std::accumulate(components_.begin(), components_.end(), full_.offset, add_bound));
    return run_.search.open_count() > 0;
  }

  void raise_bound(double bound) {
    if (run_.search.open_count() > 0) run_.reopen_root(bound);
  }

  MipRun& run_;
  const ProblemArrays& full_;
  std::vector<Component> components_;  ///< after the first, by rising size
  MipSettings settings_;
  std::int64_t nodes_used_ = 0;
};

}  // namespace

std::optional<Remainder> solve_components(MipRun& run) {
  if (!run.settings.components || run.task.nesting > 0) return std::nullopt;
  const ScopedTimer timer(run.budget, "components");
  run.budget.charge(run.reformulation.problem().rows.entry_count());
  std::vector<Component> components = find_components(run);
  if (components.size() < 3) return std::nullopt;
  ComponentSolver solver(run, std::move(components));
  solver.solve();
  if (run.search.open_count() == 0 || run.budget.spent()) return std::nullopt;
  return solver.remainder();
}

}  // namespace weir
