// The path LP: a column for each timed path, a row for each demand and for each capacity. With the demand's dual s_k
// and the capacities' prices w >= 0, a path's reduced cost is its length under cost + w, less s_k.

#include <algorithm>
#include <utility>

#include <weir/column_generation.hpp>

#include "models/dynamic_multicommodity/methods.hpp"
#include "models/frame/methods.hpp"

namespace weir::dynamic_multicommodity {
namespace {

constexpr double kOverloadTolerance = 1e-9;  // relative to the capacity, if that exceeds 1

class PathLp {
 public:
  PathLp(Expansion& expansion, Router& router, const Options& options)
      : expansion_(expansion), router_(router), master_(options) {
    for (const Commodity commodity : expansion.commodities()) {
      const Requirement& demand = expansion.demand(commodity);
      add_penalty(master_.add_row(demand.value, demand.value), demand, 1);
    }
  }

  void add_path(Commodity commodity, std::vector<TimedArc> walk) {
    Column column = column_of(commodity, std::move(walk));
    const std::vector<Row> rows = rows_of(column);
    const Col number = master_.add_column(column.usage.cost, rows, ones(rows.size()));
    remember(number, std::move(column));
  }

  /// Offers up to `count` paths for each commodity.
  double price_all(Pricing& pricing, std::int32_t count) {
    return search(pricing, count, [&](Commodity commodity, TimedPath& path, double /*reduced_cost*/) {
      offer(pricing, column_of(commodity, std::move(path.arcs)));
    });
  }

  /// Offers the path with the least reduced cost, and first gives each of its capacities a row. The slack of a capacity
  /// that no path has used is basic in the whole LP, so leaving its row out changes no pivot.
  double price_one(Pricing& pricing) {
    RoutedAmount best;
    double least = kInfinity;
    const double bound = search(pricing, 1, [&](Commodity commodity, TimedPath& path, double reduced_cost) {
      if (reduced_cost < least) best = {.commodity = commodity, .walk = std::move(path.arcs)};
      least = std::min(least, reduced_cost);
    });
    if (least >= 0) return bound;
    Column column = column_of(best.commodity, std::move(best.walk));
    for (const Capacity capacity : column.usage.capacities) {
      if (rows_[capacity].row == kNo<Row>) add_row(capacity);
    }
    offer(pricing, std::move(column));
    return bound;
  }

  void add_broken_rows(std::span<const ColumnValue> solution) {
    Array<Capacity, double> load(rows_.size(), 0.0);
    for (const auto& [number, amount] : solution) {
      if (!is_path(number)) continue;
      for (const Capacity capacity : columns_[number].usage.capacities) load[capacity] += amount;
    }
    for (const Capacity capacity : load.indices()) {
      if (load[capacity] == 0 || rows_[capacity].row != kNo<Row>) continue;
      const double limit = expansion_.capacities()[capacity].limit.value;
      if (load[capacity] > limit + kOverloadTolerance * std::max(1.0, limit)) add_row(capacity);
    }
  }

  Routing solve(const ColumnOracle& oracle, Budget& budget) {
    const ColumnGenerationResult result = master_.solve(oracle, main_control(budget));
    absorb_main(budget, result);
    Routing routing{result};
    for (const auto& [number, amount] : result.values) {
      if (is_path(number)) routing.routes.push_back({columns_[number].commodity, amount, columns_[number].walk});
    }
    for (const CapacityRow& capacity : rows_) {
      routing.prices.push_back(result.duals.indices().contains(capacity.row) ? -result.duals[capacity.row] : 0);
    }
    return routing;
  }

 private:
  struct Column {
    Commodity commodity = kNo<Commodity>;
    std::vector<TimedArc> walk;
    Expansion::Usage usage;
  };
  struct CapacityRow {
    Row row = kNo<Row>;
    std::vector<Col> users;  ///< until it has a row
  };

  static Row demand_row(Commodity commodity) { return Row{to_int(commodity)}; }
  bool is_path(Col number) const { return columns_.indices().contains(number) && !columns_[number].walk.empty(); }

  void add_penalty(Row row, const Requirement& requirement, double coefficient) {
    for (const Piece& piece : requirement.pieces) {
      master_.add_variable(piece.slope, 0, piece.width, {&row, 1}, {&coefficient, 1});
    }
  }

