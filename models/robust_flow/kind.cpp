// The model as a kind of input, and its results as JSON and as text.

#include "models/robust_flow/kind.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/text/format.hpp"
#include "models/frame/json_fields.hpp"
#include "models/frame/model_instance.hpp"
#include "models/frame/summary.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int32_t kScenariosShown = 20;

std::vector<double> read_numbers(JsonValue solution, std::string_view key) {
  const std::optional<JsonValue> list = solution.find(key);
  return list ? list->numbers() : std::vector<double>();
}

/// The cost or the value, the own optimum and the regret of each scenario. Of too many, the worst are shown.
std::string scenarios_table(const Model& model, const Result& result) {
  const bool costed = model.problem == Goal::kMinCost;
  if (!costed && result.optima.empty()) return {};
  const auto reached = [&](std::int32_t at) { return costed ? result.costs[at] : result.value; };
  const auto regret = [&](std::int32_t at) { return std::abs(reached(at) - result.optima[at]); };
  const auto badness = [&](std::int32_t at) {
    if (model.criterion == Criterion::kAbsolute) return costed ? reached(at) : -result.optima[at];
    return model.criterion == Criterion::kRegret ? regret(at) : regret(at) / std::abs(result.optima[at]);
  };
  std::vector<std::int32_t> order(model.scenarios.size());
  std::iota(order.begin(), order.end(), 0);
  const bool ranked = count_of(order) > kScenariosShown;
  if (ranked) std::ranges::stable_sort(order, std::greater(), badness);

  SummaryTable table(ranked ? "scenarios, worst first" : "scenarios",
                     {"scenario", costed ? "cost" : "flow", "own optimum", "regret", "relative"}, kScenariosShown);
  for (const std::int32_t at : order) {
    std::vector<std::string> cells{model.scenarios[at] + (at == result.worst ? " (worst)" : ""),
                                   amount_text(reached(at)), "-", "-", "-"};
    if (!result.optima.empty()) {
      cells[2] = amount_text(result.optima[at]);
      cells[3] = amount_text(regret(at));
      if (result.optima[at] != 0) cells[4] = fmt::format("{:.2f}%", 100 * regret(at) / std::abs(result.optima[at]));
    }
    table.add(std::move(cells));
  }
  return table.text();
}

std::string link_text(const Model& model, Arc arc) {
  const Link& link = model.arcs[arc];
  return arc_text(arc, link.id, model.nodes[link.from].id, model.nodes[link.to].id);
}

std::string flows_table(const Model& model, const Result& result) {
  std::vector<Arc> used;
  for (const Arc arc : result.flows.indices()) {
    if (result.flows[arc] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, std::greater(), [&](Arc arc) { return result.flows[arc]; });
  SummaryTable table("largest flows", {"arc", "flow"});
  for (const Arc arc : used) table.add({link_text(model, arc), amount_text(result.flows[arc])});
  return table.text();
}

/// The arcs across the cut in the direction that is too narrow, each with the scenario that limits it.
std::string cut_table(const Model& model, const Result& result) {
  std::vector<bool> inside(model.nodes.size());
  double supply = 0;
  for (const Node node : result.cut) {
    inside[to_int(node)] = true;
    supply += model.supplies.empty() ? (node == model.source) - (node == model.sink) : model.supplies[node];
  }
  SummaryTable table("bottlenecks", {"arc", "least capacity", "in scenario"});
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    if (inside[to_int(link.from)] != (supply > 0) || inside[to_int(link.to)] == (supply > 0)) continue;
    const auto least = std::ranges::min_element(link.capacity.values());
    table.add({link_text(model, arc), amount_text(*least),
               link.capacity.is_steady() ? "all" : model.scenarios[least - link.capacity.values().begin()]});
  }
  return table.text();
}

}  // namespace

void write_solution(const Model& model, const Result& result, JsonWriter& json) {
  if (result.has_solution()) {
    json.key("flows").array(result.flows).member("value", result.value);
    if (!result.costs.empty()) json.key("costs").array(result.costs);
    if (!result.optima.empty()) json.key("optima").array(result.optima);
    json.member("worst", model.scenarios[result.worst]);
  }
  if (!result.weights.empty()) json.key("weights").array(result.weights);
  if (!result.cut.empty()) {
    json.key("cut").begin_array();
    for (const Node node : result.cut) json.value(model.nodes[node].id);
    json.end();
  }
  if (!result.path.empty()) {
    json.key("path").begin_array();
    for (const Arc arc : result.path) json.value(to_int(arc));
    json.end();
  }
}

void read_solution(const Model& model, JsonValue solution, Result& result) {
  IdTable nodes("node");
  IdTable scenarios("scenario");
  for (const Place& place : model.nodes) nodes.add(place.id);
  for (const std::string& name : model.scenarios) scenarios.add(name);
  result.flows = Array<Arc, double>(read_numbers(solution, "flows"));
  if (result.has_solution()) result.value = solution.at("value").number();
  result.costs = read_numbers(solution, "costs");
  result.optima = read_numbers(solution, "optima");
  result.weights = read_numbers(solution, "weights");
  const std::optional<JsonValue> worst = solution.find("worst");
  result.worst = worst ? scenarios.find(*worst) : -1;
  for (const JsonValue node : read_elements(solution, "cut")) result.cut.push_back(Node{nodes.find(node)});
  for (const JsonValue arc : read_elements(solution, "path")) result.path.push_back(Arc{read_whole(arc)});
}

std::string summarise(const Model& model, const Result& result) {
  if (result.status == Status::kInfeasible) {
    return "reason: the supplies do not fit the capacities that all scenarios share\n" + cut_table(model, result);
  }
  if (result.status == Status::kUnbounded) return "reason: no scenario limits some path from the source to the sink\n";
  if (!result.has_solution()) return {};
  std::string text = fmt::format("criterion: {}\nshipped: {}\n", kCriterionNames[static_cast<int>(model.criterion)],
                                 amount_text(result.value));
  text += scenarios_table(model, result) + flows_table(model, result);
  return model.problem == Goal::kMaxFlow ? text + cut_table(model, result) : text;
}

Kind kind() {
  static constexpr std::array<std::string_view, 1> kImportFormats{"tntp"};
  return {.name = kName,
          .read_json = [](JsonValue root, const LogSink&) { return model_instance(read_model(root)); },
          .generate = write_made_model<generate>,
          .import_formats = kImportFormats,
          .import = write_made_model<import_tntp>};
}

}  // namespace weir::robust_flow
