#include "engine/path_flow/path_pool.hpp"

#include <algorithm>
#include <utility>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"

namespace weir::path_flow {
namespace {

constexpr double kLengthNoise = 1e-12;  // relative; a path that is shorter by less may be a known one
constexpr double kAmountNoise = 1e-13;  // relative to the demand
constexpr double kFarkasMargin = 1e-9;  // relative to the worth of the capacities
constexpr std::int64_t kWorkPerPath = 8;

std::int32_t cheapest_of(const std::vector<PoolPath>& paths) {
  const auto cheapest = std::ranges::min_element(paths, {}, [](const PoolPath& path) { return path.route.cost; });
  return static_cast<std::int32_t>(cheapest - paths.begin());
}

}  // namespace

PathPool::PathPool(Task task, PathOracle& oracle, Budget& budget)
    : task_(std::move(task)),
      oracle_(oracle),
      budget_(budget),
      paths_(task_.demands.size()),
      loads_(oracle.capacity_count(), 0.0) {
  for (const Commodity commodity : commodities()) {
    const Demand& wanted = task_.demands[commodity];
    if (wanted.shortfall && wanted.amount > 0) add(commodity, {.route = *wanted.shortfall, .is_shortfall = true});
  }
  for (RouteFlow& flow : std::exchange(task_.start, {})) {
    add(flow.commodity, {std::move(flow.route)});
    set_amount(flow.commodity, count_of(paths_[flow.commodity]) - 1, flow.amount);
  }
  price({}, true, 0);
  if (free_flow_lengths_.size() == paths_.size() && !is_infeasible_) complete_start();
}

void PathPool::add(Commodity commodity, PoolPath path) {
  entries_ += std::ssize(path.route.capacities);
  ++path_count_;
  paths_[commodity].push_back(std::move(path));
}

void PathPool::send_rest(Commodity commodity, std::int32_t position) {
  double rest = demand(commodity);
  for (const PoolPath& path : paths_[commodity]) rest -= path.amount;
  if (rest > kAmountNoise * demand(commodity))
    set_amount(commodity, position, paths_[commodity][position].amount + rest);
}

std::vector<double> PathPool::amounts() const {
  std::vector<double> amounts;
  for (const std::vector<PoolPath>& paths : paths_) {
    for (const PoolPath& path : paths) amounts.push_back(path.amount);
  }
  return amounts;
}

void PathPool::set_amounts(const std::vector<double>& amounts) {
  auto amount = amounts.begin();
  for (const Commodity commodity : commodities()) {
    for (std::int32_t position = 0; position < count_of(paths_[commodity]); ++position)
      set_amount(commodity, position, *amount++);
  }
}

void PathPool::complete_start() {
  // The first plan delivers nothing that is optional, and the second takes the cheapest way for everything.
  for (const Commodity commodity : commodities()) {
    const std::vector<PoolPath>& paths = paths_[commodity];
    if (paths.empty()) continue;
    send_rest(commodity, paths.front().is_shortfall ? 0 : cheapest_of(paths));
  }
  offer_plan();
  if (!allows_shortfalls()) return;
  for (const Commodity commodity : commodities()) {
    const std::vector<PoolPath>& paths = paths_[commodity];
    if (paths.empty() || !paths.front().is_shortfall) continue;
    set_amount(commodity, 0, 0);
    send_rest(commodity, cheapest_of(paths));
  }
  offer_plan();
}

void PathPool::set_amount(Commodity commodity, std::int32_t position, double amount) {
  PoolPath& path = paths_[commodity][position];
  const double more = amount - std::exchange(path.amount, amount);
  if (more == 0) return;
  for (const Capacity capacity : path.route.capacities) loads_[capacity] += more;
  budget_.charge(std::ssize(path.route.capacities));
}

// Pricing.

/// Overload at the last slope is unlimited, so no price may be higher. Without the costs that slope is 0.
void PathPool::make_valid(Prices& prices, bool counts_costs) const {
  prices.resize(loads_.size(), 0.0);
  for (const Capacity capacity : prices.indices()) {
    double& price = prices[capacity];
    price = std::max(0.0, price);
    if (price > 0 && limit(capacity).is_soft())
      price = counts_costs ? std::min(price, limit(capacity).pieces.back().slope) : 0;
  }
}

/// The most that any loads pay at these prices, less their penalties.
double PathPool::capacity_term(const Prices& prices, bool counts_costs) const {
  double worth = 0;
  for (const Capacity capacity : prices.indices()) {
    const double price = prices[capacity];
    if (price == 0) continue;
    worth += price * limit(capacity).value;
    for (const Piece& piece : limit(capacity).pieces) {
      if (counts_costs && price > piece.slope) worth += piece.width * (price - piece.slope);
    }
  }
  return worth;
}

double PathPool::shortest_known(Commodity commodity, const Prices& prices, bool counts_costs) const {
  double least = demand(commodity) > 0 ? kInfinity : 0;
  for (const PoolPath& path : paths_[commodity]) least = std::min(least, length_of(path.route, prices, counts_costs));
  return least;
}

Pricing PathPool::price(Prices prices, bool counts_costs, double min_gain) {
  const ScopedTimer timer(budget_, "pricing");
  const std::int64_t work_before = budget_.work();
  const bool is_first = pricings_++ == 0;
  make_valid(prices, counts_costs);
  const auto is_open = [&](Commodity commodity, double length) {
    return task_.demands[commodity].is_priced &&
           length > (counts_costs && !is_first ? free_flow_lengths_[commodity] : 0);
  };
  Array<Commodity, double> lengths(paths_.size());
  Array<Commodity, PathReply> replies(paths_.size());
  for (const Commodity commodity : commodities()) {
    lengths[commodity] = shortest_known(commodity, prices, counts_costs);
    if (!is_open(commodity, lengths[commodity])) continue;
    replies[commodity].length = lengths[commodity];
    if (min_gain < kInfinity)
      replies[commodity].wanted = lengths[commodity] * (1 - kLengthNoise) - min_gain / demand(commodity);
  }
  budget_.charge(entries_ + kWorkPerPath * path_count_ + prices.size());
  const bool is_complete = oracle_.price({prices, counts_costs}, replies, budget_);
  loads_.resize(oracle_.capacity_count(), 0.0);
  if (!is_complete) return {};

  Pricing pricing;
  double paid = 0;
  for (const Commodity commodity : commodities()) {
    PathReply& reply = replies[commodity];
    double& length = lengths[commodity];
    const bool was_asked = is_open(commodity, length);
    const double gain = was_asked && reply.length < length ? demand(commodity) * (length - reply.length) : 0;
    pricing.gain += gain;
    if (reply.routes.empty()) pricing.ignored_gain += gain;
    if (was_asked) length = reply.length;
    if (is_first && length == kInfinity) stranded_.push_back(commodity);
    paid += demand(commodity) * length;
    for (Route& route : reply.routes) add(commodity, {std::move(route)});
  }
  if (is_first) free_flow_lengths_ = std::move(lengths);
  const double worth = capacity_term(prices, counts_costs);
  pricing.bound = paid - worth;
  if (is_infeasible_) return pricing;
  keep_if_best(std::move(prices), pricing.bound, counts_costs, worth);
  pricing_work_ = budget_.work() - work_before;
  budget_.fits(entries_ * std::int64_t{sizeof(Capacity)} + path_count_ * std::int64_t{sizeof(PoolPath)});
  return pricing;
}

/// Without the costs, a positive bound proves that there is no plan. `worth` is the prices' `capacity_term`.
void PathPool::keep_if_best(Prices prices, double bound, bool counts_costs, double worth) {
  is_infeasible_ = !stranded_.empty() || (!counts_costs && bound > kFarkasMargin * worth);
  if (is_infeasible_ || (counts_costs && bound > bound_)) {
    bound_ = bound;
    best_prices_ = std::move(prices);
  }
}

void PathPool::try_farkas(Prices prices) {
  make_valid(prices, false);
  double paid = 0;
  for (const Commodity commodity : commodities()) paid += demand(commodity) * shortest_known(commodity, prices, false);
  budget_.charge(entries_);
  if (paid > capacity_term(prices, false) * (1 + kFarkasMargin)) price(std::move(prices), false, kInfinity);
}

void PathPool::accept_farkas(Prices prices) {
  if (is_infeasible_) return;
  make_valid(prices, false);
  best_prices_ = std::move(prices);
  is_infeasible_ = true;
}

void PathPool::drop_idle_paths(std::int32_t max_idle_rounds) {
  for (const Commodity commodity : commodities()) {
    if (!task_.demands[commodity].is_priced) continue;
    std::vector<PoolPath>& paths = paths_[commodity];
    for (PoolPath& path : paths) path.idle_rounds = path.amount > 0 ? 0 : path.idle_rounds + 1;
    std::erase_if(paths, [&](const PoolPath& path) {
      if (path.idle_rounds <= max_idle_rounds || path.planned > 0 || path.is_shortfall) return false;
      entries_ -= std::ssize(path.route.capacities);
      --path_count_;
      return true;
    });
  }
  budget_.charge(kWorkPerPath * path_count_);
}

// Plans.

double PathPool::cost() const {
  double total = 0;
  for (const std::vector<PoolPath>& paths : paths_) {
    for (const PoolPath& path : paths) total += path.amount * path.route.cost;
  }
  for (const Capacity capacity : capacities()) {
    if (loads_[capacity] > 0) total += limit(capacity).penalty(loads_[capacity] - limit(capacity).value);
  }
  return total;
}

bool PathPool::offer_plan(double tolerance) {
  // The loads have drifted.
  std::ranges::fill(loads_, 0.0);
  for (const std::vector<PoolPath>& paths : paths_) {
    for (const PoolPath& path : paths) {
      if (path.amount == 0) continue;
      for (const Capacity capacity : path.route.capacities) loads_[capacity] += path.amount;
    }
  }
  budget_.charge(entries_ + loads_.size());
  for (const Capacity capacity : capacities()) {
    if (loads_[capacity] > 0 && overloads(loads_[capacity], limit(capacity).value, tolerance) &&
        !limit(capacity).is_soft())
      return false;
  }
  if (const double total = cost(); total < plan_cost_) {
    plan_cost_ = total;
    for (std::vector<PoolPath>& paths : paths_) {
      for (PoolPath& path : paths) path.planned = path.amount;
    }
  }
  return true;
}

double PathPool::allowed_gap() const {
  return std::max(task_.absolute_gap, std::max(task_.gap, kLengthNoise * 100) * std::max(0.0, bound_));
}

bool PathPool::is_closed() const { return is_optimal_ || plan_cost_ - bound_ <= allowed_gap(); }

bool PathPool::is_over() const { return is_infeasible_ || is_closed() || bound_ >= task_.cutoff || budget_.spent(); }

void PathPool::log_progress(std::string_view method) const {
  const bool due = budget_.progress_due();
  if (!due && !budget_.logs(LogLevel::kDetail)) return;
  const std::string plan = plan_cost_ < kInfinity ? fmt::format("{:.9g}", task_.objective_unit * plan_cost_) : "none";
  const auto priced = std::ranges::count_if(best_prices_, [](double price) { return price > 0; });
  budget_.log(due ? LogLevel::kProgress : LogLevel::kDetail,
              fmt::format("round {} ({}): best {}, bound {:.9g}, {} paths, {} tight capacities, {:.1f} s", pricings_,
                          method, plan, task_.objective_unit * bound_, path_count_, priced, budget_.seconds()));
}

void PathPool::count_master(const Statistics& master) {
  for (const char* name : {"rounds", "removed_columns"}) master_counts_.add(name, master[name]);
  master_counts_.set("rows", master["rows"]);
}

Solution PathPool::finish() && {
  Solution solution{.prices = std::move(best_prices_), .stranded = std::move(stranded_)};
  solution.prices.resize(loads_.size(), 0.0);
  for (const char* name : {"rounds", "removed_columns", "rows"}) solution.statistics.set(name, master_counts_[name]);
  solution.statistics.set("pricings", pricings_);
  solution.statistics.set("columns", path_count_);
  if (is_infeasible_) {
    solution.status = Status::kInfeasible;
    return solution;
  }
  if (bound_ > -kInfinity) solution.bound = std::min(bound_, plan_cost_);
  if (!is_closed()) solution.stop_reason = bound_ >= task_.cutoff ? StopReason::kCutoff : budget_.stop_reason();
  if (!is_closed() && solution.stop_reason == StopReason::kNone) solution.stop_reason = StopReason::kNumerics;
  if (plan_cost_ == kInfinity) return solution;
  solution.status = is_closed() ? Status::kOptimal : Status::kFeasible;
  solution.objective = plan_cost_;
  for (const Commodity commodity : commodities()) {
    for (PoolPath& path : std::exchange(paths_[commodity], {})) {
      if (path.planned > 0 && !path.is_shortfall)
        solution.flows.push_back({commodity, path.planned, std::move(path.route)});
    }
  }
  return solution;
}

}  // namespace weir::path_flow
