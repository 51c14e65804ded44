#include "models/carbon_network/network/prices.hpp"

#include <functional>

#include "core/text/format.hpp"
#include "models/carbon_network/network/units.hpp"

namespace weir::carbon_network {
namespace {

/// The cost of a year; infinite if the segment does not take the amount. With periods it takes any smaller one.
double segment_cost(const Model& model, const Link& link, std::size_t segment, double flow, Tolerance tolerance) {
  if (link.build == Build::kForbidden || (flow < -tolerance.at(0) && !link.two_way)) return kInfinity;
  const std::span<const Segment> curve = curve_of(model, link);
  const double least = least_flow(curve, segment);
  const double amount = model.periods.empty() ? std::abs(flow) : std::max(std::abs(flow), least);
  const double slack = tolerance.at(amount);
  if (!(least - slack <= amount && amount <= curve[segment].upto + slack)) return kInfinity;
  return link.length * (curve[segment].fixed + curve[segment].slope * amount);
}

/// The first period that needs it; their number if none does.
std::size_t first_use(Build build, std::span<const double> amounts, Tolerance tolerance) {
  return std::ranges::find_if(amounts, [&](double amount) { return is_built(build, amount, tolerance); }) -
         amounts.begin();
}

void price_site(Site site, std::span<const Period> periods, std::span<const double> amounts, Tolerance tolerance,
                Part& part) {
  if (site.build == Build::kOptional) site.build = Build::kRequired;
  for (std::size_t period = part.period; period < periods.size(); ++period) {
    const double needed = wells_for(site, amounts[period], tolerance);
    part.wells = std::max(part.wells, needed);
    const double idle_wells = site.well ? site.well->cost * (part.wells - needed) : 0;
    part.cost += periods[period].years * (site_cost(site, amounts[period], tolerance) + idle_wells);
    part.total += periods[period].years * amounts[period];
  }
}

void price_link(const Model& model, std::span<const Period> periods, std::span<const double> flows, Tolerance tolerance,
                Part& part) {
  const Link& link = model.arcs[part.arc()];
  part.cost = kInfinity;
  for (std::size_t segment = 0; segment < curve_of(model, link).size(); ++segment) {
    double cost = 0;
    for (std::size_t period = part.period; period < periods.size(); ++period) {
      cost += periods[period].years * segment_cost(model, link, segment, flows[period], tolerance);
    }
    if (cost < part.cost) part.segment = segment;
    part.cost = std::min(part.cost, cost);
  }
}

/// `amounts_in` gives an operation's amounts of these items, and `price` completes a part.
std::vector<Part> parts_of(const auto& items, std::span<const Operation> operations, Tolerance tolerance,
                           const auto& amounts_in, const auto& price) {
  std::vector<Part> parts;
  for (std::size_t at = 0; at < items.size(); ++at) {
    std::vector<double> amounts;
    for (const Operation& operation : operations) amounts.push_back(amounts_in(operation)[at]);
    Part part{.position = at, .period = first_use(items[at].build, amounts, tolerance)};
    if (part.period == amounts.size()) continue;
    const double peak = std::ranges::max(amounts, {}, [](double amount) { return std::abs(amount); });
    part.amount = std::abs(peak);
    part.is_reversed = peak < 0;
    price(amounts, part);
    parts.push_back(part);
  }
  std::ranges::stable_sort(parts, std::greater{}, &Part::amount);
  return parts;
}

}  // namespace

Tolerance tolerance_of(const Model& model) { return {1e-6, amount_unit(model)}; }

bool is_built(Build build, double amount, Tolerance tolerance) {
  return build == Build::kRequired || !(std::abs(amount) <= tolerance.at(0));
}

double wells_for(const Site& site, double amount, Tolerance tolerance) {
  return site.well ? std::max(0.0, std::ceil((amount - tolerance.at(amount)) / site.well->capacity)) : 0;
}

double site_cost(const Site& site, double amount, Tolerance tolerance) {
  if (!is_built(site.build, amount, tolerance)) return 0;
  const bool fits = amount >= -tolerance.at(0) && amount <= site.capacity + tolerance.at(amount);
  if (!fits || site.build == Build::kForbidden) return kInfinity;
  return site.fixed_cost + site.unit_cost * amount +
         (site.well ? site.well->cost * wells_for(site, amount, tolerance) : 0);
}

std::vector<Period> periods_of(const Model& model) {
  return model.periods.empty() ? std::vector<Period>{{.target = model.target}} : model.periods;
}

std::vector<Operation> operations_of(const Model& model, const Result& result) {
  if (!result.has_solution()) return {};
  return model.periods.empty() ? std::vector<Operation>{{result.captured, result.stored, result.flows}}
                               : result.periods;
}

Design design_of(const Model& model, std::span<const Operation> operations, Tolerance tolerance) {
  const std::vector<Period> periods = periods_of(model);
  const auto sites_of = [&](const std::vector<Site>& sites, std::vector<double> Operation::* list) {
    return parts_of(
        sites, operations, tolerance, [&](const Operation& operation) { return std::span(operation.*list); },
        [&](std::span<const double> amounts, Part& part) {
          price_site(sites[part.position], periods, amounts, tolerance, part);
        });
  };
  return {sites_of(model.sources, &Operation::captured), sites_of(model.reservoirs, &Operation::stored),
          parts_of(
              model.arcs.vector(), operations, tolerance,
              [](const Operation& operation) { return std::span(operation.flows.vector()); },
              [&](std::span<const double> flows, Part& part) { price_link(model, periods, flows, tolerance, part); })};
}

std::string segment_name(const Model& model, const Part& link) {
  const Segment& segment = curve_of(model, model.arcs[link.arc()])[link.segment];
  if (!segment.id.empty()) return segment.id;
  return segment.upto < kInfinity ? fmt::format("up to {:.6g}", segment.upto) : "unlimited";
}

std::string site_name(const std::vector<Site>& sites, std::size_t position) {
  const std::string& name = sites[position].name.empty() ? sites[position].id : sites[position].name;
  return name.empty() ? fmt::format("#{}", position) : name;
}

}  // namespace weir::carbon_network
