#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/path_flow/path_flow.hpp"

namespace weir::path_flow {

struct PoolPath {
  Route route;
  double amount = 0;   ///< in the present flow
  double planned = 0;  ///< in the best plan
  std::int32_t idle_rounds = 0;
  bool is_shortfall = false;
};

/// Whether a load exceeds a capacity by more than the tolerance, which is relative to a capacity above 1.
inline constexpr double kOverloadTolerance = 1e-9;
inline bool overloads(double load, double capacity, double tolerance = kOverloadTolerance) {
  return load > capacity + tolerance * std::max(1.0, capacity);
}

/// What a round of pricing has found.
struct Pricing {
  double bound = -kInfinity;  ///< the Lagrangian bound of its prices
  double gain = 0;            ///< by how much that would be higher if there were no paths but those known before
  double ignored_gain = 0;    ///< the part of it that is due to paths that were not taken
};

/// What the methods share: the known paths, a flow on them that meets the demands but may overload the capacities, and
/// the best plan and the best bound so far.
class PathPool {
 public:
  /// Sends what the start leaves of each demand along its cheapest path.
  PathPool(Task task, PathOracle& oracle, Budget& budget);

  const Task& task() const { return task_; }
  IndexRange<Commodity> commodities() const { return paths_.indices(); }
  IndexRange<Capacity> capacities() const { return loads_.indices(); }
  const Requirement& limit(Capacity capacity) const { return oracle_.limit(capacity); }
  double demand(Commodity commodity) const { return task_.demands[commodity].amount; }
  bool allows_shortfalls() const {
    return std::ranges::any_of(task_.demands, [](const Demand& wanted) { return wanted.shortfall.has_value(); });
  }
  /// The shortfall, if any, comes first. Positions last until `drop_idle_paths`.
  const std::vector<PoolPath>& paths(Commodity commodity) const { return paths_[commodity]; }
  double load(Capacity capacity) const { return loads_[capacity]; }
  void set_amount(Commodity commodity, std::int32_t position, double amount);
  /// Adds to this path what the commodity's amounts leave of its demand.
  void send_rest(Commodity commodity, std::int32_t position);
  /// Of all paths in turn.
  std::vector<double> amounts() const;
  void set_amounts(const std::vector<double>& amounts);

  /// Appends the paths that would save their commodity more than `min_gain`, and keeps the bound if it is the best.
  /// Prices that do not count the costs may prove that there is no plan.
  Pricing price(Prices prices, bool counts_costs, double min_gain);
  /// Ends the run if these prices prove that there is no plan. It asks the oracle only if the known paths agree.
  void try_farkas(Prices prices);
  /// Removes the paths that have had no flow in more than so many calls.
  void drop_idle_paths(std::int32_t max_idle_rounds);

  /// Keeps the present flow as the plan, if it is the best one that fits the capacities. Returns whether it fits.
  bool offer_plan(double tolerance = kOverloadTolerance);
  /// The verdicts of the simplex master, which hold within its tolerances.
  void accept_optimum() { is_optimal_ = true; }
  void accept_farkas(Prices prices);
  double bound() const { return bound_; }
  double plan_cost() const { return plan_cost_; }
  const Prices& best_prices() const { return best_prices_; }
  /// The difference between plan and bound that counts as closed.
  double allowed_gap() const;
  /// Whether the run has its answer, or has met a limit.
  bool is_over() const;

  /// Of the last pricing.
  std::int64_t pricing_work() const { return pricing_work_; }
  std::int64_t entry_count() const { return entries_; }
  /// Keeps the statistics of a turn of the simplex master.
  void count_master(const Statistics& master);
  /// Logs a line about once a second.
  void log_progress(std::string_view method) const;
  Solution finish() &&;

 private:
  void add(Commodity commodity, PoolPath path);
  void complete_start();
  void keep_if_best(Prices prices, double bound, bool counts_costs, double worth);
  void make_valid(Prices& prices, bool counts_costs) const;
  double capacity_term(const Prices& prices, bool counts_costs) const;
  double shortest_known(Commodity commodity, const Prices& prices, bool counts_costs) const;
  /// Of the present flow, with the penalties of soft capacities.
  double cost() const;
  bool is_closed() const;

  Task task_;
  PathOracle& oracle_;
  Budget& budget_;
  Array<Commodity, std::vector<PoolPath>> paths_;
  Array<Commodity, double> free_flow_lengths_;  ///< the shortest lengths without prices
  Array<Capacity, double> loads_;
  double plan_cost_ = kInfinity;
  double bound_ = -kInfinity;
  Prices best_prices_;
  bool is_optimal_ = false;
  bool is_infeasible_ = false;
  std::vector<Commodity> stranded_;
  std::int64_t entries_ = 0;
  std::int64_t path_count_ = 0;
  std::int64_t pricings_ = 0;
  Statistics master_counts_;
  std::int64_t pricing_work_ = 0;
};

inline double length_of(const Route& route, const Prices& prices, bool counts_costs) {
  double length = counts_costs ? route.cost : 0;
  for (const Capacity capacity : route.capacities) length += prices[capacity];
  return length;
}

}  // namespace weir::path_flow
