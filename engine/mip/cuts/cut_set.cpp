#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/mip/cuts/builtin.hpp"
#include "engine/mip/cuts/row_cutter.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

constexpr std::int64_t kWorkPerSortedArc = 30;
constexpr double kMaxScale = 1e3;    // between the multipliers of two sets that are joined
constexpr double kSmallSet = 20;     // nodes; every set up to this size is tried
constexpr std::int32_t kOrders = 2;  // of contraction: by openness, then with noise

/// Cut-set cuts for the network that a problem contains. Its nodes are the balance rows, and its arcs the columns that
/// join two of them. Summing the rows of a set of nodes cancels the arcs within, and leaves a single node whose covers
/// and roundings say that enough capacity must be opened across the cut (Achterberg and Raack, 2010).
///
/// A violated set has little capacity open across it, so the sets are those met while contracting the arcs, the most
/// open first.
class CutSetSeparator final : public BuiltinSeparator {
 public:
  explicit CutSetSeparator(const SeparatorSetup& setup)
      : BuiltinSeparator(setup), cutter_(point_, {.mir = true, .flow_cover = true}) {}

  void start(const WorkingProblem& problem) override {
    std::vector<std::uint8_t> is_node(problem.arrays.row_lower.size());
    for (std::int32_t row = 0; row < problem.row_count(); ++row) is_node[row] = is_balance_row(row, problem) ? 1 : 0;
    for (const Col column : problem.columns()) {
      Arc arc{.column = to_int(column)};
      std::size_t ends = 0;
      for (const auto [row, coefficient] : entries_of(problem, column)) {
        if (is_node[row] == 0) continue;
        if (++ends > 2) break;
        arc.ends[ends - 1] = {row, coefficient};
      }
      if (ends == 2 && !has_two_values(to_int(column), problem)) arcs_.push_back(arc);
    }
    members_.resize(is_node.size());
    nodes_.resize(is_node.size());
  }

  void separate(NodeView& node, CutSink& cuts) override {
    if (arcs_.empty()) return;
    const std::int64_t deadline = work_deadline(node, parameters_.cut_set_passes);
    for (std::int32_t order = 0; order < kOrders; ++order) {
      for (const Arc& arc : arcs_) {
        for (const End& end : arc.ends) {
          nodes_[end.row] = {end.row, 1};
          members_[end.row].assign(1, end.row);
        }
      }
      for (Arc& arc : arcs_) arc.openness = openness(arc.column, order);
      std::ranges::sort(arcs_, std::greater<>(), &Arc::openness);
      node.charge(kWorkPerSortedArc * std::ssize(arcs_));
      for (const Arc& arc : arcs_) {
        if (arc.openness <= 0) break;
        if (node.work() > deadline || node.spent()) return;
        if (contract(arc)) cut_around(nodes_[arc.ends[0].row].set, node, cuts);
      }
    }
  }

 private:
  struct End {
    std::int32_t row;
    double coefficient;
  };
  struct Arc {
    std::int32_t column;
    std::array<End, 2> ends{};
    double openness = 0;
  };
  struct Node {
    std::int32_t set;
    double multiplier;  ///< of its row, in the sum of the set
  };

  static bool has_two_values(std::int32_t column, const WorkingProblem& problem) {
    return problem.is_integer(Col{column}) &&
           problem.arrays.column_upper[column] - problem.arrays.column_lower[column] <= 1;
  }

  /// An equation with a flow in it, or an inequality of flows alone.
  bool is_balance_row(std::int32_t index, const WorkingProblem& problem) const {
    const RowView row = row_of(problem, index);
    const auto binaries =
        std::ranges::count_if(row.columns, [&](std::int32_t j) { return has_two_values(j, problem); });
    if (point_.is_variable_bound(index)) return false;
    if (row.lower == row.upper) return binaries < std::ssize(row.columns);
    return std::ranges::none_of(row.columns, [&](std::int32_t j) { return problem.is_integer(Col{j}); });
  }

  /// The key by which arcs are contracted. It is above 2 for an arc that is strictly within its bounds, 0 for one
  /// without flow, and else the value of the binary that opens its capacity.
  double openness(std::int32_t column, std::int32_t order) {
    const LpPoint::Lower& above = point_.lower(minus(column));
    const std::int32_t binary = above.variable_bound.controller;
    const double opened =
        binary < 0 ? 1 : std::min(1.0, point_.lower(signed_like(binary, -above.variable_bound.slope)).distance);
    const double noise = random_.uniform(1, order == 0 ? 1.01 : 2);
    if (point_.bound_distance(column) > kAtBound) return 2 * noise + opened;
    return point_.lower(plus(column)).distance > kAtBound ? opened * noise : 0;
  }

  /// Joins the sets at the arc's ends, the smaller scaled so that the arc cancels. Returns false if they are one.
  bool contract(const Arc& arc) {
    auto [kept, joined] = arc.ends;
    if (nodes_[kept.row].set == nodes_[joined.row].set) return false;
    if (members_[nodes_[kept.row].set].size() < members_[nodes_[joined.row].set].size()) std::swap(kept, joined);
    const double scale =
        -nodes_[kept.row].multiplier * kept.coefficient / (nodes_[joined.row].multiplier * joined.coefficient);
    if (std::abs(scale) > kMaxScale || std::abs(scale) < 1 / kMaxScale) return false;
    const std::int32_t set = nodes_[kept.row].set;
    for (const std::int32_t row : members_[nodes_[joined.row].set]) {
      nodes_[row] = {set, nodes_[row].multiplier * scale};
      members_[set].push_back(row);
    }
    return true;
  }

  void cut_around(std::int32_t set, NodeView& node, CutSink& cuts) {
    // A large set changes little with each node, so only some of its stages are tried.
    if (!random_.chance(kSmallSet / count_of(members_[set]))) return;
    cutter_.clear();
    for (const std::int32_t row : members_[set]) cutter_.add_row(row, nodes_[row].multiplier, node);
    cutter_.cut(1, node, cuts);
    cutter_.cut(-1, node, cuts);
  }

  RowCutter cutter_;
  std::vector<Arc> arcs_;
  std::vector<Node> nodes_;                         ///< by row
  std::vector<std::vector<std::int32_t>> members_;  ///< by the row that names a set
};

}  // namespace

std::shared_ptr<Separator> make_cut_set_separator(const SeparatorSetup& setup) {
  return std::make_shared<CutSetSeparator>(setup);
}

}  // namespace weir
