// The arc formulation. With x_ka for the flow of commodity k on arc a, and y_a for the units built:
//
//     flow is conserved, except for each commodity's shortfall,
//     sum_k x_ka <= capacity_a y_a,   and the strong inequalities x_ka <= demand_k y_a.
//
// A commodity on a single path also has binaries z_ka with x_ka <= demand_k z_ka, at most one of which leaves a node.

#include <algorithm>
#include <array>

#include <weir/flow_decomposition.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>

#include "core/text/format.hpp"
#include "models/common/methods.hpp"
#include "models/multicommodity_flow/methods.hpp"
#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/stranded.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr std::int64_t kMaxArcFlows = 20'000'000;
constexpr std::int64_t kBytesPerArcFlow = 200;

std::int64_t arc_flow_count(const Model& model) {
  const std::int64_t count = std::int64_t{model.commodities.size()} * std::max(model.arcs.size(), model.nodes.size());
  if (count <= kMaxArcFlows) return count;
  throw InputError("commodities", fmt::format("the arc formulation would have {} flows, and may have at most {}", count,
                                              kMaxArcFlows));
}

class ArcFormulation {
 public:
  ArcFormulation(const Model& model, bool is_named) : model_(model), graph_(graph_of(model)), is_named_(is_named) {}

  /// Returns false if a limit ended it.
  bool build(Budget& budget) {
    if (!budget.fits(kBytesPerArcFlow * arc_flow_count(model_))) return false;
    const double total = total_demand(model_);
    for (const Arc arc : graph_.arcs()) add_arc(arc, total);
    for (const Commodity commodity : model_.commodities.indices()) {
      add_commodity(commodity);
      budget.charge(graph_.arc_count() + graph_.node_count());
      if (budget.spent()) return false;
    }
    return true;
  }

  Problem& problem() { return problem_; }

  std::vector<Path> paths(const Array<Col, double>& values) const {
    std::vector<Path> paths;
    for (const Commodity commodity : flows_.indices()) {
      const Shipment& shipment = model_.commodities[commodity];
      Array<Arc, double> flows(graph_.arc_count(), 0.0);
      for (const auto& [arc, flow, gate] : flows_[commodity]) {
        if (gate == kNo<Col> || values[gate] > 0) flows[arc] = std::max(0.0, values[flow]);
      }
      constexpr double kNegligible = 1e-10;  // of the demand
      for (FlowPiece<double>& piece : decompose_flow(graph_, flows, kNegligible * shipment.demand).paths) {
        if (graph_.tail(piece.arcs.front()) != shipment.source || graph_.head(piece.arcs.back()) != shipment.sink)
          continue;
        paths.push_back({commodity, piece.amount, std::move(piece.arcs)});
      }
    }
    return paths;
  }

  /// From the dual values of the LP, or its Farkas certificate.
  Array<Arc, double> prices(const Array<Row, double>& duals) const {
    if (duals.empty()) return {};
    Array<Arc, double> prices;
    for (const Row row : capacity_rows_) prices.push_back(row == kNo<Row> ? 0 : std::max(0.0, -duals[row]));
    return prices;
  }

 private:
  struct Flow {
    Arc arc;
    Col column;
    Col gate;  ///< the integer variable without which it is 0, if there is one
  };

  template <class... Numbers>
  std::string name(std::string_view stem, Numbers... numbers) const {
    return is_named_ ? (std::string(stem) + ... + fmt::format("_{}", to_int(numbers))) : std::string();
  }

  void add_arc(Arc arc, double total_demand) {
    const Link& link = model_.arcs[arc];
    Col units = kNo<Col>;
    Row row = kNo<Row>;
    if (link.fixed_cost > 0) {
      units = problem_.add_integer(name("units", arc), 0, link.max_units);
      problem_.set_cost(units, link.fixed_cost);
      const double capacity = -link.capacity;
      if (link.capacity < total_demand) {
        row = problem_.add_row(-kInfinity, 0, {&units, 1}, {&capacity, 1}, name("capacity", arc));
      }
    } else if (full_capacity(link) < total_demand) {
      row = problem_.add_row(-kInfinity, full_capacity(link), {}, {}, name("capacity", arc));
    }
    units_.push_back(units);
    capacity_rows_.push_back(row);
  }

  void add_commodity(Commodity commodity) {
    const Shipment& shipment = model_.commodities[commodity];
    flows_.push_back({});
    if (shipment.demand == 0) return;
    Array<Node, Row> balances(graph_.node_count(), kNo<Row>);
    Array<Node, Row> choices(shipment.single_path ? graph_.node_count() : 0, kNo<Row>);
    for (const Node node : graph_.nodes()) {
      if (node == shipment.sink) continue;
      const double supply = node == shipment.source ? shipment.demand : 0;
      balances[node] = problem_.add_row(supply, supply, {}, {}, name("balance", commodity, node));
      if (shipment.single_path) choices[node] = problem_.add_row(-kInfinity, 1, {}, {}, name("leave", commodity, node));
    }
    if (const double one = 1; shipment.shortfall_cost) {
      problem_.add_column(*shipment.shortfall_cost, 0, kInfinity, {&balances[shipment.source], 1}, {&one, 1},
                          name("shortfall", commodity));
    }
    for (const Arc arc : graph_.arcs()) {
      const Link& link = model_.arcs[arc];
      if (link.from == link.to || link.from == shipment.sink || link.to == shipment.source) continue;
      if (full_capacity(link) > 0) add_flow(commodity, arc, balances, choices.empty() ? kNo<Row> : choices[link.from]);
    }
  }

