#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <weir/control.hpp>
#include <weir/error.hpp>
#include <weir/graph.hpp>
#include <weir/model_parts.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>
#include <weir/problem.hpp>

/// One integer flow that fits every scenario and does best in the worst (Spoljarec and Manger, 2020).
/// The fields are those of the JSON model, and errors name them by its paths; see docs/models/robust-flow.md.
/// <weir/model_parts.hpp> has the rules that the functions of all models share.
namespace weir::robust_flow {

/// The flow problem that each scenario poses.
enum class Goal : std::uint8_t { kMinCost, kMaxFlow };

/// What the worst scenario is judged by: its own objective, the distance from its own optimum, or that distance as a
/// share of the optimum's size.
enum class Criterion : std::uint8_t { kAbsolute, kRegret, kRelativeRegret };

/// An arc. A series that is not steady has one number for each scenario.
struct Link {
  Node from{};
  Node to{};
  Series capacity = kInfinity;  ///< whole; it must be finite if any cost is negative
  Series cost{};
  std::string id{};
};

/// Find one flow within the capacities of all scenarios, whose worst score by the criterion is best.
struct Model {
  Goal problem = Goal::kMinCost;
  Criterion criterion = Criterion::kAbsolute;
  bool integer = true;                   ///< the option `relax` overrides it
  std::vector<std::string> scenarios{};  ///< their names
  Array<Node, Place> nodes{};
  Array<Arc, Link> arcs{};
  /// Empty, or for a min-cost problem one whole number for each node, which replace the three fields below.
  Array<Node, double> supplies{};
  Node source = kNo<Node>;
  Node sink = kNo<Node>;
  std::optional<double> value{};  ///< whole; nothing is the most that fits all scenarios
};

/// The flow, how it fares in each scenario, and the witness of its status.
struct Result : Outcome {
  Array<Arc, double> flows;    ///< exactly whole, unless relaxed
  double value = 0;            ///< what the flow ships
  std::vector<double> costs;   ///< min-cost: the flow's cost in each scenario
  std::vector<double> optima;  ///< each scenario's own; empty under `kAbsolute` if one is unlimited or time ran short
  std::int32_t worst = 0;      ///< a scenario that attains the objective
  /// Min-cost: a weight for each scenario. The cheapest flow for this mix of their objectives proves the LP bound.
  std::vector<double> weights;
  /// Max-flow: the source side of a minimum cut. Infeasible: nodes whose supply cannot cross their border.
  std::vector<Node> cut;
  std::vector<Arc> path;  ///< unbounded: arcs from the source to the sink that no scenario limits
};

/// Throws `InputError` for the first field that breaks a rule.
void validate(const Model& model);

/// The option `method` is `search`, `round` or `compact` for min-cost, and `least-capacity` for max-flow; the first is
/// the default. Also throws `InputError` if the value or a regret turns out to have no meaning.
Result solve(const Model& model, const Options& options = {}, const Control& control = {});

/// Verifies the flows, the scenarios' optima, the objective, and as much of the bound as the weights prove.
Verdict check(const Model& model, const Result& result, const Options& options = {});

/// The compact MIP, or with `relax` its LP: a column for each arc, then one for the objective. Its optimum is the
/// model's. It holds the scenarios' own optima as constants, so it has to find those first.
Problem formulate(const Model& model, const Options& options = {});

/// Reads a JSON model from a file, or from text in memory.
Model read_model(const std::string& path, const LogSink& log = {});
Model parse_model(std::string_view text, const LogSink& log = {});
/// Writes a JSON model that reads back with exactly these numbers.
void write_model(const Model& model, const std::string& path);

/// Reads a result object of this model.
Result read_result(const Model& model, const std::string& path);
/// Writes the result object, with the options of the solve.
void write_result(const Model& model, const Result& result, const std::string& path, const Options& options = {});

}  // namespace weir::robust_flow
