// A design for people: as text, and as a map.
#include "models/frame/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text/format.hpp"
#include "models/carbon_network/kind.hpp"
#include "models/carbon_network/prices.hpp"
#include "models/frame/json_fields.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int32_t kRows = 20;

/// A site or an arc that is built.
struct Part {
  std::size_t position;
  double amount;  ///< never negative
  double cost;
};

std::vector<Part> largest_first(std::vector<Part> parts) {
  std::ranges::stable_sort(parts, std::greater{}, &Part::amount);
  return parts;
}

std::vector<Part> built_sites(const std::vector<Site>& sites, const std::vector<double>& amounts) {
  std::vector<Part> parts;
  for (std::size_t at = 0; at < amounts.size(); ++at) {
    if (is_built(sites[at].build, amounts[at])) parts.push_back({at, amounts[at], site_cost(sites[at], amounts[at])});
  }
  return largest_first(parts);
}

std::vector<Part> built_links(const Model& model, const Result& result) {
  std::vector<Part> parts;
  for (const Arc arc : result.flows.indices()) {
    const double flow = result.flows[arc];
    if (!is_built(model.arcs[arc].build, flow)) continue;
    parts.push_back({static_cast<std::size_t>(arc), std::abs(flow), link_cost(model, model.arcs[arc], flow)});
  }
  return largest_first(parts);
}

Arc arc_of(const Part& part) { return static_cast<Arc>(part.position); }

/// In the direction of the flow.
ArcEnds ends_of(const Link& link, double flow) {
  return flow < 0 ? ArcEnds{link.to, link.from} : ArcEnds{link.from, link.to};
}

double total_of(const std::vector<Part>& parts, double Part::* field) {
  return std::accumulate(parts.begin(), parts.end(), 0.0,
                         [&](double sum, const Part& part) { return sum + part.*field; });
}

std::string per_unit(double cost, double amount) { return amount > 0 ? amount_text(cost / amount) : "-"; }

std::string sites_table(const char* title, const Model& model, const std::vector<Site>& sites,
                        const std::vector<Part>& parts) {
  const bool has_wells =
      std::ranges::any_of(parts, [&](const Part& part) { return sites[part.position].well.has_value(); });
  std::vector<std::string> headers{"site", "node", "amount", "capacity", "cost", "a unit"};
  if (has_wells) headers.emplace_back("wells");
  SummaryTable table(title, headers, kRows);
  for (const auto& [position, amount, cost] : parts) {
    const Site& site = sites[position];
    const std::string& name = site.name.empty() ? site.id : site.name;
    std::vector<std::string> cells{name.empty() ? fmt::format("#{}", position) : name,
                                   model.nodes[site.node].id,
                                   amount_text(amount),
                                   site.capacity < kInfinity ? amount_text(site.capacity) : "-",
                                   amount_text(cost),
                                   per_unit(cost, amount)};
    if (has_wells) cells.push_back(site.well ? amount_text(wells_for(site, amount)) : "-");
    table.add(cells);
  }
  return table.text();
}

std::string links_table(const Model& model, const Result& result, const std::vector<Part>& parts) {
  SummaryTable table("pipes to build", {"where", "flow", "length", "cost", "a unit"}, kRows);
  for (const Part& part : parts) {
    const Link& link = model.arcs[arc_of(part)];
    const auto [from, to] = ends_of(link, result.flows[arc_of(part)]);
    table.add({arc_text(arc_of(part), link.id, model.nodes[from].id, model.nodes[to].id), amount_text(part.amount),
               amount_text(link.length), amount_text(part.cost), per_unit(part.cost, part.amount)});
  }
  return table.text();
}

using Points = std::vector<std::array<double, 2>>;

/// No point, unless all the nodes have one.
Points points_of(const Model& model, std::initializer_list<Node> nodes) {
  Points points;
  for (const Node node : nodes) {
    const Place& place = model.nodes[node];
    if (!place.x || !place.y) return {};
    points.push_back({*place.x, *place.y});
  }
  return points;
}

/// Leaves the feature and its properties open.
void begin_feature(JsonWriter& json, const Points& points, std::string_view kind, const Part& part) {
  json.begin_object().member("type", "Feature").key("geometry");
  if (points.empty()) {
    json.null();
  } else if (points.size() == 1) {
    json.begin_object().member("type", "Point").key("coordinates").array(points[0]).end();
  } else {
    json.begin_object().member("type", "LineString").key("coordinates").begin_array();
    for (const auto& point : points) json.array(point);
    json.end().end();
  }
  json.key("properties").begin_object().member("kind", kind).member("position", part.position);
  json.member("amount", part.amount).member("cost", part.cost);
}

void write_site_features(JsonWriter& json, std::string_view kind, const Model& model, const std::vector<Site>& sites,
                         const std::vector<double>& amounts) {
  for (const Part& part : built_sites(sites, amounts)) {
    const Site& site = sites[part.position];
    begin_feature(json, points_of(model, {site.node}), kind, part);
    write_optional_id(json, site.id);
    if (!site.name.empty()) json.member("name", site.name);
    json.member("node", model.nodes[site.node].id).member("capacity", site.capacity);
    if (site.well) json.member("wells", wells_for(site, part.amount));
    json.end().end();
  }
}

