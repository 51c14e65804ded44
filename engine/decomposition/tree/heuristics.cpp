#include "engine/decomposition/tree/heuristics.hpp"

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"

namespace weir::bcp {
namespace {

constexpr std::int32_t kMaxCoverNodes = 2000;  // the local search has a matrix of all pairs
constexpr std::int32_t kMaxSearches = 20;      // from one solution of the LP
constexpr double kFirstTemperature = 0.5;      // temperatures, in mean costs of an arc
constexpr double kLaterTemperature = 0.15;

bool suits_path_cover(const Model& model) {
  if (!model.has_paths || model.subproblems().size() != 1) return false;
  const std::int32_t nodes = model.graphs[Subproblem{0}]->node_count();
  return nodes > 2 && nodes <= kMaxCoverNodes && count_of(model.required_items) == nodes - 2 &&
         std::ranges::all_of(model.required_items, [&](Row item) { return model.item_nodes[item].size() == 1; });
}

}  // namespace

Heuristics::Heuristics(const Model& model, Submit submit)
    : model_(model),
      submit_(std::move(submit)),
      random_(static_cast<std::uint64_t>(model.input.options.integer("seed"))) {
  if (!suits_path_cover(model) || !model.input.options.is_on("bcp.local_search")) return;
  const ModelInput::Source& source = model.source(Subproblem{0});
  cover_.emplace(*model.graphs[Subproblem{0}], source.costs, source.count.most);
}

std::optional<PathCover::Paths> Heuristics::search_locally(const PathCover::Paths& start, std::int64_t moves,
                                                           double temperature_factor, Budget& budget) {
  const ScopedTimer timer(budget, "local search");
  const std::int64_t before = budget.work();
  std::optional<PathCover::Paths> paths = cover_->search(start, moves, temperature_factor, random_, budget);
  work_ += budget.work() - before;
  work_per_move_ = static_cast<double>(budget.work() - before + 1) / static_cast<double>(moves + 1);
  if (!paths) return std::nullopt;
  std::vector<ValuedColumn> columns;
  for (const std::vector<Arc>& path : *paths)
    columns.push_back({{Subproblem{0}, model_.path_cost(Subproblem{0}, path), path}, 1});
  return submit_(columns) ? paths : std::nullopt;
}

// The guess shares out the cost of each path among its items, in proportion to the costs of their two arcs.
Array<Row, double> Heuristics::start(NodeState& root, Budget& budget) {
  if (!cover_) return {};
  const auto paths = search_locally({}, std::int64_t{model_.parameters.first_moves} * count_of(model_.required_items),
                                    kFirstTemperature, budget);
  if (!paths) return {};
  const Subproblem fleet{0};
  const Array<Arc, double>& costs = model_.source(fleet).costs;
  Array<Row, double> duals(model_.rows.size(), 0.0);
  for (const std::vector<Arc>& path : *paths) {
    const double cost = model_.path_cost(fleet, path);
    root.columns.push_back({fleet, cost, path});
    const auto weight = [&](std::size_t k) { return std::abs(costs[path[k]]) + std::abs(costs[path[k + 1]]); };
    double total = 0;
    for (std::size_t k = 0; k + 1 < path.size(); ++k) total += weight(k);
    for (std::size_t k = 0; k + 1 < path.size() && total > 0; ++k)
      duals[model_.item(fleet, path[k])] = cost * weight(k) / total;
  }
  return duals;
}

/// Paths of the solution, by falling value with some noise. The search leaves out the nodes that come twice.
PathCover::Paths Heuristics::rounded(std::span<const ValuedColumn> solution) {
  std::vector<ValuedColumn> columns(solution.begin(), solution.end());
  for (ValuedColumn& column : columns) column.value *= random_.uniform(0.5, 1);
  std::ranges::stable_sort(columns, std::greater(), &ValuedColumn::value);
  Array<Row, std::uint8_t> is_covered(model_.item_limit(), 0);
  PathCover::Paths paths;
  for (const ValuedColumn& column : columns) {
    const std::span<const Arc> inner = column.elements.first(column.elements.size() - 1);
    const auto covered =
        std::ranges::count_if(inner, [&](Arc arc) { return is_covered[model_.item(column.subproblem, arc)] != 0; });
    if (4 * covered > std::ssize(inner)) continue;
    for (const Arc arc : inner) is_covered[model_.item(column.subproblem, arc)] = 1;
    paths.emplace_back(column.elements.begin(), column.elements.end());
  }
  return paths;
}

void Heuristics::run_if_due(const NodeLp& lp, double cutoff, Pricer& pricer, Budget& budget) {
  const auto allowance = [&] {
    return model_.parameters.heuristic_share * static_cast<double>(budget.work()) - static_cast<double>(work_);
  };
  if (allowance() <= 0) return;
  if (cover_ && (cutoff < kInfinity || ++tries_without_solution_ % 2 == 0)) {
    // Many short searches, each from another rounding, find more than a long one.
    const std::int64_t moves = std::int64_t{model_.parameters.first_moves} * count_of(model_.required_items) / 2 + 1;
    for (std::int32_t run = 0;
         run < kMaxSearches && allowance() > work_per_move_ * static_cast<double>(moves) && !budget.spent(); ++run) {
      search_locally(rounded(lp.solution()), moves, kLaterTemperature, budget);
    }
  } else if (model_.input.options.is_on("bcp.diving")) {
    const std::int64_t before = budget.work();
    dive(model_, lp, cutoff, submit_, pricer, budget);
    work_ += budget.work() - before;
  }
}

}  // namespace weir::bcp