  void add_row(Capacity capacity) {
    const Requirement& limit = expansion_.capacities()[capacity].limit;
    const std::vector<Col> users = std::exchange(rows_[capacity].users, {});
    rows_[capacity].row = master_.add_row(-kInfinity, limit.value, users, ones(users.size()));
    add_penalty(rows_[capacity].row, limit, -1);
  }

  Column column_of(Commodity commodity, std::vector<TimedArc> walk) {
    Expansion::Usage usage = expansion_.usage(commodity, walk);
    rows_.resize(expansion_.capacities().size());
    return {commodity, std::move(walk), std::move(usage)};
  }

  static std::vector<double> ones(std::size_t count) { return std::vector<double>(count, 1); }

  std::vector<Row> rows_of(const Column& column) const {
    std::vector<Row> rows{demand_row(column.commodity)};
    for (const Capacity capacity : column.usage.capacities) {
      if (rows_[capacity].row != kNo<Row>) rows.push_back(rows_[capacity].row);
    }
    return rows;
  }

  void offer(Pricing& pricing, Column column) {
    const std::vector<Row> rows = rows_of(column);
    if (const auto number = pricing.offer(column.usage.cost, rows, ones(rows.size()))) {
      remember(*number, std::move(column));
    }
  }

  void remember(Col number, Column column) {
    for (const Capacity capacity : column.usage.capacities) {
      if (rows_[capacity].row == kNo<Row>) rows_[capacity].users.push_back(number);
    }
    columns_.resize(to_int(number));
    columns_.push_back(std::move(column));
  }

  /// Hands the cheapest paths under the duals to `take`, and returns their share of the Lagrangian bound.
  template <class Take>
  double search(Pricing& pricing, std::int32_t count, Take take) {
    const Array<Row, double>& duals = pricing.duals();
    Tariff& tariff = router_.tariff();
    tariff.clear_prices();
    tariff.count_costs(pricing.cost_weight() != 0);
    for (const Capacity capacity : rows_.indices()) {
      const Row row = rows_[capacity].row;
      if (row != kNo<Row> && duals[row] < 0) tariff.set_price(expansion_.capacities()[capacity], -duals[row]);
    }
    double bound = 0;
    const auto visit = [&](Commodity commodity) {
      const double dual = duals[demand_row(commodity)];
      std::vector<TimedPath> paths = router_.cheapest_paths(commodity, count, dual);
      if (paths.empty()) return;
      // The paths of a hard demand add up to it exactly, and those of a soft one to anything up to it.
      const Requirement& demand = expansion_.demand(commodity);
      const double least = paths.front().cost - dual;
      bound += demand.value * (demand.is_soft() ? std::min(0.0, least) : least);
      for (TimedPath& path : paths) take(commodity, path, path.cost - dual);
    };
    router_.for_each_commodity(visit, [&](std::int64_t work) { return pricing.spend(work); });
    return bound;
  }

  Expansion& expansion_;
  Router& router_;
  ColumnGeneration master_;
  Array<Col, Column> columns_;  ///< the master's variables have an empty walk
  Array<Capacity, CapacityRow> rows_;
};

}  // namespace

Routing solve_by_column_generation(Expansion& expansion, Router& router, const Options& options, Budget& budget) {
  PathLp lp(expansion, router, options);
  for (RoutedAmount& route : route_greedily(expansion, router.tariff(), budget)) {
    lp.add_path(route.commodity, std::move(route.walk));
  }
  const auto count = static_cast<std::int32_t>(options.integer("paths-per-round"));
  return lp.solve({.price = [&](Pricing& pricing) { return lp.price_all(pricing, count); },
                   .add_broken_rows = [&](std::span<const ColumnValue> solution) { lp.add_broken_rows(solution); }},
                  budget);
}

Routing solve_by_path_simplex(Expansion& expansion, Router& router, const Options& options, Budget& budget) {
  PathLp lp(expansion, router,
            Options(options).set("colgen.smoothing", 0).set("colgen.penalty", 0).set("colgen.idle_rounds", 1));
  return lp.solve({.price = [&](Pricing& pricing) { return lp.price_one(pricing); }}, budget);
}

}  // namespace weir::dynamic_multicommodity
