// The master holds neither the *key path* of a commodity, which takes whatever its other paths leave, nor a row for a
// commodity that has no other (Barnhart, Hane, Johnson and Sigismondi, 1995). A column is the difference between a path
// and the key path. A capacity gets a row only once it is overloaded.

#include "engine/path_flow/simplex_master.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <weir/column_generation.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"

namespace weir::path_flow {
namespace {

constexpr double kSimplexTolerance = 2e-7;  // as for `overloads`; the simplex method allows 1e-7

class SimplexMaster {
 public:
  SimplexMaster(PathPool& pool, const Options& options, Budget& budget)
      : pool_(pool),
        budget_(budget),
        master_(
            Options(options).set("gap", std::min(pool.task().gap, 1e-7)).set("absolute_gap", pool.task().absolute_gap)),
        keys_(pool.commodities().size(), -1),
        demand_rows_(pool.commodities().size(), kNo<Row>) {
    grow();
    double key_cost = 0;
    for (const Commodity commodity : pool.commodities()) {
      const std::vector<PoolPath>& paths = pool.paths(commodity);
      if (paths.empty()) continue;
      keys_[commodity] =
          static_cast<std::int32_t>(std::ranges::max_element(paths, {}, &PoolPath::amount) - paths.begin());
      key_cost += pool.demand(commodity) * key(commodity).cost;
      for (const Capacity capacity : key(commodity).capacities) key_loads_[capacity] += pool.demand(commodity);
    }
    master_.add_variable(key_cost, 1, 1);
    if (pool.task().cutoff < kInfinity) master_.set_cutoff(pool.task().cutoff);
  }

  void start_from(const Prices& prices) {
    std::vector<Capacity> priced;
    Array<Row, double> duals;
    for (const Capacity capacity : prices.indices()) {
      if (prices[capacity] <= 0) continue;
      priced.push_back(capacity);
      duals.push_back(-prices[capacity]);
    }
    add_rows(priced);
    for (const Commodity commodity : pool_.commodities()) {
      for (std::int32_t position = 0; position < count_of(pool_.paths(commodity)); ++position) {
        if (position == keys_[commodity] || pool_.paths(commodity)[position].amount == 0) continue;
        const Difference column = difference({commodity, position});
        remember(master_.add_column(column.cost, column.rows, column.values), {commodity, position});
      }
    }
    if (!priced.empty()) master_.set_start(std::move(duals));
  }

  bool solve(std::int64_t max_work) {
    Control control = counted_control(budget_);
    control.limits.work = std::min(control.limits.work, max_work);
    const ColumnGenerationResult result =
        master_.solve({.price = [&](PricingRequest& request) { return price(request); },
                       .add_broken_rows = [&](std::span<const ColumnValue> values) { add_overloaded_rows(values); }},
                      control);
    budget_.charge(static_cast<std::int64_t>(result.statistics["work"]) - pricing_work_);
    budget_.count_iterations(static_cast<std::int64_t>(result.statistics["iterations"]));
    pool_.count_master(result.statistics);
    budget_.poll();
    if (result.stop_reason == StopReason::kMemory) budget_.stop(result.stop_reason);
    const bool has_plan = result.has_solution() && offer_plan(result.values);
    if (was_interrupted_) return true;
    if (result.status == Status::kOptimal && has_plan) pool_.accept_optimum();
    if (result.status == Status::kInfeasible) pool_.accept_farkas(prices_of(result.duals));
    return pool_.is_over() || result.stop_reason == StopReason::kWork;
  }

 private:
  struct PathPlace {
    Commodity commodity = kNo<Commodity>;
    std::int32_t position = 0;
  };
  struct Difference {
    double cost = 0;
    std::vector<Row> rows;
    std::vector<double> values;
  };

  const Route& route(PathPlace path) const { return pool_.paths(path.commodity)[path.position].route; }
  const Route& key(Commodity commodity) const { return route({commodity, keys_[commodity]}); }
  bool is_path(Col column) const {
    return to_int(column) < paths_.size() && paths_[column].commodity != kNo<Commodity>;
  }

  void grow() {
    rows_.resize(pool_.capacities().size(), kNo<Row>);
    key_loads_.resize(rows_.size(), 0.0);
    signs_.resize(rows_.size(), 0);
  }

  void remember(Col column, PathPlace path) {
    paths_.resize(to_int(column));
    paths_.push_back(path);
  }

  /// Calls `visit(capacity, sign)` for the capacities of only the path, with 1, and of only its key path, with -1.
  void for_each_difference(PathPlace path, auto visit) {
    const std::array<const Route*, 2> both{&route(path), &key(path.commodity)};
    for (const Capacity capacity : both[0]->capacities) ++signs_[capacity];
    for (const Capacity capacity : both[1]->capacities) --signs_[capacity];
    for (const Route* either : both) {
      for (const Capacity capacity : either->capacities) {
        if (signs_[capacity] != 0) visit(capacity, std::exchange(signs_[capacity], 0));
      }
    }
  }

  Difference difference(PathPlace path) {
    Row& demand_row = demand_rows_[path.commodity];
    if (demand_row == kNo<Row>) demand_row = master_.add_row(-kInfinity, pool_.demand(path.commodity));
    Difference column{route(path).cost - key(path.commodity).cost, {demand_row}, {1}};
    for_each_difference(path, [&](Capacity capacity, double sign) {
      if (rows_[capacity] == kNo<Row>) return;
      column.rows.push_back(rows_[capacity]);
      column.values.push_back(sign);
    });
    return column;
  }

