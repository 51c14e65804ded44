#include "models/common/summary.hpp"

#include <algorithm>
#include <numeric>

#include "core/text/format.hpp"
#include "models/carbon_network/kind.hpp"
#include "models/carbon_network/network/prices.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int32_t kRows = 20;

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
  if (!model.periods.empty()) headers.insert(headers.end(), {"from", "in all years"});
  SummaryTable table(title, headers, kRows);
  for (const Part& part : parts) {
    const Site& site = sites[part.position];
    std::vector<std::string> cells{
        site_name(sites, part.position), model.nodes[site.node].id,
        amount_text(part.amount),        site.capacity < kInfinity ? amount_text(site.capacity) : "-",
        amount_text(part.cost),          per_unit(part.cost, part.total)};
    if (has_wells) cells.push_back(site.well ? amount_text(part.wells) : "-");
    const std::string total =
        amount_text(part.total) + (site.volume < kInfinity ? " of " + amount_text(site.volume) : "");
    if (!model.periods.empty()) cells.insert(cells.end(), {model.periods[part.period].id, total});
    table.add(cells);
  }
  return table.text();
}

std::string links_table(const Model& model, const std::vector<Part>& parts) {
  SummaryTable table("pipes to build",
                     {"where", "flow", "length", "cost", model.periods.empty() ? "a unit" : "from", "segment"}, kRows);
  for (const Part& part : parts) {
    const Link& link = model.arcs[part.arc()];
    const auto [from, to] = ends_of(link, part.is_reversed);
    table.add({arc_text(part.arc(), link.id, model.nodes[from].id, model.nodes[to].id), amount_text(part.amount),
               amount_text(link.length), amount_text(part.cost),
               model.periods.empty() ? per_unit(part.cost, part.amount) : model.periods[part.period].id,
               part.cost < kInfinity ? segment_name(model, part) : "-"});
  }
  return table.text();
}

std::string periods_table(const Model& model, const Result& result) {
  SummaryTable table("periods (amounts below are the greatest of a year, and costs are for all years)",
                     {"period", "years", "target", "captured"}, kRows);
  for (std::size_t at = 0; at < model.periods.size(); ++at) {
    const std::vector<double>& captured = result.periods[at].captured;
    table.add({model.periods[at].id, amount_text(model.periods[at].years), amount_text(model.periods[at].target),
               amount_text(std::accumulate(captured.begin(), captured.end(), 0.0))});
  }
  return table.text();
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
    table.add({arc_text(model, arc), amount_text(capacity_of(model, link))});
  }
  return fmt::format("the target is {}, but at most {} can get from the sources to the reservoirs\n",
                     amount_text(model.target), amount_text(*most.objective)) +
         table.text();
}

/// Either one period asks too much, or the volumes do not last.
std::string multiperiod_shortage(Model model) {
  double wanted = 0;
  for (const Period& period : std::exchange(model.periods, {})) {
    model.target = period.target;
    wanted += period.years * period.target;
    const MaxFlowResult<double> most = greatest_capture(model);
    if (most.status == Status::kOptimal && *most.objective < period.target)
      return fmt::format("in the period {}, {}", period.id, shortage(model));
  }
  SummaryTable table("reservoirs", {"site", "capacity", "volume"}, kRows);
  for (std::size_t at = 0; at < model.reservoirs.size(); ++at) {
    const Site& site = model.reservoirs[at];
    if (site.build != Build::kForbidden)
      table.add({site_name(model.reservoirs, at), amount_text(site.capacity), amount_text(site.volume)});
  }
  return fmt::format(
             "each target alone can be met, but the volumes that can be reached do not take the {} of all years\n",
             amount_text(wanted)) +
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
  if (result.status == Status::kInfeasible)
    return model.periods.empty() ? shortage(model) : multiperiod_shortage(model);
  if (!result.has_solution()) return {};
  const auto [sources, reservoirs, links] = design_of(model, result);
  const double captured = total_of(sources, &Part::total);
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
  const std::string head = model.periods.empty() ? fmt::format("captured: {}, for a target of {}\n",
                                                               amount_text(captured), amount_text(model.target))
                                                 : periods_table(model, result);
  return head + costs.text() + sites_table("sources to open", model, model.sources, sources) +
         sites_table("reservoirs to open", model, model.reservoirs, reservoirs) + links_table(model, links);
}

}  // namespace weir::carbon_network
