// What is right in a model and in a result. Nothing here is shared with the methods.
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "models/frame/validation.hpp"
#include "models/frame/verdict.hpp"
#include "models/reliable_transport/kind.hpp"

namespace weir::reliable_transport {
namespace {

constexpr double kAmountTolerance = 1e-6;   // relative, above 1
constexpr double kProductTolerance = 1e-9;  // part of the model's definition

void require_amounts(const FieldPath& path, const std::vector<double>& numbers) {
  for (std::int32_t at = 0; at < count_of(numbers); ++at) {
    if (!kAmount.contains(numbers[at])) require_within(path[at], numbers[at], kAmount);
  }
}

void validate_customer(const FieldPath& path, const Customer& customer) {
  require_entries(path / "samples", count_of(customer.samples));
  require_amounts(path / "samples", customer.samples);
  if (customer.weights.empty()) return;
  if (customer.weights.size() != customer.samples.size()) {
    (path / "weights")
        .refuse(fmt::format("has {} numbers for {} samples", customer.weights.size(), customer.samples.size()));
  }
  require_amounts(path / "weights", customer.weights);
  if (std::ranges::max(customer.weights) == 0) (path / "weights").refuse("must not all be 0");
}

void validate_routes(const Model& model) {
  std::unordered_set<std::int64_t> pairs(model.routes.size());
  for (std::int32_t at = 0; at < count_of(model.routes); ++at) {
    const Route& route = model.routes[at];
    const auto path = [&] { return FieldPath("routes")[at]; };
    if (route.from < 0 || route.from >= count_of(model.suppliers))
      (path() / "from").refuse("there is no such supplier");
    if (route.to < 0 || route.to >= count_of(model.customers)) (path() / "to").refuse("there is no such customer");
    if (!kAmount.contains(route.cost)) require_within(path() / "cost", route.cost, kAmount);
    if (!kUpperLimit.contains(route.capacity)) require_within(path() / "capacity", route.capacity, kUpperLimit);
    if (!pairs.insert((std::int64_t{route.from} << 32) + route.to).second) {
      path().refuse("an earlier route joins the same supplier and customer");
    }
  }
}

/// Returns what each customer receives.
std::vector<double> audit_shipments(const Model& model, const Result& result) {
  if (result.shipments.size() != model.routes.size()) throw Fault("there must be one shipment for each route");
  std::vector<double> sent(model.suppliers.size(), 0);
  std::vector<double> received(model.customers.size(), 0);
  double cost = 0;
  for (std::size_t at = 0; at < model.routes.size(); ++at) {
    const Route& route = model.routes[at];
    const double amount = result.shipments[at];
    if (exceeds(0, amount) || exceeds(amount, route.capacity)) {
      throw Fault("{} ships {} to {}, which is not within 0 and {}", model.suppliers[route.from].id, amount,
                  model.customers[route.to].id, route.capacity);
    }
    sent[route.from] += amount;
    received[route.to] += amount;
    cost += route.cost * amount;
  }
  for (std::size_t at = 0; at < sent.size(); ++at) {
    const Supplier& supplier = model.suppliers[at];
    if (exceeds(sent[at], supplier.capacity)) {
      throw Fault("{} ships {}, but its capacity is {}", supplier.id, sent[at], supplier.capacity);
    }
  }
  if (result.delivered.size() != received.size()) throw Fault("there must be one delivery for each customer");
  for (std::size_t at = 0; at < received.size(); ++at) {
    if (differs(result.delivered[at], received[at])) {
      throw Fault("{} receives {}, not {}", model.customers[at].id, received[at], result.delivered[at]);
    }
  }
  require_objective(result, cost);
  return received;
}

void audit_reliability(const Model& model, const Result& result, const std::vector<double>& received) {
  double least = 1;
  double most = 1;
  for (std::size_t at = 0; at < received.size(); ++at) {
    const double slack = kAmountTolerance * std::max(1.0, received[at]);
    least *= coverage(model.customers[at], received[at] - slack);
    most *= coverage(model.customers[at], received[at] + slack);
  }
  if (most < (1 - model.epsilon) * (1 - kProductTolerance)) {
    throw Fault("nobody runs short with probability {}, but {} is required", most, 1 - model.epsilon);
  }
  if (exceeds(result.reliability, most) || exceeds(std::max(least, 1 - model.epsilon), result.reliability)) {
    throw Fault("the reliability is {}, not {}", most, result.reliability);
  }
}

}  // namespace

double coverage(const Customer& customer, double amount) {
  double covered = 0;
  double total = 0;
  for (std::size_t at = 0; at < customer.samples.size(); ++at) {
    const double weight = customer.weights.empty() ? 1 : customer.weights[at];
    total += weight;
    if (customer.samples[at] <= amount) covered += weight;
  }
  return covered / total;
}

void validate(const Model& model) {
  require_within("epsilon", model.epsilon, {.highest = 1, .open_above = true});
  require_entries("suppliers", count_of(model.suppliers));
  require_entries("customers", count_of(model.customers));
  for (std::int32_t at = 0; at < count_of(model.suppliers); ++at) {
    require_within(FieldPath("suppliers")[at] / "capacity", model.suppliers[at].capacity, kUpperLimit);
  }
  for (std::int32_t at = 0; at < count_of(model.customers); ++at) {
    validate_customer(FieldPath("customers")[at], model.customers[at]);
  }
  validate_routes(model);
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&]() -> std::string {
    if (!result.has_solution()) return judge_search(result, options);
    const std::vector<double> received = audit_shipments(model, result);
    if (options.is_on("relax")) return "the shipments fit the capacities; those of a relaxation need not be reliable";
    audit_reliability(model, result, received);
    return "the shipments are feasible and reliable enough; " + judge_search(result, options);
  });
}

}  // namespace weir::reliable_transport