  /// `capacities` ascend.
  void add_rows(const std::vector<Capacity>& capacities) {
    if (capacities.empty()) return;
    std::vector<std::vector<Col>> columns(capacities.size());
    std::vector<std::vector<double>> values(capacities.size());
    for (const Col column : master_.columns()) {
      for_each_difference(paths_[column], [&](Capacity capacity, double sign) {
        const auto found = std::ranges::lower_bound(capacities, capacity);
        if (found == capacities.end() || *found != capacity) return;
        columns[found - capacities.begin()].push_back(column);
        values[found - capacities.begin()].push_back(sign);
      });
    }
    for (std::size_t at = 0; at < capacities.size(); ++at) {
      const Requirement& limit = pool_.limit(capacities[at]);
      const Row row = master_.add_row(-kInfinity, limit.value - key_loads_[capacities[at]], columns[at], values[at]);
      rows_[capacities[at]] = row;
      for (const Piece& piece : limit.pieces)
        master_.add_variable(piece.slope, 0, piece.width, {&row, 1}, std::array{-1.0});
    }
  }

  void add_overloaded_rows(std::span<const ColumnValue> values) {
    Array<Capacity, double> loads = key_loads_;
    for (const auto& [column, amount] : values) {
      if (!is_path(column)) continue;
      for_each_difference(paths_[column], [&](Capacity capacity, double sign) { loads[capacity] += sign * amount; });
    }
    std::vector<Capacity> overloaded;
    for (const Capacity capacity : loads.indices()) {
      if (loads[capacity] > 0 && rows_[capacity] == kNo<Row> && overloads(loads[capacity], pool_.limit(capacity).value))
        overloaded.push_back(capacity);
    }
    add_rows(overloaded);
  }

  Prices prices_of(const Array<Row, double>& duals) const {
    Prices prices;
    for (const Row row : rows_) prices.push_back(duals.indices().contains(row) ? std::max(0.0, -duals[row]) : 0);
    return prices;
  }

  /// Offers the commodity's paths that are shorter than those in use. Returns their term of the bound.
  double offer_paths(Commodity commodity, const Prices& prices, PricingRequest& request) {
    const bool counts_costs = request.cost_weight() != 0;
    const Row row = demand_rows_[commodity];
    const double dual = request.duals().indices().contains(row) ? request.duals()[row] : 0;
    const double level = length_of(key(commodity), prices, counts_costs) + dual;
    double least = 0;
    for (std::int32_t position = 0; position < count_of(pool_.paths(commodity)); ++position) {
      if (position == keys_[commodity]) continue;
      const double reduced_cost = length_of(route({commodity, position}), prices, counts_costs) - level;
      if (reduced_cost >= 0) continue;
      least = std::min(least, reduced_cost);
      const Difference column = difference({commodity, position});
      if (const auto number = request.offer(column.cost, column.rows, column.values))
        remember(*number, {commodity, position});
    }
    return least * pool_.demand(commodity);
  }

  double price(PricingRequest& request) {
    const std::int64_t work_before = budget_.work();
    Prices prices = prices_of(request.duals());
    was_interrupted_ = was_interrupted_ || pool_.price(prices, request.cost_weight() != 0, 0).bound == -kInfinity;
    pool_.log_progress("simplex");
    grow();
    prices.resize(rows_.size(), 0.0);
    budget_.charge(pool_.entry_count());
    pricing_work_ += budget_.work() - work_before;
    if (!request.spend(budget_.work() - work_before) || was_interrupted_) return -kInfinity;
    double bound = 0;
    for (const Commodity commodity : pool_.commodities()) {
      if (pool_.paths(commodity).size() > 1) bound += offer_paths(commodity, prices, request);
    }
    return bound;
  }

  bool offer_plan(std::span<const ColumnValue> values) {
    const std::vector<double> before = pool_.amounts();
    pool_.set_amounts(std::vector<double>(before.size(), 0.0));
    for (const auto& [column, amount] : values) {
      if (!is_path(column) || amount <= 0) continue;
      const auto [commodity, position] = paths_[column];
      pool_.set_amount(commodity, position, pool_.paths(commodity)[position].amount + amount);
    }
    for (const Commodity commodity : pool_.commodities()) {
      if (keys_[commodity] >= 0) pool_.send_rest(commodity, keys_[commodity]);
    }
    const bool fits = pool_.offer_plan(kSimplexTolerance);
    pool_.set_amounts(before);
    return fits;
  }

  PathPool& pool_;
  Budget& budget_;
  ColumnGeneration master_;
  Array<Commodity, std::int32_t> keys_;  ///< positions in the pool
  Array<Commodity, Row> demand_rows_;
  Array<Capacity, Row> rows_;
  Array<Capacity, double> key_loads_;
  Array<Capacity, std::int8_t> signs_;  ///< 0 between uses
  Array<Col, PathPlace> paths_;
  std::int64_t pricing_work_ = 0;  ///< charged both to the budget and to the master
  bool was_interrupted_ = false;
};

}  // namespace

bool run_simplex_master(PathPool& pool, const Prices& prices, std::int64_t max_work, const Options& options,
                        Budget& budget) {
  const ScopedTimer timer(budget, "simplex master");
  SimplexMaster master(pool, options, budget);
  master.start_from(prices);
  return master.solve(max_work);
}

}  // namespace weir::path_flow
