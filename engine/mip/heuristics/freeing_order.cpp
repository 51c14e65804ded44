#include "engine/mip/heuristics/freeing_order.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

namespace weir {
namespace {

constexpr std::int64_t kWorkPerRankedColumn = 30;
constexpr std::int32_t kCrossoverParents = 2;  // besides the incumbent
/// A row with more than this share of all columns says nothing of which belong together.
constexpr double kDenseRowShare = 0.2;

/// Visits the columns row by row, always taking the row of least key among those that the visited columns reach.
class RowGrowth {
 public:
  RowGrowth(NodeContext& node, FreeingOrder order, Random& random)
      : problem_(node.problem()),
        order_(order),
        random_(random),
        is_reached_(problem_.row_count()),
        is_visited_(problem_.column_count()) {
    node.charge(3 * std::int64_t{problem_.rows.entry_count()} + kWorkPerRankedColumn * problem_.row_count());
  }

  /// Starts from the first `seed_count` of the columns at once, and from the next whenever a component is used up.
  std::vector<Col> run(std::span<const Col> columns, std::size_t seed_count) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      visit(columns[k], 0);
      if (k + 1 >= seed_count) grow();
    }
    return std::move(visited_);
  }

 private:
  void grow() {
    while (!queue_.empty()) {
      const auto [key, row] = queue_.top();
      queue_.pop();
      const std::span<const std::int32_t> columns = row_of(problem_, row).columns;
      const std::int32_t first = random_.below(count_of(columns));
      for (std::int32_t k = 0; k < count_of(columns); ++k) visit(Col{columns[(first + k) % count_of(columns)]}, key);
    }
  }

  void visit(Col column, double key) {
    if (std::exchange(is_visited_[column], 1) != 0) return;
    visited_.push_back(column);
    for (const std::int32_t row : entries_of(problem_, column).indices()) {
      if (std::exchange(is_reached_[row], 1) == 0) queue_.emplace(key_of(row, key), row);
    }
  }

  double key_of(std::int32_t row, double parent) {
    const double length = count_of(row_of(problem_, row).columns);
    if (length > kDenseRowShare * problem_.column_count()) return parent + length * problem_.column_count();
    if (order_ == FreeingOrder::kRandomRows) return random_.uniform();
    return parent + random_.uniform(0.5, 1.5) * (order_ == FreeingOrder::kShortRows ? length * length : 1);
  }

  const WorkingProblem& problem_;
  FreeingOrder order_;
  Random& random_;
  std::vector<std::uint8_t> is_reached_;
  Array<Col, std::uint8_t> is_visited_;
  std::vector<Col> visited_;
  std::priority_queue<std::pair<double, std::int32_t>, std::vector<std::pair<double, std::int32_t>>, std::greater<>>
      queue_;
};

/// Moves the columns in which some other solutions differ from the incumbent to the front, and returns their number.
std::size_t partition_by_pool(std::vector<Col>& columns, NodeContext& node, Random& random) {
  const std::int32_t others = node.solution_count() - 1;
  auto rest = columns.begin();
  for (std::int32_t parents = 0; parents < std::min(kCrossoverParents, others); ++parents) {
    const std::vector<double> other = node.solution(random.between(1, others));
    rest = std::stable_partition(rest, columns.end(), [&](Col column) {
      return std::abs(other[to_int(column)] - node.incumbent()[to_int(column)]) > 0.5;
    });
  }
  return rest - columns.begin();
}

void sort_by_relaxation(std::vector<Col>& columns, NodeContext& node, Random& random) {
  const std::span<const double> reduced_costs = node.lp().reduced_costs();
  Array<Col, double> keys(node.problem().column_count());
  for (const Col column : columns) {
    const std::int32_t j = to_int(column);
    const double distance = std::abs(node.values()[j] - node.incumbent()[j]);
    keys[column] =
        random.uniform(0.2, 1) * (distance > node.tolerances().integrality ? -distance : std::abs(reduced_costs[j]));
  }
  std::ranges::stable_sort(columns, {}, [&](Col column) { return keys[column]; });
}

}  // namespace

std::vector<Col> columns_to_free(FreeingOrder order, NodeContext& node, Random& random) {
  const auto is_settled = [&](Col column) {
    const std::int32_t j = to_int(column);
    return !node.problem().is_integer(column) || node.global_lower()[j] == node.global_upper()[j];
  };
  std::vector<Col> columns = integer_columns(node.problem());
  std::erase_if(columns, is_settled);
  node.charge(kWorkPerRankedColumn * count_of(columns));
  if (columns.empty()) return columns;
  if (order == FreeingOrder::kInterval) {
    std::ranges::rotate(columns, columns.begin() + random.below(count_of(columns)));
    return columns;
  }
  random.shuffle(columns);
  if (order == FreeingOrder::kRelaxation && !node.values().empty()) sort_by_relaxation(columns, node, random);
  if (order == FreeingOrder::kRandom || order == FreeingOrder::kRelaxation) return columns;
  const std::size_t seeds = order == FreeingOrder::kCrossover ? partition_by_pool(columns, node, random) : 1;
  columns = RowGrowth(node, order, random).run(columns, seeds);
  std::erase_if(columns, is_settled);
  return columns;
}

}  // namespace weir
