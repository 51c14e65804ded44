#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"
#include "models/frame/json_fields.hpp"

namespace weir::dynamic_multicommodity {
namespace {

void write_value(JsonWriter& json, const Series& series) { write_series(json, series); }

void write_value(JsonWriter& json, const Quantity& quantity) {
  const auto* data = std::get_if<Uncertain>(&quantity);
  if (data == nullptr) return write_series(json, std::get<Series>(quantity));
  const auto field = [&](std::string_view key, const std::optional<Series>& series) {
    if (series) write_series(json.key(key), *series);
  };
  json.begin_object();
  field("mean", data->mean);
  field("sd", data->sd);
  field("low", data->low);
  field("high", data->high);
  field("radius", data->radius);
  field("epsilon", data->epsilon);
  if (!data->samples.empty()) {
    json.key("samples").begin_array();
    for (const Series& sample : data->samples) write_series(json, sample);
    json.end();
  }
  json.end();
}

bool is_default(const Series& cost) { return cost == Series(0); }

bool is_default(const Quantity& capacity) {
  const auto* plain = std::get_if<Series>(&capacity);
  return plain != nullptr && *plain == Series(kInfinity);
}

template <class T>
void write_unless_default(JsonWriter& json, std::string_view key, const T& value) {
  if (!is_default(value)) write_value(json.key(key), value);
}

template <class T>
void write_per_commodity(JsonWriter& json, const Model& model, std::string_view key, const PerCommodity<T>& values,
                         bool has_own) {
  if (!has_own) return write_unless_default(json, key, values.others);
  json.key(key).begin_object().key("per_commodity").begin_object();
  for (const auto& [commodity, value] : values.listed) write_value(json.key(model.commodities[commodity].id), value);
  write_unless_default(json.end(), "default", values.others);
  json.end();
}

void write_uncertainty(JsonWriter& json, const Uncertainty& data) {
  json.key("uncertainty").begin_object().member("treatment", kTreatmentNames[static_cast<int>(data.treatment)]);
  json.member("epsilon", data.epsilon);
  if (data.joint_epsilon) json.member("joint_epsilon", data.joint_epsilon);
  if (data.scale != 1) json.member("scale", data.scale);
  if (data.capacity_penalty) json.member("capacity_penalty", data.capacity_penalty);
  if (data.demand_penalty) json.member("demand_penalty", data.demand_penalty);
  json.end();
}

}  // namespace

void write_model(const Model& model, std::string_view description, JsonWriter& json) {
  const auto id = [&](Node node) -> const std::string& { return model.nodes[node].place.id; };
  begin_model(json, kName, description);
  write_uncertainty(json.member("horizon", model.horizon), model.uncertainty);
  json.key("nodes").begin_array();
  for (const Store& store : model.nodes) {
    write_place(json.begin_object(), store.place);
    write_per_commodity(json, model, "storage_capacity", store.storage_capacity, !store.shared);
    write_per_commodity(json, model, "storage_cost", store.storage_cost, !store.storage_cost.listed.empty());
    json.end();
  }
  json.end().key("arcs").begin_array();
  for (const Link& link : model.arcs) {
    write_optional_id(json.begin_object(), link.id);
    write_series(json.member("from", id(link.from)).member("to", id(link.to)), "transit", link.transit, 1);
    write_unless_default(json, "capacity", link.capacity);
    write_per_commodity(json, model, "cost", link.cost, !link.cost.listed.empty());
    json.end();
  }
  json.end().key("commodities").begin_array();
  for (const Shipment& shipment : model.commodities) {
    json.begin_object()
        .member("id", shipment.id)
        .member("source", id(shipment.source))
        .member("sink", id(shipment.sink));
    write_value(json.key("demand"), shipment.demand);
    if (shipment.release != 0) json.member("release", shipment.release);
    if (shipment.deadline) json.member("deadline", shipment.deadline);
    json.end();
  }
  json.end().end();
}

}  // namespace weir::dynamic_multicommodity
