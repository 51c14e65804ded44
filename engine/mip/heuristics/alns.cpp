// Adaptive large neighbourhood search (Hendel, 2022). Each call searches one neighbourhood of the incumbent as a
// sub-MIP. A bandit picks the neighbourhood with the best upper confidence bound on its success per unit of work. Each
// neighbourhood grows when its sub-MIP is solved, and shrinks when that meets its limits.

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/freeing_order.hpp"

namespace weir {
namespace {

constexpr double kFirstFreeShare = 0.2;
constexpr double kMaxFreeShare = 0.9;
constexpr double kMinSizeStep = 0.15;
constexpr double kExploration = 0.25;
constexpr double kMinCallWork = 0.2;  // of the limit; a neighbourhood that is empty at any size is not worth many calls
constexpr double kRewardMemory = 0.98;
constexpr double kWorkGrowth = 1.03;  // of the sub-MIPs' limit, with each failure
constexpr double kMaxWorkFactor = 30;

enum class Restriction : std::uint8_t {
  kFix,  ///< the columns that are not freed keep their values
  /// Only those of them do that are off their lower bounds. In an assignment, that frees every place for an item.
  kFixSupport,
  kLocalBranching,  ///< a row limits the distance from the incumbent (Fischetti and Lodi, 2003)
  kProximity,       ///< the distance is the objective (Fischetti and Monaci, 2014)
};

struct Neighbourhood {
  Restriction restriction;
  FreeingOrder order = FreeingOrder::kRandom;
  double free_share = kFirstFreeShare;
  double calls = 0;
  // Recent sums. Work is counted in units of the sub-MIPs' limit.
  double reward = 0;
  double work = 0;
};

class Alns final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void search(NodeView& node, HeuristicTools& tools) override {
    effort_.earn(node, tools);
    if (!has_incumbent(node) || tools.nesting() > 0) return;
    const auto base =
        parameters_.alns_work + std::int64_t{parameters_.alns_work_per_entry} * node.problem().rows.entry_count();
    const bool before_lp = tools.timing() == HeuristicTiming::kBeforeLp;
    const std::int64_t last_start = node.work() + work_before_lp(node, tools, parameters_) - base;
    const auto is_due = [&] {
      return before_lp ? node.work() < last_start : effort_.is_due() && is_warmed_up(node, tools, parameters_);
    };
    while (is_due() && !node.spent() && node.global_bound() <= context_of(node).gap_cutoff()) {
      const double limit = work_factor_ * static_cast<double>(base);
      Neighbourhood& chosen = choose();
      const std::int64_t start = node.work();
      const double reward = effort_.run(node, [&] { attempt(chosen, context_of(node), tools, std::llround(limit)); });
      for (Neighbourhood& each : neighbourhoods_) {
        each.reward *= kRewardMemory;
        each.work *= kRewardMemory;
      }
      chosen.reward += reward;
      chosen.work += std::max(kMinCallWork, static_cast<double>(node.work() - start) / limit);
      if (reward == 0) work_factor_ = std::min(kMaxWorkFactor, work_factor_ * kWorkGrowth);
    }
  }

 private:
  Neighbourhood& choose() {
    constexpr double kPriorWork = 0.2;
    double all_work = 0;
    for (const Neighbourhood& each : neighbourhoods_) all_work += each.work;
    return *std::ranges::max_element(neighbourhoods_, {}, [&](const Neighbourhood& each) {
      const double work = each.work + kPriorWork;
      return each.reward / work + kExploration * std::sqrt(std::log(2 + all_work) / work);
    });
  }

  void attempt(Neighbourhood& neighbourhood, NodeContext& node, HeuristicTools& tools, std::int64_t work) {
    lower_.assign(node.global_lower().begin(), node.global_lower().end());
    upper_.assign(node.global_upper().begin(), node.global_upper().end());
    const std::vector<Col> columns = columns_to_free(neighbourhood.order, node, random_);
    const SubMip sub_mip{lower_, upper_, parameters_.lns_nodes, work};
    SubMipResult result;
    if (neighbourhood.restriction == Restriction::kFix || neighbourhood.restriction == Restriction::kFixSupport) {
      fix(columns, neighbourhood, node.incumbent());
      result = tools.solve(sub_mip);
    } else {
      result = search_by_distance(columns, neighbourhood, sub_mip, node, tools);
    }
    // The steps get finer as the calls go on, but the size must still follow a search that changes.
    const double step = 1 + std::max(kMinSizeStep, 1 / std::sqrt(++neighbourhood.calls + 1));
    double& share = neighbourhood.free_share;
    if (result.exhausted) {
      share = std::min({kMaxFreeShare, share * step, 1 - (1 - share) / step});
    } else if (!result.improved) {
      share = std::max(share / step, 1 - (1 - share) * step);
    }
  }

