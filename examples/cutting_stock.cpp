// Gilmore and Gomory's cutting stock LP by column generation: cut the ordered widths from as few rolls as possible.
// A column is a pattern, the pieces cut from one roll. Pricing is a knapsack problem.

#include <cmath>
#include <cstdio>
#include <map>
#include <vector>

#include <weir/column_generation.hpp>

namespace {

struct Order {
  int width;
  double count;
};

struct Pattern {
  double worth = 0;
  std::vector<double> pieces;  // for each order
};

/// The pattern that is worth most at the duals, by dynamic programming over the width used.
Pattern best_pattern(const std::vector<Order>& orders, int roll_width, const std::vector<double>& duals) {
  std::vector<Pattern> best(roll_width + 1, {0, std::vector<double>(orders.size(), 0)});
  for (int width = 1; width <= roll_width; ++width) {
    for (std::size_t order = 0; order < orders.size(); ++order) {
      const int rest = width - orders[order].width;
      if (rest < 0 || best[rest].worth + duals[order] <= best[width].worth) continue;
      best[width] = best[rest];
      best[width].worth += duals[order];
      best[width].pieces[order] += 1;
    }
  }
  return best[roll_width];
}

}  // namespace

int main() {
  const int roll_width = 100;
  const std::vector<Order> orders{{45, 97}, {36, 610}, {31, 395}, {14, 211}};

  weir::ColumnGeneration master;
  std::vector<weir::Row> rows;
  double most_rolls = 0;  // one for each piece
  for (const Order& order : orders) {
    rows.push_back(master.add_row(order.count, weir::kInfinity));
    most_rolls += order.count;
  }

  std::map<weir::Col, Pattern> patterns;
  const auto price = [&](weir::PricingRequest& pricing) {
    const Pattern pattern = best_pattern(orders, roll_width, pricing.duals().vector());
    if (const auto column = pricing.offer(1, rows, pattern.pieces)) patterns[*column] = pattern;
    // No pattern has a smaller reduced cost, and an optimum cuts at most `most_rolls`.
    return most_rolls * std::fmin(0, pricing.cost_weight() - pattern.worth);
  };
  const weir::ColumnGenerationResult result = master.solve({.price = price});
  if (result.status != weir::Status::kOptimal) return 1;

  for (const auto& [column, rolls] : result.values) {
    std::printf("%7.2f rolls:", rolls);
    for (std::size_t order = 0; order < orders.size(); ++order) {
      const double pieces = patterns[column].pieces[order];
      if (pieces > 0) std::printf(" %g x %d", pieces, orders[order].width);
    }
    std::printf("\n");
  }
  std::printf("%g rolls in all\n", *result.objective);
  return std::abs(*result.objective - 452.25) < 1e-6 ? 0 : 1;
}
