#include "models/multicommodity_flow/design/design_branching.hpp"

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"
#include "models/multicommodity_flow/divergence.hpp"

namespace weir::multicommodity_flow {

void UnitBranching::record(Arc arc, bool is_up, double distance, double gain) {
  const double rate = std::max(0.0, gain) / distance;
  pseudocosts_[arc][is_up].add(rate);
  overall_[is_up].add(rate);
}

double UnitBranching::score(Arc arc, double units) const {
  constexpr double kLeastShare = 1e-3;  // of the mean gain, so that the other side still counts if one gains nothing
  const double fraction = units - std::floor(units);
  const double least = kLeastShare * (overall_[0].value + overall_[1].value);
  return (fraction * pseudocosts_[arc][0].value_or(overall_[0]) + least) *
         ((1 - fraction) * pseudocosts_[arc][1].value_or(overall_[1]) + least);
}

std::optional<Arc> UnitBranching::choose(DesignMaster& master, const Array<Arc, UnitRange>& ranges,
                                         const Array<Arc, double>& units, double tolerance, double objective,
                                         double cutoff, Budget& budget) {
  constexpr std::size_t kMaxProbed = 8;
  const ScopedTimer timer(budget, "branching");
  std::vector<std::pair<double, Arc>> candidates;
  for (const Arc arc : units.indices()) {
    const double value = units[arc];
    if (std::abs(value - std::round(value)) <= tolerance || value < ranges[arc].lower || value > ranges[arc].upper)
      continue;
    candidates.emplace_back(score(arc, value), arc);
  }
  if (candidates.empty()) return std::nullopt;
  std::ranges::sort(candidates, std::greater());
  const MasterBasis start = master.basis();
  std::size_t probed = 0;
  for (auto& [merit, arc] : candidates) {
    if (std::min(pseudocosts_[arc][0].count, pseudocosts_[arc][1].count) >= reliability_) continue;
    if (candidates.size() == 1 || probed++ == kMaxProbed || budget.spent()) break;
    const auto below = static_cast<std::int32_t>(units[arc]);
    const auto gain = [&](UnitRange range) {
      return std::min(master.probe(arc, range, start, budget), cutoff) - objective;
    };
    record(arc, false, units[arc] - below, gain({ranges[arc].lower, below}));
    record(arc, true, below + 1 - units[arc], gain({below + 1, ranges[arc].upper}));
    merit = score(arc, units[arc]);
  }
  return std::ranges::max(candidates).second;
}

std::optional<std::array<std::vector<BannedArc>, 2>> divergence_branching(const DesignProblem& problem,
                                                                          std::span<const Path> paths) {
  std::vector<const Path*> ranked;
  for (const Path& path : paths) {
    if (problem.model.commodities[path.commodity].single_path) ranked.push_back(&path);
  }
  std::ranges::stable_sort(ranked, {}, [](const Path* path) { return std::pair(path->commodity, -path->amount); });
  const Path* main = nullptr;
  const Path* rival = nullptr;
  const auto weight = [&](const Path* path) {
    return path->amount * problem.model.commodities[path->commodity].demand;
  };
  for (std::size_t at = 1; at < ranked.size(); ++at) {
    if (ranked[at - 1]->commodity != ranked[at]->commodity || ranked[at - 1]->arcs == ranked[at]->arcs) continue;
    if (rival == nullptr || weight(ranked[at]) > weight(rival))
      std::tie(main, rival) = std::pair(ranked[at - 1], ranked[at]);
  }
  if (rival == nullptr) return std::nullopt;
  const auto [main_arc, rival_arc] = std::ranges::mismatch(main->arcs, rival->arcs);
  const auto halves = divergence_bans(problem.graph, *main_arc, *rival_arc, [](Arc /*arc*/) { return true; });
  std::array<std::vector<BannedArc>, 2> bans;
  for (const std::size_t child : {0, 1}) {
    for (const Arc arc : halves[child]) bans[child].emplace_back(main->commodity, arc);
  }
  return bans;
}

}  // namespace weir::multicommodity_flow
