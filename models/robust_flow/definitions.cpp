#include "models/robust_flow/definitions.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace weir::robust_flow {

std::vector<double> probabilities_of(const Model& model) {
  std::vector<double> shares = model.probabilities;
  shares.resize(model.scenarios.size(), 1);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

double tail_mean(const Model& model, std::span<const double> values, double level) {
  std::vector<std::pair<double, double>> outcomes;
  for (const double probability : probabilities_of(model)) outcomes.emplace_back(values[outcomes.size()], probability);
  std::ranges::sort(outcomes, std::greater());
  double left = 1 - level;
  double sum = 0;
  for (const auto& [value, probability] : outcomes) {
    const double taken = std::min(left, probability);
    sum += taken * value;
    left -= taken;
  }
  return sum / (1 - level);
}

double combined(const Model& model, std::span<const double> scores) {
  if (!has_probabilities(model.criterion)) return std::ranges::max(scores);
  return tail_mean(model, scores, model.criterion == Criterion::kCvar ? model.cvar_level : 0);
}

Model balanced(Model model) {
  if (model.up_to.empty()) return model;
  const Node spare = model.nodes.push_back({"(spare)"});
  model.supplies.push_back(-std::accumulate(model.supplies.begin(), model.supplies.end(), 0.0));
  for (const Node node : std::exchange(model.up_to, {})) {
    const double supply = model.supplies[node];
    model.arcs.push_back({.from = supply > 0 ? node : spare,
                          .to = supply > 0 ? spare : node,
                          .capacity = std::abs(supply),
                          .rerouting_cost = 0});
  }
  return model;
}

}  // namespace weir::robust_flow
