#include "models/frame/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text/format.hpp"
#include "engine/piecewise/chance.hpp"
#include "models/reliable_transport/kind.hpp"

namespace weir::reliable_transport {
namespace {

constexpr std::int32_t kRows = 20;

std::string percent(double share) { return fmt::format("{:.4g}%", 100 * share + 0.0); }

/// The positions, by falling key.
std::vector<std::size_t> ranked(const std::vector<double>& keys) {
  std::vector<std::size_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t at) { return keys[at]; });
  return order;
}

/// A customer's share of the risk is its share of -ln(reliability), so that the shares add up.
std::string customers_table(const Model& model, const Result& result) {
  std::vector<double> risks;
  for (std::size_t at = 0; at < model.customers.size(); ++at) {
    risks.push_back(-std::log(coverage(model.customers[at], result.delivered[at])));
  }
  const double total = std::accumulate(risks.begin(), risks.end(), 0.0);
  SummaryTable table("customers", {"who", "gets", "runs short", "share of the risk"}, kRows);
  for (const std::size_t at : ranked(risks)) {
    table.add({model.customers[at].id, amount_text(result.delivered[at]), percent(-std::expm1(-risks[at])),
               total > 0 && total < kInfinity ? percent(risks[at] / total) : "-"});
  }
  return table.text();
}

std::string shipments_table(const Model& model, const Result& result) {
  SummaryTable table("shipments", {"from", "to", "amount", "cost"}, kRows);
  for (const std::size_t at : ranked(result.shipments)) {
    const Route& route = model.routes[at];
    const double amount = result.shipments[at];
    if (amount <= 0) break;
    table.add({model.suppliers[route.from].id, model.customers[route.to].id, amount_text(amount),
               amount_text(amount * route.cost)});
  }
  return table.text();
}

/// The simplest reason that there is no plan.
std::string shortage(const Model& model) {
  std::vector<double> most(model.customers.size(), 0);
  for (const Route& route : model.routes)
    most[route.to] += std::min(route.capacity, model.suppliers[route.from].capacity);
  std::vector<double> risks;
  double best = 1;
  double needed = 0;
  for (std::size_t at = 0; at < most.size(); ++at) {
    const Customer& customer = model.customers[at];
    const double covered = coverage(customer, most[at]);
    risks.push_back(1 - covered);
    best *= covered;
    needed += levels_of(customer.samples, customer.weights, model.epsilon)[0].amount;
  }
  if (best < required_probability(model.epsilon)) {
    SummaryTable table("customers that cannot get enough", {"who", "gets at most", "runs short"}, kRows);
    for (const std::size_t at : ranked(risks)) {
      if (risks[at] > 0) table.add({model.customers[at].id, amount_text(most[at]), percent(risks[at])});
    }
    return fmt::format("the routes and capacities allow at most {}\n", percent(best)) + table.text();
  }
  double held = 0;
  for (const Supplier& supplier : model.suppliers) held += supplier.capacity;
  if (needed <= held) return "the customers compete for suppliers that are too small for any way of sharing the risk\n";
  return fmt::format("the customers need at least {}, but the suppliers hold {}\n", amount_text(needed),
                     amount_text(held));
}

}  // namespace

std::string summarise(const Model& model, const Result& result) {
  const std::string required = percent(1 - model.epsilon);
  if (result.status == Status::kInfeasible) {
    return fmt::format("no plan has a reliability of {}: ", required) + shortage(model);
  }
  if (!result.has_solution()) return {};
  return fmt::format("reliability: {} on the samples, where {} is required\n", percent(result.reliability), required) +
         customers_table(model, result) + shipments_table(model, result);
}

}  // namespace weir::reliable_transport
