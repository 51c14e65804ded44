// Reading, writing and validating a model.

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "models/frame/json_fields.hpp"
#include "models/frame/validation.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

constexpr Range kCount{.highest = kLargestNumber, .whole = true};
constexpr Range kSupply{.lowest = -kLargestNumber, .highest = kLargestNumber, .whole = true};
constexpr Range kCost{.lowest = -kLargestNumber, .highest = kLargestNumber};
constexpr Range kScenarioCount{.lowest = 1, .highest = kMostScenarios};

void require_by_scenario(Arc arc, const char* field, const Series& series, std::int32_t count, const Range& range) {
  const auto path = [&] { return FieldPath("arcs")[to_int(arc)] / field; };
  const std::span<const double> values = series.values();
  if (!series.is_steady() && count_of(values) != count) {
    path().refuse(fmt::format("has {} entries, but there are {} scenarios", values.size(), count));
  }
  for (std::int32_t at = 0; at < count_of(values); ++at) {
    const bool unlimited = range.whole && values[at] == kInfinity;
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
  if (sum != 0) nodes.refuse(fmt::format("the supplies add up to {}, not to 0", sum));
}

std::vector<std::string> read_scenarios(JsonValue value) {
  if (!value.is_array()) {
    if (!value.is_integer()) value.fail("must be a whole number, or an array of ids");
    require_within("scenarios", value.number(), kScenarioCount);
    return numbered_scenarios(read_whole(value));
  }
  IdTable ids("scenario");
  std::vector<std::string> names;
  for (const JsonValue id : value.elements()) names.push_back(ids[ids.declare(id)]);
  return names;
}

Series read_by_scenario(JsonValue arc, std::string_view key, Series (*read)(JsonValue), double fallback) {
  const std::optional<JsonValue> value = arc.find(key);
  if (!value) return fallback;
  if (!value->is_number() && !value->is_array())
    value->fail("must be a number, or an array with one for each scenario");
  return read(*value);
}

void read_network(JsonValue root, IdTable& nodes, Model& model) {
  for (const JsonValue node : read_elements(root, "nodes")) {
    require_fields(node, {"id", "x", "y", "supply"});
    const Node added = model.nodes.push_back(read_place(node, nodes));
    if (const std::optional<double> supply = read_number(node, "supply")) {
      model.supplies.resize(model.nodes.size());
      model.supplies[added] = *supply;
    }
  }
  require_distinct_ids(root.at("arcs"));
  model.arcs.vector().reserve(root.at("arcs").size());
  for (const JsonValue arc : root.at("arcs").elements()) {
    require_fields(arc, {"id", "from", "to", "capacity", "cost"});
    const ArcEnds ends = read_ends(arc, nodes);
    model.arcs.push_back({ends.tail, ends.head, read_by_scenario(arc, "capacity", read_limit_series, kInfinity),
                          read_by_scenario(arc, "cost", read_series, 0), read_optional_id(arc)});
  }
  require_entries("arcs", model.arcs.size());
  while (model.nodes.size() < nodes.size()) model.nodes.push_back({.id = nodes[model.nodes.size()]});
  if (!model.supplies.empty()) model.supplies.resize(model.nodes.size());
}

void read_terminals(JsonValue root, const IdTable& nodes, Model& model) {
  if (!model.supplies.empty()) {
    for (const std::string_view key : {"source", "sink", "value"}) {
      if (model.problem == Goal::kMinCost && root.find(key))
        root.fail_at(key, "must be left out, since the nodes have supplies");
    }
    return;
  }
  model.source = Node{nodes.find(root.at("source"))};
  model.sink = Node{nodes.find(root.at("sink"))};
  if (model.problem == Goal::kMaxFlow && !root.find("value")) return;
  const JsonValue value = root.at("value");
  if (value.is_number()) {
    model.value = value.number();
  } else if (!value.is_string() || value.string() != "max") {
    value.fail("must be a whole number, or \"max\"");
  }
}

}  // namespace

std::vector<std::string> numbered_scenarios(std::int32_t count) {
  std::vector<std::string> names;
  for (std::int32_t number = 1; number <= count; ++number) names.push_back(std::to_string(number));
  return names;
}

void require_copies(double arc_count, std::int64_t scenario_count) {
  if (arc_count * static_cast<double>(scenario_count) <= kMostArcCopies) return;
  FieldPath("scenarios")
      .refuse(fmt::format("{} scenarios of {} arcs are too many: the limit of their product is {}", scenario_count,
                          arc_count, kMostArcCopies));
}

void validate(const Model& model) {
  require_entries("scenarios", count_of(model.scenarios));
  require_within("scenarios", count_of(model.scenarios), kScenarioCount);
  require_entries("arcs", model.arcs.size());
  require_copies(model.arcs.size(), count_of(model.scenarios));
  for (const Arc arc : model.arcs.indices()) validate_arc(model, arc);
  if (!model.supplies.empty()) return validate_supplies(model);
  require_node("source", model.source, model.nodes.size());
  require_node("sink", model.sink, model.nodes.size());
  if (model.source == model.sink) FieldPath("sink").refuse("must differ from the source");
  if (model.value) require_within("value", *model.value, kCount);
}

Model read_model(JsonValue root) {
  require_model_fields(root,
                       {"problem", "criterion", "integer", "scenarios", "source", "sink", "value", "nodes", "arcs"});
  Model model{.problem = static_cast<Goal>(read_choice(root, "problem", kGoalNames)),
              .criterion = static_cast<Criterion>(read_choice(root, "criterion", kCriterionNames)),
              .integer = !root.find("integer") || root.at("integer").boolean(),
              .scenarios = read_scenarios(root.at("scenarios"))};
  IdTable nodes("node");
  read_network(root, nodes, model);
  read_terminals(root, nodes, model);
  return model;
}

void write_model(const Model& model, std::string_view description, JsonWriter& json) {
  begin_model(json, kName, description);
  json.member("problem", kGoalNames[static_cast<int>(model.problem)]);
  json.member("criterion", kCriterionNames[static_cast<int>(model.criterion)]);
  if (!model.integer) json.member("integer", false);
  if (model.scenarios == numbered_scenarios(count_of(model.scenarios))) {
    json.member("scenarios", model.scenarios.size());
  } else {
    json.key("scenarios").array(model.scenarios);
  }
  if (model.supplies.empty()) {
    json.member("source", model.nodes[model.source].id).member("sink", model.nodes[model.sink].id);
    model.value ? json.member("value", *model.value) : json.member("value", "max");
  }
  json.key("nodes").begin_array();
  for (const Node node : model.nodes.indices()) {
    write_place(json.begin_object(), model.nodes[node]);
    if (!model.supplies.empty() && (model.supplies[node] != 0 || node == Node{0}))
      json.member("supply", model.supplies[node]);
    json.end();
  }
  json.end().key("arcs").begin_array();
  for (const Link& link : model.arcs) {
    write_optional_id(json.begin_object(), link.id);
    json.member("from", model.nodes[link.from].id).member("to", model.nodes[link.to].id);
    write_series(json, "capacity", link.capacity, kInfinity);
    write_series(json, "cost", link.cost, 0);
    json.end();
  }
  json.end().end();
}

}  // namespace weir::robust_flow
