#include <algorithm>
#include <set>

#include "core/text/format.hpp"
#include "models/common/validation.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

void require_by_scenario(Arc arc, const char* field, const Series& series, std::int32_t count, const Range& range) {
  const auto path = [&] { return FieldPath("arcs")[to_int(arc)] / field; };
  const std::span<const double> values = series.values();
  if (!series.is_steady() && count_of(values) != count) {
    path().refuse(fmt::format("has {} entries, but there are {} scenarios", values.size(), count));
  }
  for (std::int32_t at = 0; at < count_of(values); ++at) {
    const bool unlimited = range.is_integer && values[at] == kInfinity;
    if (!unlimited && !range.contains(values[at]))
      require_within(series.is_steady() ? path() : path()[at], values[at], range);
  }
}

void validate_arc(const Model& model, Arc arc) {
  const Link& link = model.arcs[arc];
  const auto path = [&] { return FieldPath("arcs")[to_int(arc)]; };
  if (!model.nodes.indices().contains(link.from)) require_node(path() / "from", link.from, model.nodes.size());
  if (!model.nodes.indices().contains(link.to)) require_node(path() / "to", link.to, model.nodes.size());
  require_by_scenario(arc, "capacity", link.capacity, count_of(model.scenarios), kCount);
  require_by_scenario(arc, "cost", link.cost, count_of(model.scenarios), kCost);
  if (link.rerouting_cost) {
    require_within(path() / "rerouting_cost", *link.rerouting_cost, kReroutingCost);
    if (!model.rerouting_cost)
      (path() / "rerouting_cost").refuse("needs the model's rerouting_cost, for the other arcs");
  }
  if (model.problem == Goal::kMinCost && std::ranges::min(link.cost.values()) < 0 &&
      std::ranges::max(link.capacity.values()) == kInfinity) {
    (path() / "capacity").refuse("an arc with a negative cost needs a capacity in every scenario");
  }
}

void validate_supplies(const Model& model) {
  const FieldPath nodes = "nodes";
  const char* const replaced = "must be left out, since the nodes have supplies";
  if (model.problem != Goal::kMinCost) FieldPath("problem").refuse("must be min-cost, since the nodes have supplies");
  if (model.source != kNo<Node>) FieldPath("source").refuse(replaced);
  if (model.sink != kNo<Node>) FieldPath("sink").refuse(replaced);
  if (model.value) FieldPath("value").refuse(replaced);
  if (model.supplies.size() != model.nodes.size()) nodes.refuse("there must be one supply for each node");
  std::int64_t sum = 0;
  for (const Node node : model.supplies.indices()) {
    if (!kSupply.contains(model.supplies[node]))
      require_within(nodes[to_int(node)] / "supply", model.supplies[node], kSupply);
    sum += static_cast<std::int64_t>(model.supplies[node]);
  }
  std::int64_t spare = 0;
  std::set<Node> seen;
  for (const Node node : model.up_to) {
    require_node("up_to", node, model.nodes.size());
    if (!seen.insert(node).second) FieldPath("up_to").refuse("lists a node twice");
    if ((model.supplies[node] > 0) == (sum > 0)) spare += static_cast<std::int64_t>(std::abs(model.supplies[node]));
  }
  if (std::abs(sum) <= spare) return;
  nodes.refuse(fmt::format("the supplies add up to {}, not to 0; mark the {} that are only limits with up_to", sum,
                           sum > 0 ? "supplies" : "demands"));
}

void validate_risk(const Model& model) {
  const FieldPath probabilities = "probabilities";
  if (!model.probabilities.empty() && model.probabilities.size() != model.scenarios.size()) {
    probabilities.refuse(
        fmt::format("has {} entries, but there are {} scenarios", model.probabilities.size(), model.scenarios.size()));
  }
  for (std::int32_t at = 0; at < count_of(model.probabilities); ++at)
    require_within(probabilities[at], model.probabilities[at], kAmount);
  if (!model.probabilities.empty() && std::ranges::max(model.probabilities) == 0)
    probabilities.refuse("must not all be 0");
  require_within("cvar_level", model.cvar_level, kCvarLevel);
  if (model.rerouting_cost) require_within("rerouting_cost", *model.rerouting_cost, kReroutingCost);
  if (model.problem == Goal::kMinCost) return;
  if (model.rerouting_cost) FieldPath("rerouting_cost").refuse("needs the problem min-cost");
  if (has_probabilities(model.criterion)) FieldPath("criterion").refuse("expected and cvar need the problem min-cost");
}

}  // namespace

void require_scenario_count(double count) {
  require_within("scenarios", count, {.lowest = 1, .highest = kMaxScenarios});
}

void require_copies(double arc_count, std::int64_t scenario_count) {
  if (arc_count * static_cast<double>(scenario_count) <= kMaxArcCopies) return;
  FieldPath("scenarios")
      .refuse(fmt::format("{} scenarios of {} arcs are too many: the limit of their product is {}", scenario_count,
                          arc_count, kMaxArcCopies));
}

std::vector<std::string> warnings_of(const Model& model) {
  std::vector<std::string> warnings;
  const std::string_view criterion = kCriterionNames[static_cast<int>(model.criterion)];
  if (!model.probabilities.empty() && !has_probabilities(model.criterion)) {
    warnings.push_back(
        fmt::format("the criterion '{}' ignores the probabilities; 'expected' and 'cvar' use them", criterion));
  }
  if (model.cvar_level != Model().cvar_level && model.criterion != Criterion::kCvar) {
    warnings.push_back(fmt::format("the criterion '{}' ignores cvar_level", criterion));
  }
  return warnings;
}

void validate(const Model& model) {
  require_entries("scenarios", count_of(model.scenarios));
  require_scenario_count(count_of(model.scenarios));
  require_entries("arcs", model.arcs.size());
  require_copies(model.arcs.size(), count_of(model.scenarios));
  for (const Arc arc : model.arcs.indices()) validate_arc(model, arc);
  validate_risk(model);
  if (!model.supplies.empty()) return validate_supplies(model);
  if (!model.up_to.empty()) FieldPath("nodes").refuse("up_to needs the nodes to have supplies");
  require_node("source", model.source, model.nodes.size());
  require_node("sink", model.sink, model.nodes.size());
  if (model.source == model.sink) FieldPath("sink").refuse("must differ from the source");
  if (model.value) require_within("value", *model.value, kCount);
}

}  // namespace weir::robust_flow