double capacity_of(const Site& site) { return site.build == Build::kForbidden ? 0 : site.capacity; }

double capacity_of(const Model& model, const Link& link) {
  return link.build == Build::kForbidden ? 0 : curve_of(model, link).back().upto;
}

std::string shortage(const Model& model) {
  for (const auto& [sites, noun] : {std::pair(&model.sources, "sources"), std::pair(&model.reservoirs, "reservoirs")}) {
    double capacity = 0;
    for (const Site& site : *sites) capacity += capacity_of(site);
    if (capacity < model.target) {
      return fmt::format("the target is {}, but the {} hold only {}\n", amount_text(model.target), noun,
                         amount_text(capacity));
    }
  }
  const MaxFlowResult<double> most = greatest_capture(model);
  if (most.status != Status::kOptimal || *most.objective >= model.target) {
    return "the capacities would do, but no flow fits the least flows and the gaps of the curves\n";
  }
  const auto is_before_cut = [&](Node node) { return std::ranges::binary_search(most.cut, node); };
  SummaryTable table("pipes that are too small or forbidden", {"where", "capacity"}, kRows);
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    if (is_before_cut(link.from) == is_before_cut(link.to) || !(link.two_way || is_before_cut(link.from))) continue;
    table.add({arc_text(arc, link.id, model.nodes[link.from].id, model.nodes[link.to].id),
               amount_text(capacity_of(model, link))});
  }
  return fmt::format("the target is {}, but at most {} can get from the sources to the reservoirs\n",
                     amount_text(model.target), amount_text(*most.objective)) +
         table.text();
}

}  // namespace

MaxFlowResult<double> greatest_capture(const Model& model) {
  const std::int32_t nodes = model.nodes.size();
  MaxFlowProblem<double> problem{nodes + 2, Node{nodes}, Node{nodes + 1}};
  for (const Site& site : model.sources) problem.arcs.push_back({problem.source, site.node, capacity_of(site)});
  for (const Site& site : model.reservoirs) problem.arcs.push_back({site.node, problem.sink, capacity_of(site)});
  for (const Link& link : model.arcs) {
    problem.arcs.push_back({link.from, link.to, capacity_of(model, link)});
    if (link.two_way) problem.arcs.push_back({link.to, link.from, capacity_of(model, link)});
  }
  return weir::solve_max_flow(problem);
}

std::string summarise(const Model& model, const Result& result) {
  if (result.status == Status::kInfeasible) return shortage(model);
  if (!result.has_solution()) return {};
  const std::vector<Part> sources = built_sites(model.sources, result.captured);
  const std::vector<Part> reservoirs = built_sites(model.reservoirs, result.stored);
  const std::vector<Part> links = built_links(model, result);
  const double captured = total_of(sources, &Part::amount);
  SummaryTable costs("costs", {"part", "count", "cost", "a unit captured"});
  double sum = -model.credit * captured;
  for (const auto& [name, parts] :
       {std::pair("capture", &sources), std::pair("transport", &links), std::pair("storage", &reservoirs)}) {
    const double cost = total_of(*parts, &Part::cost);
    costs.add({name, std::to_string(parts->size()), amount_text(cost), per_unit(cost, captured)});
    sum += cost;
  }
  if (model.credit > 0) costs.add({"credit", "", amount_text(-model.credit * captured), amount_text(-model.credit)});
  costs.add({"total", "", amount_text(sum), per_unit(sum, captured)});
  return fmt::format("captured: {}, for a target of {}\n", amount_text(captured), amount_text(model.target)) +
         costs.text() + sites_table("sources to open", model, model.sources, sources) +
         sites_table("reservoirs to open", model, model.reservoirs, reservoirs) + links_table(model, result, links);
}

void write_geojson(const Model& model, const Result& result, JsonWriter& json) {
  json.begin_object().member("type", "FeatureCollection").key("features").begin_array();
  for (const Part& part : built_links(model, result)) {
    const Link& link = model.arcs[arc_of(part)];
    const double flow = result.flows[arc_of(part)];
    Points route = link.geometry.size() >= 2 ? link.geometry : points_of(model, {link.from, link.to});
    if (flow < 0) std::ranges::reverse(route);
    begin_feature(json, route, "pipe", part);
    write_optional_id(json, link.id);
    const auto [from, to] = ends_of(link, flow);
    json.member("from", model.nodes[from].id)
        .member("to", model.nodes[to].id)
        .member("length", link.length)
        .end()
        .end();
  }
  write_site_features(json, "source", model, model.sources, result.captured);
  write_site_features(json, "reservoir", model, model.reservoirs, result.stored);
  json.end().end();
}

}  // namespace weir::carbon_network