  void add_flow(Commodity commodity, Arc arc, const Array<Node, Row>& balances, Row choice) {
    const Link& link = model_.arcs[arc];
    const double demand = model_.commodities[commodity].demand;
    std::vector<Row> rows;
    std::vector<double> coefficients;
    for (const auto& [row, coefficient] :
         {std::pair(balances[link.from], 1.0), {balances[link.to], -1.0}, {capacity_rows_[arc], 1.0}}) {
      if (row == kNo<Row>) continue;
      rows.push_back(row);
      coefficients.push_back(coefficient);
    }
    const Col flow = problem_.add_column(link.cost, 0, kInfinity, rows, coefficients, name("flow", commodity, arc));
    const auto limit = [&](Col column, Col by, double factor, std::string_view stem) {
      problem_.add_row(-kInfinity, 0, std::array{column, by}, std::array{1.0, -factor}, name(stem, commodity, arc));
    };
    Col gate = units_[arc];
    if (const double one = 1; choice != kNo<Row>) {
      gate = problem_.add_column(0, 0, 1, {&choice, 1}, {&one, 1}, name("uses", commodity, arc));
      problem_.set_type(gate, VariableType::kInteger);
      limit(flow, gate, demand, "path");
      if (units_[arc] != kNo<Col>) limit(gate, units_[arc], 1, "strong");
    } else if (gate != kNo<Col> && demand <= link.capacity) {
      limit(flow, gate, demand, "strong");
    }
    flows_[commodity].push_back({arc, flow, gate});
  }

  const Model& model_;
  Digraph graph_;
  bool is_named_;
  Problem problem_;
  Array<Arc, Col> units_;
  Array<Arc, Row> capacity_rows_;
  Array<Commodity, std::vector<Flow>> flows_;
};

Result solve_arc_lp(ArcFormulation& formulation, const Options& options, Budget& budget) {
  const LpResult solved = solve_lp(formulation.problem(), inner_options(options), main_control(budget));
  absorb_main(budget, solved);
  Result result{solved};
  if (solved.has_solution()) result.paths = formulation.paths(solved.values);
  if (solved.status != Status::kOptimal) result.bound.reset();  // there are no dual values to certify it
  result.arc_prices = formulation.prices(solved.status == Status::kInfeasible ? solved.farkas : solved.duals);
  return result;
}

Result solve_arc_mip(ArcFormulation& formulation, const Options& options, Budget& budget) {
  const MipResult solved = solve_mip(formulation.problem(), inner_options(options), search_control(budget));
  absorb_main(budget, solved);
  Result result{solved};
  if (solved.has_solution()) result.paths = formulation.paths(solved.values);
  return result;
}

/// The tolerances may leave a tiny commodity short. This scales its paths up to its demand, or if it has none,
/// withdraws the plan.
void complete_deliveries(const Model& model, Result& result) {
  constexpr double kRounding = 1e-9;  // of the demand
  const Array<Commodity, double> delivered = deliveries_of(model, result.paths);
  const auto is_short = [&](Commodity commodity) {
    const Shipment& shipment = model.commodities[commodity];
    return !shipment.shortfall_cost && delivered[commodity] < shipment.demand * (1 - kRounding);
  };
  for (Path& path : result.paths) {
    if (is_short(path.commodity)) path.amount *= model.commodities[path.commodity].demand / delivered[path.commodity];
  }
  for (const Commodity commodity : delivered.indices()) {
    if (delivered[commodity] > 0 || !is_short(commodity)) continue;
    result.status = Status::kUnknown;
    result.stop_reason = StopReason::kNumerics;
    result.objective.reset();
    result.paths.clear();
  }
}

}  // namespace

Result solve_by_arc_flow(const Model& model, const Options& options, Budget& budget) {
  ArcFormulation formulation(model, false);
  if (!formulation.build(budget)) return {};
  const bool is_mip = formulation.problem().has_integers();
  Result result = (is_mip ? solve_arc_mip : solve_arc_lp)(formulation, options, budget);
  if (is_mip && result.status == Status::kInfeasible) {
    // If even the relaxation is infeasible, its prices prove that.
    Result proof = solve_by_arc_flow(relaxed(model), options, budget);
    if (proof.status == Status::kInfeasible) return proof;
    if (!has_single_paths(model)) return {};
  }
  if (result.status == Status::kInfeasible) result.stranded = stranded_commodities(model);
  if (result.has_solution()) complete_deliveries(model, result);
  if (result.has_solution()) {
    result.units = units_for(model, loads_of(model, result.paths));
    result.objective = costs_of(model, result).total();
    if (result.bound) result.bound = std::clamp(*result.bound, 0.0, *result.objective);
    // A tiny flow that the tolerances let through may have needed a unit more.
    const double allowed =
        std::max(options.real("absolute_gap"), std::max(options.real("gap"), 1e-6) * *result.objective);
    if (result.status == Status::kOptimal && *result.objective - result.bound.value_or(0) > allowed) {
      result.status = Status::kFeasible;
      result.stop_reason = StopReason::kNumerics;
    }
  }
  result.statistics.set("rows", formulation.problem().row_count());
  result.statistics.set("columns", formulation.problem().column_count());
  return result;
}

Problem formulate(const Model& model, const Options& options) {
  validate(model);
  const Model stated = options.is_on("relax") ? relaxed(model) : model;
  ArcFormulation formulation(stated, true);
  const Control unlimited;
  Budget budget(unlimited);
  formulation.build(budget);
  return std::move(formulation.problem());
}

}  // namespace weir::multicommodity_flow
