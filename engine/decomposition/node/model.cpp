#include "engine/decomposition/node/model.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/text/format.hpp"

namespace weir::bcp {
namespace {

constexpr double kRowTolerance = 1e-6;
constexpr double kTypicalArcs = 3;  // of a short path

/// Gives each inner node the nodes to or from which its arcs cost least.
void add_nearest_neighbours(LabelGraph& graph, const Array<Arc, double>& costs, std::int32_t size) {
  Array<Node, std::vector<std::pair<double, Node>>> near(graph.node_count());
  for (const Arc arc : graph.open_arcs()) {
    if (graph.tail(arc) == graph.source() || graph.head(arc) == graph.sink()) continue;
    near[graph.tail(arc)].emplace_back(costs[arc], graph.head(arc));
    near[graph.head(arc)].emplace_back(costs[arc], graph.tail(arc));
  }
  for (const Node node : graph.nodes()) {
    std::ranges::sort(near[node]);
    for (const auto& [cost, other] : near[node]) {
      if (count_of(graph.neighbours(node)) >= size) break;
      graph.add_neighbour(node, other);
    }
  }
}

/// Unlike the greatest cost, this ignores arcs that a big-M cost all but forbids.
double median_cost(const LabelGraph& graph, const Array<Arc, double>& costs) {
  std::vector<double> sizes;
  for (const Arc arc : graph.open_arcs()) {
    if (costs[arc] != 0) sizes.push_back(std::abs(costs[arc]));
  }
  if (sizes.empty()) return 0;
  std::ranges::nth_element(sizes, sizes.begin() + std::ssize(sizes) / 2);
  return sizes[sizes.size() / 2];
}

}  // namespace

Model::Model(const ModelInput& given)
    : input(given),
      parameters(given.options),
      master_options(Options(given.options).set("threads", 1)),
      threads(static_cast<std::int32_t>(given.options.integer("threads"))),
      has_paths(given.sources.empty() || !given.sources[Subproblem{0}].pricing),
      pricing_threads(has_paths || given.options.is_on("thread_safe_callbacks") ? threads : 1),
      objective_step(given.objective_step),
      rows(given.rows) {
  if (has_paths) {
    for (const Subproblem subproblem : subproblems()) add_graph(subproblem);
    add_visits();
    const auto has_whole_costs = [](const ModelInput::Source& paths) {
      return std::ranges::all_of(paths.costs, [](double cost) { return cost == std::floor(cost); });
    };
    if (objective_step == 0 && std::ranges::all_of(given.sources, has_whole_costs)) objective_step = 1;
  } else {
    add_sets();
  }
  for (const Subproblem subproblem : subproblems()) add_count_row(subproblem);
}

void Model::add_graph(Subproblem subproblem) {
  const ModelInput::Source& paths = source(subproblem);
  LabelGraph graph(paths.problem, paths.costs, true);
  if (paths.problem.neighbourhoods) {
    graph.add_neighbours(*paths.problem.neighbourhoods);
  } else {
    add_nearest_neighbours(graph, paths.costs, parameters.ng_size);
  }
  graph.forbid_free_cycles();
  typical_cost = std::max(typical_cost, kTypicalArcs * median_cost(graph, paths.costs));
  node_items.push_back(Array<Node, Row>(graph.node_count(), kNo<Row>));
  graphs.push_back(std::make_shared<const LabelGraph>(std::move(graph)));
}

void Model::add_visits() {
  Array<Row, std::uint8_t> is_item;
  for (const LinearRow& row : rows) {
    is_item.push_back(row.terms.empty() && row.upper < 2 - kRowTolerance ? 1 : 0);
    has_arc_rows = has_arc_rows || !row.terms.empty();
  }
  for (const auto [row, subproblem, node] : input.visits) {
    const ResourcePathProblem& problem = source(subproblem).problem;
    if (node == problem.source || node == problem.sink) {
      rows[row].terms.push_back({subproblem, kNo<Element>, 1});
      is_item[row] = 0;
      continue;
    }
    for (const Arc arc : problem.graph.in_arcs(node)) {
      if (graphs[subproblem]->is_open(arc)) rows[row].terms.push_back({subproblem, arc, 1});
    }
  }
  item_nodes.resize(item_limit());
  Array<Row, std::uint8_t> has_all_its_nodes = is_item;
  for (const auto [row, subproblem, node] : input.visits) {
    if (is_item[row] == 0) continue;
    if (node_items[subproblem][node] == kNo<Row>) {
      node_items[subproblem][node] = row;
      item_nodes[row].emplace_back(subproblem, node);
    } else {
      has_all_its_nodes[row] = 0;
    }
  }
  for (const Row row : is_item.indices()) {
    if (has_all_its_nodes[row] != 0 && rows[row].lower > kRowTolerance) required_items.push_back(row);
  }
}

void Model::add_sets() {
  for (const Row row : rows.indices()) {
    if (rows[row].upper > 1) {
      throw InputError(fmt::format("row {}", to_int(row)),
                       "with a pricing function, its upper bound must be at most 1");
    }
    for (const Subproblem subproblem : subproblems()) rows[row].terms.push_back({subproblem, Element{to_int(row)}, 1});
  }
}

void Model::add_count_row(Subproblem subproblem) {
  const ColumnCount count = source(subproblem).count;
  const double most = count.most == ColumnCount().most ? kInfinity : count.most;
  rows.push_back({static_cast<double>(count.least), most, {{subproblem, kNo<Element>, 1}}});
  const bool covers_items = !has_paths || std::ranges::none_of(graphs[subproblem]->open_arcs(), [&](Arc arc) {
    return graphs[subproblem]->tail(arc) == graphs[subproblem]->source() && item(subproblem, arc) == kNo<Row>;
  });
  max_columns.push_back(covers_items ? std::min<double>(most, item_limit()) : most);
}

double Model::path_cost(Subproblem subproblem, std::span<const Arc> arcs) const {
  double cost = 0;
  for (const Arc arc : arcs) cost += source(subproblem).costs[arc];
  return cost;
}

bool Model::is_solution(std::span<const ValuedColumn> columns) const {
  ElementValues uses(*this);
  for (const ValuedColumn& column : columns) {
    if (column.value != std::round(column.value)) return false;
    if (has_paths) {
      const LabelGraph& graph = *graphs[column.subproblem];
      if (graph.violated_resource(column.elements) >= 0 || !graph.is_elementary(column.elements)) return false;
    }
    uses(column.subproblem, kNo<Element>) += column.value;
    for (const Element element : column.elements) uses(column.subproblem, element) += column.value;
  }
  return std::ranges::all_of(rows, [&](const LinearRow& row) {
    double activity = 0;
    for (const auto& [subproblem, element, coefficient] : row.terms)
      activity += coefficient * uses(subproblem, element);
    return row.lower - kRowTolerance <= activity && activity <= row.upper + kRowTolerance;
  });
}

}  // namespace weir::bcp
