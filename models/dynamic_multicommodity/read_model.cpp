#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"
#include "models/frame/json_fields.hpp"

namespace weir::dynamic_multicommodity {
namespace {

/// `read` reads each value: a series in a capacity, a number in a demand.
Uncertain read_uncertain(JsonValue object, Series (*read)(JsonValue)) {
  require_fields(object, {"mean", "sd", "low", "high", "radius", "epsilon", "samples"});
  const auto field = [&](std::string_view key) {
    const std::optional<JsonValue> member = object.find(key);
    return member ? std::optional(read(*member)) : std::nullopt;
  };
  Uncertain data{field("mean"), field("sd"), field("low"), field("high"), field("radius"), field("epsilon")};
  for (const JsonValue sample : read_elements(object, "samples")) data.samples.push_back(read(sample));
  if (data.samples.empty() && object.find("samples")) object.fail_at("samples", "must not be empty");
  return data;
}

Quantity read_capacity(JsonValue value) {
  if (value.is_object()) return read_uncertain(value, read_series);
  return read_limit_series(value);
}

Quantity read_demand(JsonValue value) {
  if (value.is_object()) return read_uncertain(value, [](JsonValue number) { return Series(number.number()); });
  return Series(value.number());
}

bool is_per_commodity(JsonValue value) {
  return value.is_object() && (value.find("per_commodity") || value.find("default"));
}

Uncertainty read_uncertainty(JsonValue object) {
  require_fields(object, {"treatment", "epsilon", "joint_epsilon", "scale", "capacity_penalty", "demand_penalty"});
  return {.treatment = static_cast<Treatment>(read_choice(object, "treatment", kTreatmentNames)),
          .epsilon = read_number(object, "epsilon").value_or(Uncertainty().epsilon),
          .joint_epsilon = read_number(object, "joint_epsilon"),
          .scale = read_number(object, "scale").value_or(1),
          .capacity_penalty = read_number(object, "capacity_penalty"),
          .demand_penalty = read_number(object, "demand_penalty")};
}

class Reader {
 public:
  Model read(JsonValue root) {
    require_model_fields(root, {"horizon", "nodes", "arcs", "commodities", "uncertainty"});
    Model model{.horizon = read_whole(root.at("horizon"))};
    for (const JsonValue entry : root.at("commodities").elements()) {
      require_fields(entry, {"id", "source", "sink", "demand", "release", "deadline"});
      commodities_.declare(entry.at("id"));
    }
    for (const JsonValue entry : read_elements(root, "nodes")) model.nodes.push_back(store(entry));
    for (const JsonValue entry : root.at("arcs").elements()) model.arcs.push_back(link(entry));
    require_distinct_ids(root.at("arcs"));
    while (model.nodes.size() < nodes_.size()) model.nodes.push_back({.place = {nodes_[model.nodes.size()]}});
    for (const JsonValue entry : root.at("commodities").elements()) model.commodities.push_back(shipment(entry));
    if (const auto uncertainty = root.find("uncertainty")) model.uncertainty = read_uncertainty(*uncertainty);
    return model;
  }

 private:
  /// Leaves `values` at the field's default as far as the object says nothing.
  template <class T>
  void read_per_commodity(JsonValue object, std::string_view key, T (*read)(JsonValue), PerCommodity<T>& values) const {
    const std::optional<JsonValue> value = object.find(key);
    if (!value) return;
    if (!is_per_commodity(*value)) {
      if (value->is_object() && std::is_same_v<T, Series>) require_fields(*value, {"per_commodity", "default"});
      values.others = read(*value);
      return;
    }
    require_fields(*value, {"per_commodity", "default"});
    if (const auto others = value->find("default")) values.others = read(*others);
    for (const JsonValue own : value->at("per_commodity").members()) {
      const Commodity commodity{commodities_.find(own.key(), own)};
      // A limit that is null is unlimited, and a cost that is null is left out.
      if (!own.is_null() || std::is_same_v<T, Quantity>) values.listed.emplace(commodity, read(own));
    }
  }

  Store store(JsonValue object) {
    require_fields(object, {"id", "x", "y", "storage_capacity", "storage_cost"});
    Store store{.place = read_place(object, nodes_)};
    const std::optional<JsonValue> capacity = object.find("storage_capacity");
    store.shared = !capacity || !is_per_commodity(*capacity);
    read_per_commodity(object, "storage_capacity", read_capacity, store.storage_capacity);
    read_per_commodity(object, "storage_cost", read_series, store.storage_cost);
    return store;
  }

  Link link(JsonValue object) {
    require_fields(object, {"id", "from", "to", "transit", "capacity", "cost"});
    const ArcEnds ends = read_ends(object, nodes_);
    Link link{ends.tail, ends.head, read_series(object, "transit").value_or(1)};
    if (const auto capacity = object.find("capacity")) link.capacity = read_capacity(*capacity);
    read_per_commodity(object, "cost", read_series, link.cost);
    link.id = read_optional_id(object);
    return link;
  }

  Shipment shipment(JsonValue object) const {
    return {.id = read_id(object.at("id")),
            .source = Node{nodes_.find(object.at("source"))},
            .sink = Node{nodes_.find(object.at("sink"))},
            .demand = read_demand(object.at("demand")),
            .release = read_whole(object, "release").value_or(0),
            .deadline = read_whole(object, "deadline")};
  }

  IdTable nodes_{"node"};
  IdTable commodities_{"commodity"};
};

}  // namespace

Model read_model(JsonValue root) { return Reader().read(root); }

}  // namespace weir::dynamic_multicommodity