  /// After a restart or a fixing by reduced costs, the incumbent may lie outside the bounds. Such columns stay free.
  void fix(std::vector<Col> columns, const Neighbourhood& neighbourhood, std::span<const double> incumbent) {
    if (neighbourhood.restriction == Restriction::kFixSupport) {
      std::erase_if(columns, [&](Col column) { return incumbent[to_int(column)] < lower_[to_int(column)] + 0.5; });
    }
    const auto freed = static_cast<std::size_t>(std::ceil(neighbourhood.free_share * count_of(columns)));
    for (const Col column : std::span(columns).subspan(freed)) {
      const std::int32_t j = to_int(column);
      const double value = std::rint(incumbent[j]);
      if (value >= lower_[j] && value <= upper_[j]) lower_[j] = upper_[j] = value;
    }
  }

  /// The distance counts the columns that the incumbent has at a bound, in which it is linear.
  SubMipResult search_by_distance(std::span<const Col> columns, const Neighbourhood& neighbourhood, SubMip sub_mip,
                                  NodeContext& node, HeuristicTools& tools) const {
    Inequality distance;
    double support = 0;
    for (const Col column : columns) {
      const std::int32_t j = to_int(column);
      const double value = std::rint(node.incumbent()[j]);
      if (value > lower_[j] && value < upper_[j]) continue;
      distance.push(j, value <= lower_[j] ? 1 : -1);
      distance.rhs += value <= lower_[j] ? lower_[j] : -upper_[j];
      support += value <= lower_[j] ? 0 : 1;
    }
    if (neighbourhood.restriction == Restriction::kLocalBranching) {
      distance.rhs += 2 + std::floor(neighbourhood.free_share * std::min(support, distance.size() - support));
      const RowView row = distance.view();
      sub_mip.rows = {&row, 1};
      return tools.solve(sub_mip);
    }
    std::vector<double> cost(lower_.size());
    for (std::int32_t k = 0; k < distance.size(); ++k) cost[distance.columns[k]] = distance.coefficients[k];
    sub_mip.cost = cost;
    const SubMipResult result = tools.solve(sub_mip);
    if (result.improved)
      complete_by_sub_mip(node, tools, std::vector(node.incumbent().begin(), node.incumbent().end()));
    return result;
  }

  EffortBudget effort_{emphasis_ * parameters_.alns_share,
                       {.failures_per_success = 25, .least = 0.3, .most = 12, .full_share_work = full_share_work()}};
  std::array<Neighbourhood, 12> neighbourhoods_{{{Restriction::kFix, FreeingOrder::kRelaxation},
                                                 {Restriction::kFix, FreeingOrder::kShortRows},
                                                 {Restriction::kFixSupport, FreeingOrder::kRandom},
                                                 {Restriction::kFix, FreeingOrder::kBreadthFirst},
                                                 {Restriction::kFix, FreeingOrder::kCrossover},
                                                 {Restriction::kFix, FreeingOrder::kInterval},
                                                 {Restriction::kFixSupport, FreeingOrder::kBreadthFirst},
                                                 {Restriction::kFix, FreeingOrder::kRandomRows},
                                                 {Restriction::kFixSupport, FreeingOrder::kRelaxation},
                                                 {Restriction::kFix, FreeingOrder::kRandom},
                                                 {Restriction::kLocalBranching},
                                                 {Restriction::kProximity}}};
  double work_factor_ = 1;
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace

std::shared_ptr<Heuristic> make_alns_heuristic(const HeuristicSetup& setup) { return std::make_shared<Alns>(setup); }

}  // namespace weir
