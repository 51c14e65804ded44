#include <algorithm>

#include "models/common/verdict.hpp"
#include "models/reliable_transport/calibration.hpp"
#include "models/reliable_transport/kind.hpp"
#include "models/reliable_transport/units.hpp"

namespace weir::reliable_transport {
namespace {

constexpr double kAmountTolerance = 1e-6;   // relative to the amount, or to the unit if that is larger
constexpr double kProductTolerance = 1e-9;  // part of the model's definition

struct Deliveries {
  std::vector<double> received;
  double cost = 0;
};

Deliveries audit_shipments(const Model& model, const Result& result, double unit, Violations& violations) {
  if (result.shipments.size() != model.routes.size()) throw Fault("there must be one shipment for each route");
  std::vector<double> sent(model.suppliers.size(), 0);
  std::vector<double> received(model.customers.size(), 0);
  double cost = 0;
  for (std::size_t at = 0; at < model.routes.size(); ++at) {
    const Route& route = model.routes[at];
    const double amount = result.shipments[at];
    if (exceeds(0, amount, unit) || exceeds(amount, route.capacity, unit)) {
      violations.add("{} ships {} to {}, which is not within 0 and {}", model.suppliers[route.from].id, amount,
                     model.customers[route.to].id, route.capacity);
    }
    sent[route.from] += amount;
    received[route.to] += amount;
    cost += route.cost * amount;
  }
  for (std::size_t at = 0; at < sent.size(); ++at) {
    const Supplier& supplier = model.suppliers[at];
    if (exceeds(sent[at], supplier.capacity, unit)) {
      violations.add("{} ships {}, but its capacity is {}", supplier.id, sent[at], supplier.capacity);
    }
  }
  return {std::move(received), cost};
}

void audit_deliveries(const Model& model, const Result& result, const std::vector<double>& received, double unit) {
  if (result.delivered.size() != received.size()) throw Fault("there must be one delivery for each customer");
  for (std::size_t at = 0; at < received.size(); ++at) {
    if (differs(result.delivered[at], received[at], unit)) {
      throw Fault("{} receives {}, not {}", model.customers[at].id, received[at], result.delivered[at]);
    }
  }
}

/// The reliability if each customer got a little more, or with the `sign` -1 a little less.
double reliability_near(const Model& model, std::vector<double> received, double unit, double sign) {
  for (double& amount : received) amount += sign * kAmountTolerance * std::max(unit, amount);
  return reliability_of(model, received);
}

/// Returns the reliability on the samples.
double audit_reliability(const Model& model, const std::vector<double>& received, double unit, Violations& violations) {
  const double most = reliability_near(model, received, unit, 1);
  if (model.confidence) {
    const std::vector<double> needed = calibrate(model).value().amounts;
    for (std::size_t at = 0; at < needed.size(); ++at) {
      if (!exceeds(needed[at], received[at], unit)) continue;
      violations.add("{} receives {:.10g}, but the confidence needs {:.10g}", model.customers[at].id, received[at],
                     needed[at]);
    }
  } else if (most < (1 - model.epsilon) * (1 - kProductTolerance)) {
    violations.add("nobody runs short with probability {}, but {} is required", most, 1 - model.epsilon);
  }
  return most;
}

}  // namespace

double reliability_of(const Model& model, std::span<const double> delivered) {
  if (!model.joint) {
    double product = 1;
    for (std::size_t at = 0; at < delivered.size(); ++at) product *= coverage(model.customers[at], delivered[at]);
    return product;
  }
  std::vector<bool> is_met(model.customers.front().samples.size(), true);
  for (std::size_t at = 0; at < delivered.size(); ++at) {
    for (std::size_t day = 0; day < is_met.size(); ++day) {
      if (model.customers[at].samples[day] > delivered[at]) is_met[day] = false;
    }
  }
  return static_cast<double>(std::count(is_met.begin(), is_met.end(), true)) / count_of(is_met);
}

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  const double unit = scaling_of(model).amount_unit();
  const auto [received, cost] = audit_shipments(model, plan, unit, violations);
  const double reliability = audit_reliability(model, received, unit, violations);
  return fmt::format("costs {:.10g} with a reliability of {:.4g}% on the samples", cost, 100 * reliability);
}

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

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&]() -> std::string {
    if (!result.has_solution()) return judge_search(result, options);
    const UnitScaling units = scaling_of(model);
    const double unit = units.amount_unit();
    Violations fail_fast;
    const auto [received, cost] = audit_shipments(model, result, unit, fail_fast);
    audit_deliveries(model, result, received, unit);
    require_objective(result, cost, units.objective_unit());
    if (options.is_on("relax")) return "the shipments fit the capacities; those of a relaxation need not be reliable";
    const double most = audit_reliability(model, received, unit, fail_fast);
    const double least =
        std::max(reliability_near(model, received, unit, -1), model.confidence ? 0 : 1 - model.epsilon);
    if (exceeds(result.reliability, most) || exceeds(least, result.reliability)) {
      throw Fault("the reliability is {}, not {}", most, result.reliability);
    }
    return "the shipments are feasible and reliable enough; " + judge_search(result, options, units.objective_unit());
  });
}

}  // namespace weir::reliable_transport
