#include "models/reliable_transport/planner.hpp"

#include <utility>

namespace weir::reliable_transport {
namespace {

constexpr Node kHub{0};

MinCostFlowProblem<double> circulation_of(const Model& model) {
  const std::int32_t suppliers = count_of(model.suppliers);
  const std::int32_t customers = count_of(model.customers);
  MinCostFlowProblem<double> problem{.supplies = Array<Node, double>(1 + suppliers + customers, 0)};
  for (const Route& route : model.routes) {
    problem.arcs.push_back({Node{1 + route.from}, Node{1 + suppliers + route.to}, 0, route.capacity, route.cost});
  }
  for (std::int32_t at = 0; at < suppliers; ++at)
    problem.arcs.push_back({kHub, Node{1 + at}, 0, model.suppliers[at].capacity});
  for (std::int32_t at = 0; at < customers; ++at) problem.arcs.push_back({Node{1 + suppliers + at}, kHub});
  return problem;
}

double probability_of(std::span<const Level> choice) {
  double product = 1;
  for (const Level& level : choice) product *= level.probability;
  return product;
}

}  // namespace

Shipping::Shipping(const Model& model)
    : solver_(circulation_of(model)),
      route_count_(count_of(model.routes)),
      first_delivery_(route_count_ + count_of(model.suppliers)) {}

bool Shipping::solve(Budget& budget) {
  result_ = solver_.solve(budget.remaining());
  if (result_.stop_reason != StopReason::kNone) budget.stop(result_.stop_reason);
  budget.absorb(result_);
  return result_.status == Status::kOptimal;
}

std::vector<double> Shipping::shipments() const {
  return {result_.flows.begin(), result_.flows.begin() + route_count_};
}

double Shipping::marginal_cost(std::size_t customer) const {
  return result_.potentials[solver_.problem().arcs[delivery(customer)].tail] - result_.potentials[kHub];
}

double cost_of(const Model& model, std::span<const double> shipments) {
  double cost = 0;
  for (std::size_t route = 0; route < shipments.size(); ++route) cost += model.routes[route].cost * shipments[route];
  return cost;
}

bool Planner::is_reliable(std::span<const Level> choice) const {
  return probability_of(choice) >= required_probability(model_.epsilon);
}

bool Planner::offer(std::span<const Level> choice, Budget& budget) {
  if (!is_reliable(choice)) return false;
  for (std::size_t at = 0; at < choice.size(); ++at) {
    shipping_.solver().set_bounds(shipping_.delivery(at), choice[at].amount, choice[at].amount);
  }
  if (!shipping_.solve(budget)) return false;
  std::vector<double> shipments = shipping_.shipments();
  const double cost = cost_of(model_, shipments);
  if (cost >= cost_) return false;
  cost_ = cost;
  shipments_ = std::move(shipments);
  choice_.assign(choice.begin(), choice.end());
  return true;
}

void Planner::adopt(const Planner& other) {
  if (other.cost_ >= cost_) return;
  cost_ = other.cost_;
  shipments_ = other.shipments_;
  choice_ = other.choice_;
}

Result Planner::result(Outcome outcome) const {
  Result result{std::move(outcome), shipments_};
  for (const Level& level : choice_) result.delivered.push_back(level.amount);
  if (!choice_.empty()) result.reliability = probability_of(choice_);
  return result;
}

}  // namespace weir::reliable_transport
